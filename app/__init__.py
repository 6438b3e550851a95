"""The Leeway service and its command line."""
