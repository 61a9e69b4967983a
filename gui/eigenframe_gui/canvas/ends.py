"""Paints the conditions at the ends of members.

A ring is a hinge, a ring with a spiral a semi-rigid end, a pair of bars any other release, and one long bar fixed
warping. In 3D, a pin through the ring shows the axis of an end that turns about one axis only.
"""

import numpy as np

from eigenframe.arrays import Bools, Floats
from eigenframe.model import DOFS
from eigenframe.units import spring_kind
from eigenframe_gui.canvas import glyphs
from eigenframe_gui.canvas.camera import across, unit
from eigenframe_gui.canvas.scene import Scene
from eigenframe_gui.canvas.sheet import Sheet


def paint_ends(sheet: Sheet, scene: Scene, shown: Bools, colour: str, values: bool) -> None:
    rows = np.flatnonzero(shown & scene.marked)
    if not len(rows):
        return
    radius, pixels, ground = 4.0 * max(sheet.symbol, 0.5), sheet.pixels(scene.lines[rows]), sheet.palette.canvas
    chords = pixels[:, ::-1] - pixels
    inward = unit(chords) * radius
    spots = pixels + inward * np.minimum(2.3, np.hypot(*chords[:, 0].T) / (4 * radius))[:, None, None]
    stiffness = scene.releases[rows]
    freed, springs = ~np.isnan(stiffness), stiffness > 0
    turns, coils, slides = freed[..., 4:].any(axis=2), springs[..., 4:].any(axis=2), freed[..., :4].any(axis=2)

    def strokes(where: Bools | np.bool_, step: float, halves: Floats) -> None:
        middles = (spots + step * inward)[where]
        sheet.segments(np.stack([middles - halves[where], middles + halves[where]], axis=1), colour, 1.4)

    for where, step, half in ((slides, 2.2, 1.6), (slides, 3.2, 1.6), (scene.warping_fixed[rows], -1.0, 2.2)):
        strokes(where, step, half * across(inward))
    if scene.model.dimension == 3 and sheet.symbol >= 0.4:
        axes = sheet.camera.flat(scene.geometry.axes[rows, 1:])
        strokes(freed[..., 4] != freed[..., 5], 0.0, 2.4 * radius * np.where(freed[..., 4:5], axes[:, :1], axes[:, 1:]))
    sheet.dots(spots[scene.kinds[rows] > 0], colour, radius * 0.75, ground)
    sheet.dots(spots[turns & ~coils], colour, radius, ground)
    sheet.dots(spots[coils], colour, radius * 1.6, ground)
    sheet.polylines(spots[coils][:, None] + glyphs.spiral(radius * 1.6), colour, 1.1)
    if values:
        sprung = springs.any(axis=2)
        _label(sheet, spots[sprung] + inward[sprung] + [0, 2 * radius], unit(inward[sprung]), stiffness[sprung])


def _label(sheet: Sheet, pixels: Floats, inward: Floats, stiffness: Floats) -> None:
    def text(row: int) -> str:
        return ", ".join(
            sheet.units.format(spring_kind(d), k) for d, k in zip(DOFS, stiffness[row], strict=True) if k > 0
        )

    sheet.labels(pixels, text, sheet.palette.label, inward + np.array([0, 1]), 4, 40 if len(pixels) <= 40 else 3)
