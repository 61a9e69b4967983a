"""The immutable model: everything that a project file holds."""

from typing import Literal

from eigenframe.model.entity import Entity, Vector
from eigenframe.model.loads import Combination, LoadCase
from eigenframe.model.requests import Analysis
from eigenframe.model.structure import Mass, Material, Member, Node, Restraint, Section, Support

UnitSystem = Literal["kN-m", "N-mm", "kip-in", "kip-ft"]


class View(Entity, frozen=True):
    """Where the camera stood when the project was saved."""

    centre: Vector
    width: float  # metres across the canvas
    azimuth_deg: float = 0.0
    elevation_deg: float = 0.0


class Model(Entity, frozen=True, kw_only=True):
    title: str = ""
    author: str = ""
    dimension: Literal[2, 3] = 2
    units: UnitSystem = "kN-m"  # for display alone
    view: View | None = None
    materials: tuple[Material, ...] = ()
    sections: tuple[Section, ...] = ()
    nodes: tuple[Node, ...] = ()
    members: tuple[Member, ...] = ()
    supports: tuple[Support, ...] = ()
    restraints: tuple[Restraint, ...] = ()
    masses: tuple[Mass, ...] = ()
    load_cases: tuple[LoadCase, ...] = ()
    combinations: tuple[Combination, ...] = ()
    analyses: tuple[Analysis, ...] = ()
