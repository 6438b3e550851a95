"""Local search on the order in which each person or machine does its work."""
