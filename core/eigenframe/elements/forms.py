"""Energies written as sums of products, from which matrices and forces both follow.

Shapes: m members, q points along each, n parameters of each. An array that all members share has 1 for m.
"""

from dataclasses import dataclass

import numpy as np

from eigenframe.arrays import Floats

Scale = Floats | float


@dataclass(frozen=True, eq=False)
class Operator:
    """A quantity that is linear in the parameters, such as a curvature, at each point."""

    terms: tuple[tuple[slice, Scale, Floats], ...] = ()  # the parameters, a factor (m, q or 1), functions (m, q, ·)

    # Without this, `array * operator` would be taken element by element.
    __array_ufunc__ = None

    def __add__(self, other: "Operator") -> "Operator":
        return Operator(self.terms + other.terms)

    def __sub__(self, other: "Operator") -> "Operator":
        return self + -other

    def __neg__(self) -> "Operator":
        return Operator(tuple((columns, -scale, functions) for columns, scale, functions in self.terms))

    def __rmul__(self, factor: Scale) -> "Operator":
        if not self.terms or not np.count_nonzero(factor):
            return Operator()
        return Operator(tuple((columns, factor * scale, functions) for columns, scale, functions in self.terms))

    def of(self, parameters: Floats) -> Floats:
        """Values (m, q) for parameters (m, n). An operator with no terms gives zeros (m, 1)."""
        total = np.zeros((len(parameters), 1))
        for columns, scale, functions in self.terms:
            own = parameters[:, columns]
            values = own @ functions[0].T if len(functions) == 1 else (functions @ own[:, :, None])[:, :, 0]
            total = total + scale * values
        return total

    def add_work(self, forces: Floats, total: Floats) -> None:
        """Add to `total` (m, n) the generalised forces of `forces` (m, q), which work on this quantity."""
        for columns, scale, functions in self.terms:
            values = scale * forces
            total[:, columns] += values @ functions[0] if len(functions) == 1 else (values[:, None] @ functions)[:, 0]

    def rows(self, members: int, points: int, size: int) -> Floats:
        """As a matrix (m, q, n)."""
        matrix = np.zeros((members, points, size))
        for columns, scale, functions in self.terms:
            matrix[:, :, columns] += np.asarray(scale)[..., None] * functions
        return matrix


@dataclass(frozen=True, eq=False)
class Form:
    """The energy ½ Σ weight · a · b, summed over the points. The weights (m, q) include those of the quadrature."""

    products: tuple[tuple[Floats, Operator, Operator], ...] = ()

    @classmethod
    def of(cls, *products: tuple[Floats, Operator, Operator]) -> "Form":
        return cls(tuple((w, a, b) for w, a, b in products if a.terms and b.terms and np.count_nonzero(w)))

    @classmethod
    def squares(cls, *squares: tuple[Floats, Operator]) -> "Form":
        return cls.of(*((weight, a, a) for weight, a in squares))

    def __add__(self, other: "Form") -> "Form":
        return Form(self.products + other.products)

    def __rmul__(self, factor: float) -> "Form":
        return self if factor == 1 else Form(tuple((factor * weight, a, b) for weight, a, b in self.products))

    def twice_energy(self, parameters: Floats) -> Floats:
        """For each member: (m,)."""
        total = np.zeros(len(parameters))
        for weight, a, b in self.products:
            values = a.of(parameters)
            total += np.einsum("mq,mq->m", weight * values, values if a is b else b.of(parameters))
        return total

    def forces(self, parameters: Floats) -> Floats:
        """The matrix times the parameters. Strains come first, so a stiff member's rounding errors balance each other
        instead of loading the soft frame around it."""
        total = np.zeros_like(parameters)
        for weight, a, b in self.products:
            if a is b:
                a.add_work(weight * a.of(parameters), total)
            else:
                a.add_work(weight / 2 * b.of(parameters), total)
                b.add_work(weight / 2 * a.of(parameters), total)
        return total

    def matrix(self, members: int, size: int) -> Floats:
        """(m, n, n)."""
        matrix = np.zeros((members, size, size))
        for weight, a, b in self.products:
            for rows, left_scale, left in a.terms:
                for columns, right_scale, right in b.terms:
                    block = _integral(weight * left_scale * right_scale * (1.0 if a is b else 0.5), left, right)
                    matrix[:, rows, columns] += block
                    if a is not b:
                        matrix[:, columns, rows] += block.transpose(0, 2, 1)
        return matrix


def _integral(weight: Floats, left: Floats, right: Floats) -> Floats:
    if len(left) == len(right) == 1 and len(weight) > left.shape[2]:
        pairs = left[0, :, :, None] * right[0, :, None, :]
        return (weight @ pairs.reshape(len(pairs), -1)).reshape(-1, *pairs.shape[1:])
    return (left * weight[:, :, None]).transpose(0, 2, 1) @ right
