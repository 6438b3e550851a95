"""Evolution: a population of activity lists, with their modes and teams, that breeds."""
