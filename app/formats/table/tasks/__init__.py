"""The task table: its rows, outline, links, and dates."""
