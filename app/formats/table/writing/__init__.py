"""A schedule and its project as tables."""
