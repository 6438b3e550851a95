"""The durable queue, and the worker that empties it."""
