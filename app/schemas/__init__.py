"""What callers send and get: models only."""
