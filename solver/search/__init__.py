"""Method `optimize`: an evolutionary search over activity lists."""
