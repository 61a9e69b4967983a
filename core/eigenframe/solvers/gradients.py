"""Conjugate gradients that give up when the matrix proves indefinite, which SciPy's do not notice."""

from collections.abc import Callable

from eigenframe.arrays import Floats


def conjugate_gradients(
    multiply: Callable[[Floats], Floats],
    precondition: Callable[[Floats], Floats],
    x: Floats,
    residual: Floats,
    energy: float,
    steps: int,
) -> Floats | None:
    """Improve `x`, whose `residual` is given, until the energy of its error is below `energy`. None on failure."""
    direction = precondition(residual)
    size = residual @ direction
    for step in range(steps):
        if abs(size) <= energy:
            return x + direction if step == 0 else x
        product = multiply(direction)
        curvature = direction @ product
        if not (curvature > 0 and size > 0):
            return None
        x, residual = x + size / curvature * direction, residual - size / curvature * product
        smoothed = precondition(residual)
        size, previous = residual @ smoothed, size
        direction = smoothed + size / previous * direction
    return None
