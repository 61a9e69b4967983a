"""The shapes of support symbols, in pixels along the support's own axes, with the node at the origin.

A support's state is six letters for ux to rz: `f` fixed, `s` on a spring, `-` free.
"""

from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise

import numpy as np

from eigenframe.arrays import Floats
from eigenframe.model import DOFS, Support

_DOWN, _LEFT, _RIGHT, _UP = (0, -1), (-1, 0), (1, 0), (0, 1)
SIDES = (_DOWN, _LEFT, _RIGHT, _UP)  # where the ground of a plane support can be, as (x, z)


@dataclass
class Glyph:
    lines: list[Floats] = field(default_factory=list)  # each (2, 3)
    tinted: list[Floats] = field(default_factory=list)  # polygons (corners, 3)
    solid: list[Floats] = field(default_factory=list)

    def line(self, points: Floats) -> None:
        self.lines.extend(np.array(pair) for pair in pairwise(points))

    def shape(self, points: Floats, solid: bool = False) -> None:
        (self.solid if solid else self.tinted).append(points)
        self.line(np.concatenate([points, points[:1]]))


def state_of(support: Support) -> str:
    values = (getattr(support, dof) for dof in DOFS)
    return "".join("f" if value == "fixed" else "s" if value else "-" for value in values)


def clear_side(support: Support, outward: Floats) -> tuple[int, int]:
    """The one of `SIDES` most nearly `outward`, with a leaning to below. A turned support shows its own axes."""
    if any(support.rotate_deg):
        return _DOWN
    return SIDES[int(np.argmax(np.array(SIDES) @ outward[::2] + [0.45, 0.01, 0.0, -0.3]))]


def circle(radius: float, points: int = 12) -> Floats:
    angles = np.linspace(0, 2 * np.pi, points, endpoint=False)
    return radius * np.stack([np.cos(angles), np.sin(angles)], axis=1)


def spiral(radius: float, turns: float = 1.75) -> Floats:
    """From the origin outward, ending on the first axis."""
    share = np.linspace(0, 1, 29)
    angles = 2 * np.pi * turns * (share - 1)
    return (radius * share**0.8)[:, None] * np.stack([np.cos(angles), np.sin(angles)], axis=1)


def _zigzag(start: float, end: float) -> Floats:
    """(across, along)"""
    along = start + (end - start) * np.array([0, 0.2, 0.27, 0.4, 0.53, 0.66, 0.79, 0.86, 1])
    return np.stack([[0, 0, 5, -5, 5, -5, 5, 0, 0], along], axis=1)


def _box(half: float, near: float, far: float) -> Floats:
    return np.array([[-half, near], [half, near], [half, far], [-half, far]], float)


@cache
def plane_glyph(state: str, side: tuple[int, int]) -> Glyph:
    """The symbols of the textbooks. `side` is the one of `SIDES` that is clear of members."""
    glyph, (ux, uz, ry) = Glyph(), tuple(state[::2])
    sideways, upright = (side if side[0] else _LEFT), (side if side[1] else _DOWN)
    if "f" in (ux, uz):
        rolls = ux != uz
        ground = (sideways if ux == "f" else upright) if rolls else side if ry == "f" or side == _UP else _DOWN
        _bearing(glyph, _toward(ground), clamped=ry == "f", rolls=rolls)
    elif ry == "f":
        glyph.shape(_box(6, -6, 6) @ _toward(_DOWN), solid=True)
    for held, ground in ((ux, sideways), (uz, upright)):
        if held == "s":
            glyph.line(_zigzag(0, 34) @ _toward(ground))
            _ground(glyph, _toward(ground), 34, 8)
    if ry == "s":
        frame = _toward((-sideways[0], 0))
        glyph.line(np.vstack([spiral(13)[:, ::-1], [[0, 22]]]) @ frame)
        _ground(glyph, frame, 22, 6)
    return glyph


def _toward(side: tuple[int, int]) -> Floats:
    """From (across, toward the ground) to x, y and z."""
    return np.array([[-side[1], 0, side[0]], [side[0], 0, side[1]]], float)


def _bearing(glyph: Glyph, frame: Floats, clamped: bool, rolls: bool) -> None:
    depth = 3.5 if clamped else 13.0 if rolls else 17.0
    outline = _box(14, 0, depth) if clamped else np.array([[0, 0], [10, depth], [-10, depth]])
    glyph.shape(outline @ frame, solid=clamped)
    if rolls:
        for x in (-6, 6):
            glyph.shape((circle(3) + np.array([x, depth + 3.5])) @ frame)
    _ground(glyph, frame, depth + 7 * rolls, 14)


def _ground(glyph: Glyph, frame: Floats, depth: float, half: float) -> None:
    glyph.line(np.array([[-half, depth], [half, depth]]) @ frame)
    for x in np.linspace(-half + 4, half, round(half / 2.8)):
        glyph.line(np.array([[x, depth], [x - 4.5, depth + 5.5]]) @ frame)


@cache
def space_glyph(state: str) -> Glyph:
    """A block if all is fixed and a pyramid if all translations are; else a cone along each held translation.

    A held rotation is a square plate on a stalk along its axis, and springs are zigzags and spirals.
    """
    glyph = Glyph()
    if state == "ffffff":
        _frustum(glyph, np.eye(3) * [1, 1, -1], top=10, base=10, depth=9)
        return glyph
    pinned = state[:3] == "fff"
    if pinned:
        _frustum(glyph, np.eye(3) * [1, 1, -1], top=0, base=9, depth=17)
    for axis in range(3):
        frame = np.roll(np.eye(3), -axis - 1, axis=0) * [[1], [1], [-1]]  # two rows across, and one toward the ground
        if state[axis] == "f" and not pinned:
            _frustum(glyph, frame, top=0, base=4, depth=17)
        elif state[axis] == "s":
            glyph.line(_zigzag(0, 26) @ frame[[0 if axis != 1 else 1, 2]])
            glyph.shape(_level(circle(5), 26) @ frame)
        if state[axis + 3] != "-":
            reach = 26 if state[axis] == "s" else 17 if state[axis] == "f" and (axis == 2 or not pinned) else 0
            glyph.line(np.array([[reach], [33]]) * frame[2])
            if state[axis + 3] == "f":
                glyph.shape(_level(_box(4.5, -4.5, 4.5), 33) @ frame, solid=True)
            else:
                glyph.line(np.column_stack([spiral(8), np.linspace(33, 38, 29)]) @ frame)
    return glyph


def _level(points: Floats, depth: float) -> Floats:
    return np.column_stack([points, np.full(len(points), depth)])


def _frustum(glyph: Glyph, frame: Floats, top: float, base: float, depth: float) -> None:
    upper, lower = _level(_box(top, -top, top), 0) @ frame, _level(_box(base, -base, base), depth) @ frame
    for corner in range(4):
        glyph.shape(np.array([upper[corner - 1], upper[corner], lower[corner], lower[corner - 1]]))
    if top:
        glyph.tinted.extend([upper, upper])
