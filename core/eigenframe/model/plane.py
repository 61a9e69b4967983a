"""What lies in the plane of a 2D model."""

from eigenframe.model.loads import LineLoad, Load, NodeLoad, PointLoad, Settlement
from eigenframe.model.structure import Member

PLANE_DOFS = ("ux", "uz", "ry")


def bends_about_z(member: Member) -> bool:
    """In a 2D model: whether the roll has turned local z, and not y, normal to the plane."""
    return bool(member.roll_deg % 180)


def leaves_plane(load: Load, member: Member | None) -> str | None:
    """The part of a load that acts out of the XZ plane, if any. `member` carries it, unless a node does."""
    if isinstance(load, NodeLoad | Settlement):
        names = ("fy", "mx", "mz") if isinstance(load, NodeLoad) else ("uy", "rx", "rz")
        return next((name for name in names if getattr(load, name)), None)
    normal = "z" if member and bends_about_z(member) else "y"
    if not isinstance(load, LineLoad | PointLoad):
        return f"gradient_{normal}" if getattr(load, f"gradient_{normal}") else None
    along_normal = load.direction in ("Y", normal)
    if along_normal and has_force(load):
        return f"a force along {load.direction}"
    if not along_normal and isinstance(load, PointLoad) and load.moment:
        return f"a moment about {load.direction}"
    return "the height" if load.height and normal == "z" else None


def has_force(load: LineLoad | PointLoad) -> bool:
    return any(load.w) if isinstance(load, LineLoad) else bool(load.force)
