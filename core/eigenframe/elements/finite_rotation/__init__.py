"""Members and connections under finite rotations, on arrays.

Every rotation is measured from the unloaded state and every vector is global. Derivatives are taken with respect to
a small further rotation θ in space, R → exp(θ)·R, so a gradient is a moment and a Hessian is symmetric.
"""
