"""The view of a post-buckling path."""
