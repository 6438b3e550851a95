"""Method `exact`. This package alone knows OR-Tools, and is imported only when it is asked for."""
