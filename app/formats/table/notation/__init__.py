"""How people write values in cells."""
