"""A stored request with a revision's changes, as a new request."""
