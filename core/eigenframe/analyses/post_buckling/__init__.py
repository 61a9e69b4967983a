"""The equilibrium path of a frame under finite displacements and rotations."""
