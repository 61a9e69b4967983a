"""Member mechanics, on arrays of members."""
