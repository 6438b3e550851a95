"""Solving and evaluating a valid request, for both the command line and the service."""
