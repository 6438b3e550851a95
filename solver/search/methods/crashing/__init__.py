"""Crashing: setting an earlier completion, and choosing modes and starts that meet it."""
