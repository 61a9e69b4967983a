"""A vector that a sparse matrix of constraints leaves free."""

import numpy as np
from scipy import sparse

from eigenframe.arrays import Floats
from eigenframe.solvers.factorisation import Factoriser, Singular

# Constraints are of order one. A chain of n bodies has a singular value near 1/n², well above this for any real frame.
_TOLERANCE = 1e-9


def null_vector(constraints: sparse.csc_array, start: Floats) -> Floats | None:
    """A unit vector x with |Cx| next to nothing, or None. Where there are many, the nearest to `start`."""
    rows, size = constraints.shape
    if size <= 60:
        padded = np.vstack([constraints.toarray(), np.zeros((max(size - rows, 0), size))])
        _, values, vectors = np.linalg.svd(padded, full_matrices=False)
        free = vectors[values < _TOLERANCE]
        x = free.T @ (free @ start)
        return x / np.linalg.norm(x) if len(free) else None
    normal = sparse.tril(constraints.T @ constraints, format="csc")
    for shift in (2e-15, 1e-13, 1e-11):
        try:
            factor = Factoriser()(sparse.csc_array(normal + shift * (1 + normal.max()) * sparse.eye_array(size)))
        except Singular:
            continue
        x, previous = start, np.inf
        for _ in range(40):
            # Inverse iteration, written as a correction so that it is driven by Cx and not by the rounded CᵀC.
            x = x - factor.solve(constraints.T @ (constraints @ x))
            if not x.any():
                return None
            x /= np.linalg.norm(x)
            strain = float(np.linalg.norm(constraints @ x))
            if strain < _TOLERANCE:
                return x
            if strain > 0.95 * previous:
                break
            previous = strain
        return None
    raise Singular
