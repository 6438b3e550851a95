"""The schedule checker. It shares no code with the decoders, so that it can find their faults."""
