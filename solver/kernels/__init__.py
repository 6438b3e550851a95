"""The compiled core that every method shares: profiles, decoders and the objective."""
