"""The controls for each kind of result."""
