"""Turns bytes into a valid request, or lists everything that is wrong with them."""
