"""Passes over the schedule that a method has chosen, for the preferences that come last."""
