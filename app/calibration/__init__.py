"""Fitting the model `experience` to finished projects, and testing it on them."""
