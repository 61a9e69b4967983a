"""The usual supports and hinges, and the edits that give them. The tools and the context menu share these."""

from collections.abc import Collection, Iterable
from typing import Literal

from msgspec.structs import replace

from eigenframe.model import DOFS, Member, Model, edits
from eigenframe.model.edits.assign import released
from eigenframe.model.plane import bends_about_z

End = Literal["start", "end"]
ENDS: tuple[End, End] = ("start", "end")

# What each kind holds.
_PLANE_SUPPORTS = {
    "Fixed": "ux uz ry",
    "Pinned": "ux uz",
    "Roller, holds Z": "uz",
    "Roller, holds X": "ux",
    "Sliding clamp, holds Z": "uz ry",
    "Sliding clamp, holds X": "ux ry",
}
_SPACE_SUPPORTS = {
    "Fixed": "ux uy uz rx ry rz",
    "Pinned": "ux uy uz",
    "Pinned, no twist about Z": "ux uy uz rz",
    "Fork, for a beam along X": "ux uy uz rx",
    "Fork, sliding along X": "uy uz rx",
    "Roller, holds Z": "uz",
    "Roller, holds X": "ux",
    "Roller, holds Y": "uy",
    "Guide, holds X and Y": "ux uy",
}


def support_kinds(model: Model) -> list[str]:
    return list(_PLANE_SUPPORTS if model.dimension == 2 else _SPACE_SUPPORTS)


def supported(model: Model, nodes: Collection[str], kind: str | None) -> Model:
    """None removes the supports. A turned support keeps its axes."""
    kinds = _PLANE_SUPPORTS if model.dimension == 2 else _SPACE_SUPPORTS
    held = kinds[kind].split() if kind else []
    return edits.set_supports(model, nodes, **{dof: "fixed" if dof in held else None for dof in DOFS})


def hinge_dofs(model: Model, member: Member, about: str = "yz") -> list[str]:
    if model.dimension == 2:
        return ["rz" if bends_about_z(member) else "ry"]
    return [f"r{axis}" for axis in about]


def has_hinge(model: Model, member: Member, end: End, stiffness: float, about: str) -> bool:
    release = getattr(member.releases, end, None)
    return all(getattr(release, dof, None) == stiffness for dof in hinge_dofs(model, member, about))


def hinged(model: Model, ends: Iterable[tuple[str, End]], stiffness: float | None, about: str = "yz") -> Model:
    """At these ends of members: 0 is a hinge, more a semi-rigid joint and None a rigid one. Bars are left alone."""
    wanted, members = set(ends), []
    for member in model.members:
        for end in ENDS:
            if (member.id, end) in wanted and member.kind == "beam":
                member = released(member, end, **dict.fromkeys(hinge_dofs(model, member, about), stiffness))
        members.append(member)
    return replace(model, members=tuple(members))
