"""Evolving modes and teams together with the lists."""
