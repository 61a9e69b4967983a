"""Frames that hold one of everything that the canvas can draw."""

from itertools import pairwise

from eigenframe.model import (
    Box,
    Channel,
    Combination,
    IShape,
    LineLoad,
    LoadCase,
    Mass,
    Member,
    Model,
    Node,
    NodeLoad,
    PointLoad,
    Release,
    Releases,
    Restraint,
    Section,
    Settlement,
    Support,
    Temperature,
    Tube,
)
from eigenframe.model.defaults import STEEL

SECTIONS = (
    Section("I", shape=IShape(0.4, 0.25, 0.012, 0.02)),
    Section("Deep", shape=IShape(0.8, 0.25, 0.012, 0.02)),
    Section("Box", shape=Box(0.3, 0.2, 0.015, 0.015)),
    Section("Tube", shape=Tube(0.2, 0.015)),
    Section("Channel", shape=Channel(0.3, 0.15, 0.012, 0.015)),
)
FIXED = "fixed"


def member(name, section="I", **fields):
    """From the node named by the first letter to that named by the second."""
    return Member(name, (name[0], name[1]), section, STEEL.id, **fields)


def plane_specimen():
    points = {
        "a": (0, 0),
        "b": (0, 4),
        "c": (4, 5.5),
        "d": (8, 4),
        "e": (8, 0),
        "f": (13, 4),
        "g": (13, 0),
        "h": (16, 4),
    }
    loads = (
        NodeLoad("b", fx=20e3),
        NodeLoad("f", fz=-100e3, my=15e3),
        LineLoad("bc", "Z", (-8e3, -8e3)),
        LineLoad("bc", "z", (-3e3, -3e3)),
        LineLoad("cd", "z", (-2e3, -9e3), span=(0.2, 0.9)),
        LineLoad("gf", "x", (-1e3, -1e3)),
        PointLoad("df", "Z", 0.4, force=-40e3),
        PointLoad("ab", "Y", 0.5, moment=-12e3),
        Temperature("fh", change=25.0),
        Settlement("e", uz=-0.01),
    )
    return Model(
        materials=(STEEL,),
        sections=SECTIONS,
        nodes=tuple(Node(name, (x, 0.0, z)) for name, (x, z) in points.items()),
        members=(
            member("ab", end_section="Deep"),
            member("bc", releases=Releases(end=Release(ry=0.0))),
            member("cd"),
            member("ed", offset=(0.0, 0.2)),
            member("df", releases=Releases(Release(ry=2e6), Release(ux=0.0))),
            member("gf", "Box"),
            member("fh"),
            member("ef", "Tube", kind="tension"),
            member("gh", "Tube", kind="truss"),
        ),
        supports=(
            Support("a", ux=FIXED, uz=FIXED, ry=5e6),
            Support("e", ux=FIXED, uz=FIXED, ry=FIXED),
            Support("g", uz=FIXED, rotate_deg=(0.0, -30.0, 0.0)),
            Support("h", ux=3e6),
        ),
        masses=(Mass("c", 500.0),),
        load_cases=(LoadCase("All", loads, self_weight=1.0),),
        combinations=(Combination("Factored", {"All": 1.5}),),
    )


def space_specimen():
    corners = ((0.0, 0.0), (6.0, 0.0), (6.0, 5.0), (0.0, 5.0))
    points = [(x, y, z) for z in (0.0, 4.0) for x, y in corners]
    loads = (NodeLoad("e", fx=20e3, fz=-50e3), NodeLoad("g", mz=8e3), LineLoad("hg", "Z", (-8e3, -8e3), height=0.2))
    return Model(
        dimension=3,
        materials=(STEEL,),
        sections=SECTIONS,
        nodes=tuple(map(Node, "abcdefgh", points)),
        members=(
            member("ae", end_section="Deep"),
            member("bf", roll_deg=90.0),
            member("cg", "Box"),
            member("dh", "Tube"),
            member("ef", releases=Releases(Release(ry=0.0), Release(ry=0.0, rz=0.0))),
            member("fg", "Channel", axis="shear_centre"),
            member("hg"),
            member("eh", "Box"),
            member("bg", "Tube", kind="truss"),
        ),
        supports=(
            Support("a", *[FIXED] * 6),
            Support("b", FIXED, FIXED, FIXED, rz=FIXED),
            Support("c", uy=FIXED, uz=FIXED, rx=FIXED),
            Support("d", ux=2e6, uz=FIXED, ry=1e6),
        ),
        restraints=(Restraint("ef", lateral=FIXED, height=0.2), Restraint("eh", FIXED, FIXED, at=0.5)),
        masses=(Mass("f", 800.0),),
        load_cases=(LoadCase("All", loads),),
    )


def lines_of(model):
    """Each member as the set of its two end points: (x, z) in a plane frame, else (x, y, z)."""
    at = {node.id: tuple(round(c, 6) for c in node.at[:: 4 - model.dimension]) for node in model.nodes}
    return {frozenset(at[node] for node in member.nodes) for member in model.members}


def path(*points):
    """What `lines_of` gives for members that run from point to point."""
    return set(map(frozenset, pairwise(points)))
