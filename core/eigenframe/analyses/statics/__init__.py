"""Linear and second-order analysis."""
