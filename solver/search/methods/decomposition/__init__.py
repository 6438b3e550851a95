"""Searching a project part by part, while the rest of it stands."""
