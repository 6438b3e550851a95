"""The caller's language: requests, their faults, and the translation to and from the solver."""
