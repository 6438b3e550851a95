"""Modes, budgets and skills: what there is to choose, and the decoder that chooses."""
