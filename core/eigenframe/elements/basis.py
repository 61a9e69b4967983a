"""Hierarchical shape functions on a member of unit length that is cut into segments.

An inner function is a Legendre polynomial of strain on one segment, integrated along the member, less the end
functions that bring its end values back to zero. Its strain is of unit size however short the segment is, so a load
next to a joint costs no accuracy.

Every array is (m or 1, q, functions). The q points are, for each segment, its start, its Gauss points and its end.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.polynomial import legendre

from eigenframe.arrays import Floats
from eigenframe.elements.profile import fitting, gauss


@dataclass(frozen=True, eq=False)
class Bending:
    """The end functions come first: deflection and slope at the start, then at the end."""

    deflection: Floats
    rotation: Floats
    curvature: Floats
    shear: Floats | None  # slope less rotation


@dataclass(frozen=True, eq=False)
class Stretching:
    """The end functions come first."""

    value: Floats
    strain: Floats


class Basis:
    def __init__(self, breaks: Floats, order: int) -> None:
        """`breaks` is (m, segments + 1), from 0 to 1, and `order` the number of Gauss points on a segment."""
        self.breaks = breaks[:1] if (breaks == breaks[:1]).all() else breaks
        self.order = order
        self.widths = np.diff(self.breaks)
        t, weights = _points(order)
        self.points = self._flat(self.breaks[:, :-1, None] + self.widths[:, :, None] * (t + 1) / 2)
        self.weights = self._flat(self.widths[:, :, None] * weights / 2)

    def fit(self, values: Floats) -> Floats:
        """Legendre series (m · segments, order, k) through values (m, q, k)."""
        return fitting(self.order) @ values.reshape(-1, self.order + 2, values.shape[2])[:, 1:-1]

    def stretching(self, degree: int) -> Stretching:
        """Continuous functions whose strain has this degree."""
        x = self.points[:, :, None]
        strain, value, _ = (self._without_longest(f, degree, 1) for f in self._strains(degree))
        last, one = value[:, -1:], np.ones_like(x)
        return Stretching(np.dstack([1 - x, x, value - x * last]), np.dstack([-one, one, strain - last]))

    def bending(self, degree: int, with_shear: bool) -> Bending:
        """Functions with a continuous rotation, whose curvature and shear strain have this degree."""
        strains = self._strains(degree)
        hermite = _hermite(self.points)
        curvature, rotation, deflection = (self._without_longest(f, degree, 2) for f in strains)
        last = np.concatenate([deflection[:, -1:], rotation[:, -1:]], axis=1)
        parts = [[h, f - h[:, :, 2:] @ last] for h, f in zip(hermite, (deflection, rotation, curvature), strict=True)]
        if not with_shear:
            return Bending(np.dstack(parts[0]), np.dstack(parts[1]), np.dstack(parts[2]), None)
        shear = np.dstack([np.zeros_like(np.dstack(parts[0])), strains[0]])
        for part, h, own in zip(parts, hermite, (strains[1], np.zeros(1), np.zeros(1)), strict=True):
            part.append(own - h[:, :, 2:3] * strains[1][:, -1:])
        return Bending(np.dstack(parts[0]), np.dstack(parts[1]), np.dstack(parts[2]), shear)

    def beyond(self, degree: int, strain: Floats) -> Floats:
        """An estimate (m, segments) of the mean square of the terms that the series of `strain` (m, q) leaves out:
        that of its last two terms, times the square root of their ratio to the two before."""
        series = self.fit(strain[:, :, None])[:, degree - 3 : degree + 1, 0]
        squares = series**2 / (2 * np.arange(degree - 3, degree + 1) + 1)
        earlier, last = squares[:, :2].sum(axis=1), squares[:, 2:].sum(axis=1)
        return (last * np.sqrt(last / np.maximum(np.maximum(earlier, last), 1e-300))).reshape(len(strain), -1)

    def _strains(self, degree: int) -> tuple[Floats, Floats, Floats]:
        """Orthonormal polynomials on each segment, and their first and second integrals from the member's start."""
        members, segments = self.widths.shape
        half = self.widths[:, :, None, None] / 2
        norm = np.sqrt((np.arange(degree + 1) + 0.5) / half)
        own = [norm * half**times * table for times, table in enumerate(_legendre(self.order, degree))]
        if segments == 1:
            return own[0][:, 0], own[1][:, 0], own[2][:, 0]
        # The axes are now: member, the point's segment, point, the function's segment, degree.
        same = np.eye(segments)[:, None, :, None]
        after = np.tri(segments, k=-1)[:, None, :, None]
        distance = self.points.reshape(members, segments, -1, 1, 1) - self.breaks[:, None, None, 1:, None]
        first, second = (table[:, None, None, :, -1] for table in own[1:])
        beyond = (np.zeros(1), first, second + first * distance)
        strain, once, twice = (
            (table[:, :, :, None] * same + carried * after).reshape(members, self.points.shape[1], -1)
            for table, carried in zip(own, beyond, strict=True)
        )
        return strain, once, twice

    def _without_longest(self, functions: Floats, degree: int, count: int) -> Floats:
        """Drop the lowest `count` polynomials of the longest segment, which the end functions replace."""
        if self.widths.shape[1] == 1:
            return functions[:, :, count:]
        kept = np.arange(functions.shape[2] - count)
        kept = kept + count * (kept >= (degree + 1) * self.widths.argmax(axis=1)[:, None])
        return np.take_along_axis(functions, kept[:, None], axis=2)

    def _flat(self, values: Floats) -> Floats:
        return values.reshape(len(values), -1)


def _hermite(x: Floats) -> tuple[Floats, Floats, Floats]:
    """The cubic end functions, and their first and second derivatives."""
    powers = x[:, :, None] ** np.arange(4)
    return powers @ _CUBICS, powers[:, :, :3] @ _SLOPES, powers[:, :, :2] @ _CURVATURES


_CUBICS = np.array([[1.0, 0, 0, 0], [0, 1, 0, 0], [-3, -2, 3, -1], [2, 1, -2, 1]])
_SLOPES = np.polynomial.polynomial.polyder(_CUBICS)
_CURVATURES = np.polynomial.polynomial.polyder(_SLOPES)


@cache
def _points(order: int) -> tuple[Floats, Floats]:
    """The two ends have no weight: they are there for point loads and restraints."""
    points, weights = gauss(order)
    return np.concatenate([[-1.0], points, [1.0]]), np.pad(weights, 1)


@cache
def _legendre(order: int, degree: int) -> tuple[Floats, ...]:
    """The polynomials and their first and second integrals from -1, each (points, degree + 1)."""
    t = _points(order)[0]
    tables: list[Floats] = [
        np.asarray(legendre.legval(t, legendre.legint(np.eye(degree + 1), times, lbnd=-1)), float).T
        for times in range(3)
    ]
    for times in (1, 2):  # exact zeros keep the matrices sparse
        tables[times][0] = tables[times][-1, times:] = 0.0
    return tuple(tables)
