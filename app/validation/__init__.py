"""From bytes to a sound request, or to all of its faults."""
