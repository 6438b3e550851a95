"""What a file holds beside its tasks."""
