"""What the planners' tools share: one neutral plan, and the ways from it to a project and back."""
