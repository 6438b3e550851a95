"""What all compiled code builds on: the decorators, the array types and some machine operations."""
