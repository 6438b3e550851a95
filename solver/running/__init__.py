"""What a solve may use: its time, its decoder passes, and its share of the processor's cores."""
