"""Eigenframe: the stability of 2D and 3D frames."""
