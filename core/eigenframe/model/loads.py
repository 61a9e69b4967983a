"""Loads, load cases and combinations. Positions on a member are fractions of its length."""

from typing import Literal

from eigenframe.model.entity import Entity

Direction = Literal["X", "Y", "Z", "x", "y", "z"]  # global in capitals, else local


class NodeLoad(Entity, frozen=True, tag="node"):
    node: str
    fx: float = 0.0
    fy: float = 0.0
    fz: float = 0.0
    mx: float = 0.0
    my: float = 0.0
    mz: float = 0.0


class LineLoad(Entity, frozen=True, tag="line"):
    member: str
    direction: Direction
    w: tuple[float, float]
    span: tuple[float, float] = (0.0, 1.0)
    height: float = 0.0
    projected: bool = False  # `w` is per metre of the member's projection normal to a global direction


class PointLoad(Entity, frozen=True, tag="point"):
    member: str
    direction: Direction
    at: float
    force: float = 0.0
    moment: float = 0.0
    height: float = 0.0


class Temperature(Entity, frozen=True, tag="temperature"):
    member: str
    change: float = 0.0
    gradient_y: float = 0.0
    gradient_z: float = 0.0


class Settlement(Entity, frozen=True, tag="settlement"):
    """A movement of the ground under a support, in the support's axes."""

    node: str
    ux: float = 0.0
    uy: float = 0.0
    uz: float = 0.0
    rx: float = 0.0
    ry: float = 0.0
    rz: float = 0.0


Load = NodeLoad | LineLoad | PointLoad | Temperature | Settlement


class LoadCase(Entity, frozen=True):
    id: str
    loads: tuple[Load, ...] = ()
    self_weight: float = 0.0


class Combination(Entity, frozen=True):
    id: str
    factors: dict[str, float]
