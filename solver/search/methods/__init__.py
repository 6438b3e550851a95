"""The methods of the search."""
