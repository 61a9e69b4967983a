"""The base of everything that a project holds."""

from typing import Literal

import msgspec

Dof = Literal["ux", "uy", "uz", "rx", "ry", "rz"]
DOFS: tuple[Dof, ...] = ("ux", "uy", "uz", "rx", "ry", "rz")
Vector = tuple[float, float, float]
GRAVITY = 9.80665


class Entity(msgspec.Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True, repr_omit_defaults=True):
    """Frozen data in SI units. New fields go last and have a default, so that positional calls keep working."""
