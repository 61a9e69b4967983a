"""Results on the frame. `plain` has a ready overlay list for each figure."""
