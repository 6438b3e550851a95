"""From dates to periods and back."""
