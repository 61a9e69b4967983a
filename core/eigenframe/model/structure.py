"""What a frame is made of and how it is held."""

from typing import Literal

from eigenframe.model.entity import Entity, Vector
from eigenframe.model.shapes import Shape

Fixity = Literal["fixed"] | float | None  # held, a spring's stiffness, or free
WarpingEnd = Literal["auto", "free", "continuous", "fixed"]


class Material(Entity, frozen=True):
    id: str
    E: float
    G: float
    density: float = 0.0
    alpha: float | None = None
    fy: float | None = None


class Section(Entity, frozen=True):
    """Properties, a shape, or both: a property that is given replaces the shape's own."""

    id: str
    A: float | None = None
    Iy: float | None = None
    Iz: float | None = None
    J: float | None = None
    Avy: float | None = None
    Avz: float | None = None
    Iw: float | None = None
    ys: float | None = None
    zs: float | None = None
    beta_y: float | None = None
    beta_z: float | None = None
    Wy: float | None = None  # elastic section moduli, for the stress of a section with no shape
    Wz: float | None = None
    shape: Shape | None = None
    shear_deformation: bool = True  # false leaves the shear areas out


class Node(Entity, frozen=True):
    id: str
    at: Vector


class Release(Entity, frozen=True):
    """One member end, in local axes: None is rigid, 0 a hinge, more a spring."""

    ux: float | None = None
    uy: float | None = None
    uz: float | None = None
    rx: float | None = None
    ry: float | None = None
    rz: float | None = None


class Releases(Entity, frozen=True):
    start: Release | None = None
    end: Release | None = None


class Warping(Entity, frozen=True):
    """`auto` is continuous with a rigidly joined member in line, and free elsewhere."""

    start: WarpingEnd = "auto"
    end: WarpingEnd = "auto"


class Member(Entity, frozen=True):
    """An empty `section` or `material` marks an unfinished member, which can be saved but not analysed."""

    id: str
    nodes: tuple[str, str]
    section: str
    material: str
    roll_deg: float = 0.0  # in 2D, a multiple of 90
    kind: Literal["beam", "truss", "tension"] = "beam"
    releases: Releases | None = None
    end_section: str | None = None
    axis: Literal["centroid", "shear_centre"] = "centroid"
    offset: tuple[float, float] = (0.0, 0.0)  # from the line of the nodes to `axis`, along local y and z
    warping: Warping | None = None


class Support(Entity, frozen=True):
    node: str
    ux: Fixity = None
    uy: Fixity = None
    uz: Fixity = None
    rx: Fixity = None
    ry: Fixity = None
    rz: Fixity = None
    rotate_deg: Vector = (0.0, 0.0, 0.0)


class Restraint(Entity, frozen=True):
    """Holds a member of a 3D frame to the ground: at the fraction `at`, or all along it where `at` is None.

    `lateral` acts along local y, at `height` above the shear centre. Continuous springs are per metre.
    """

    member: str
    lateral: Fixity = None
    twist: Fixity = None
    at: float | None = None
    height: float = 0.0


class Mass(Entity, frozen=True):
    node: str
    mass: float
