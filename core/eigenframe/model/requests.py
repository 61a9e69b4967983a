"""The analyses that a project asks for. `loads` are ids of load cases or combinations, each solved on its own."""

from typing import Literal

from eigenframe.model.entity import Dof, Entity

Theory = Literal["flexural", "flexural_torsional"]


class SwayImperfection(Entity, frozen=True, tag="sway"):
    direction: Literal["X", "Y"]
    slope: float


class ModeImperfection(Entity, frozen=True, tag="mode"):
    mode: int
    amplitude: float


Imperfection = SwayImperfection | ModeImperfection


class Linear(Entity, frozen=True, tag="linear"):
    id: str
    loads: tuple[str, ...] = ()
    theory: Theory | None = None


class SecondOrder(Entity, frozen=True, tag="second_order"):
    id: str
    loads: tuple[str, ...] = ()
    imperfection: Imperfection | None = None
    theory: Theory | None = None


class Buckling(Entity, frozen=True, tag="buckling"):
    id: str
    loads: tuple[str, ...] = ()
    modes: int = 1
    theory: Theory | None = None
    method: Literal["exact", "linearised"] = "exact"
    divisions: int | None = None
    held: tuple[str, ...] = ()  # load cases that stay constant, at their factor in the combination or else at 1


class Modal(Entity, frozen=True, tag="modal"):
    id: str
    loads: tuple[str, ...] = ()
    modes: int = 1
    mass_from: dict[str, float] = {}  # noqa: RUF012 (msgspec makes a new dict each time)
    theory: Theory | None = None
    method: Literal["converged", "consistent"] = "converged"
    divisions: int | None = None


class Until(Entity, frozen=True):
    """Either a `factor`, or the `value` of a node's `dof`."""

    factor: float | None = None
    node: str | None = None
    dof: Dof | None = None
    value: float | None = None


class PostBuckling(Entity, frozen=True, tag="post_buckling"):
    id: str
    loads: tuple[str, ...] = ()
    until: Until | None = None
    imperfection: Imperfection | None = None
    control: Literal["arc_length", "load", "displacement"] = "arc_length"
    branch: Literal["buckled", "other_side", "fundamental"] = "buckled"
    max_steps: int = 500


Analysis = Linear | SecondOrder | Buckling | Modal | PostBuckling
