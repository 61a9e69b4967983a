"""What a diagram can show, and on which side of the member it is drawn."""

from dataclasses import dataclass

import numpy as np

from eigenframe.analyses.results import FORCES
from eigenframe.arrays import Floats, Ints
from eigenframe.model.geometry import Geometry
from eigenframe.units import Kind


@dataclass(frozen=True)
class Quantity:
    """A member of a plane frame that is rolled by 90° bends about local z, so it has its own force and axis."""

    symbol: str
    name: str
    kind: Kind
    forces: tuple[str, str]  # of `FORCES`: as a rule, and for a rolled member; empty for the stress
    axes: tuple[int, int]  # likewise, the local axis along which it is drawn
    side: float = 1.0  # a moment is drawn on the side that it stretches, which is the negative one

    @property
    def title(self) -> str:
        return f"{self.name} {self.symbol}"

    def columns(self, geometry: Geometry) -> Ints:
        """For each member, the index into `FORCES`."""
        return np.take([FORCES.index(force) for force in self.forces], rolled(geometry))

    def directions(self, geometry: Geometry) -> Floats:
        """Where a positive value is drawn: (members, 3)."""
        return self.side * geometry.axes[np.arange(len(geometry.axes)), np.take(self.axes, rolled(geometry))]


def rolled(geometry: Geometry) -> Ints:
    """1 for each member of a plane frame whose local y lies in the plane, else 0."""
    return (np.abs(geometry.axes[:, 1, 1]) < 0.5).astype(np.intp)


def _spatial(symbol: str, name: str, kind: Kind, axis: int = 2, side: float = 1.0) -> Quantity:
    return Quantity(symbol, name, kind, (symbol, symbol), (axis, axis), side)


_PLANE = (
    Quantity("N", "Axial force", Kind.FORCE, ("N", "N"), (2, 1)),
    Quantity("V", "Shear force", Kind.FORCE, ("Vz", "Vy"), (2, 1)),
    Quantity("M", "Bending moment", Kind.MOMENT, ("My", "Mz"), (2, 1), -1.0),
    Quantity("σ", "Normal stress", Kind.STRESS, ("", ""), (2, 1)),
)
_SPACE = (
    _spatial("N", "Axial force", Kind.FORCE),
    _spatial("Vy", "Shear force", Kind.FORCE, 1),
    _spatial("Vz", "Shear force", Kind.FORCE),
    _spatial("T", "Torque", Kind.MOMENT),
    _spatial("My", "Bending moment", Kind.MOMENT, 2, -1.0),
    _spatial("Mz", "Bending moment", Kind.MOMENT, 1, -1.0),
    _spatial("B", "Bimoment", Kind.BIMOMENT),
    Quantity("σ", "Normal stress", Kind.STRESS, ("", ""), (2, 2)),
)


def quantities(dimension: int) -> dict[str, Quantity]:
    """By symbol."""
    return {quantity.symbol: quantity for quantity in (_PLANE if dimension == 2 else _SPACE)}
