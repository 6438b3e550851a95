"""Changing a schedule little: for a baseline, for frozen and fixed starts, and for priorities."""
