"""Paints members, their end conditions, their local axes and their names."""

import numpy as np

from eigenframe.arrays import Bools, Floats
from eigenframe.model import DOFS, Release
from eigenframe.model.plane import bends_about_z
from eigenframe.units import spring_kind
from eigenframe_gui.canvas import glyphs
from eigenframe_gui.canvas.camera import across, unit
from eigenframe_gui.canvas.colours import mixed, rgb
from eigenframe_gui.canvas.scene import Scene
from eigenframe_gui.canvas.sheet import Sheet
from eigenframe_gui.canvas.solids import depth_of, paint_solids


def line_width(sheet: Sheet) -> float:
    return 1.0 if sheet.haze > 0.1 else 2.4 if sheet.symbol > 0.75 else 1.7 if sheet.symbol > 0.4 else 1.0


def paint_members(sheet: Sheet, scene: Scene, shown: Bools) -> None:
    palette, width = sheet.palette, line_width(sheet)
    colours, codes = [palette.member], np.zeros(len(shown), np.intp)
    if sheet.options.colour_by_section:
        colours = [_series(sheet, place) for place in range(len(scene.used_sections))] or colours
        codes = np.searchsorted(scene.used_sections, scene.sections)
    as_lines = shown
    if sheet.options.solid:
        paints = np.array([rgb(colour) for colour in colours])[codes] if sheet.options.colour_by_section else None
        as_lines = paint_solids(sheet, scene.model, scene.geometry, colours=paints)
    _paint_tapers(sheet, scene, as_lines, [colours[code] for code in codes[scene.special]])
    pixels, finished = sheet.pixels(scene.lines), as_lines & ~scene.unfinished
    for code, colour in enumerate(colours):
        for kind in range(3):
            rows = finished & (codes == code) & (scene.kinds == kind)
            sheet.segments(pixels[rows], colour, max(width * 0.6, 1.0) if kind else width, dashed=kind == 2)
    sheet.segments(pixels[as_lines & scene.unfinished], palette.warning, width, dashed=True)
    linked = shown & scene.offsets.any(axis=1)
    sheet.segments(np.stack([scene.node_lines[linked], scene.lines[linked]], axis=2), palette.muted, width + 1.5)
    sheet.segments(scene.node_lines[linked], palette.ghost, 1.0, dashed=True)


def list_sections(sheet: Sheet, scene: Scene, shown: Bools) -> None:
    """The legend of `colour_by_section`."""
    places = np.flatnonzero(np.isin(scene.used_sections, scene.sections[shown])).tolist()
    sheet.legend([(scene.model.sections[scene.used_sections[place]].id, _series(sheet, place)) for place in places])


def _series(sheet: Sheet, place: int) -> str:
    """The palette's series, then the same colours ever nearer to that of text."""
    lap, row = divmod(place, len(sheet.palette.series))
    return mixed(sheet.palette.series[row], sheet.palette.text, 1 - 0.55**lap)


def _paint_tapers(sheet: Sheet, scene: Scene, shown: Bools, colours: list[str]) -> None:
    """A wedge whose ends are in the proportion of the depths."""
    known = {section.id: section for section in scene.model.sections}
    for row, colour in zip(scene.special, colours, strict=True):
        member = scene.model.members[row]
        if shown[row] and member.section and member.end_section:
            depths = np.array([depth_of(known[name]) for name in (member.section, member.end_section)])
            ends = sheet.pixels(scene.lines[row])
            half = np.outer(8 * sheet.symbol * depths / depths.max(), across(unit(ends[1] - ends[0])))
            sheet.faces(np.concatenate([ends + half, (ends - half)[::-1]])[None], colour, 0.18, colour)


def paint_ends(sheet: Sheet, scene: Scene, shown: Bools, colour: str, values: bool) -> None:
    """A ring is a hinge, a ring with a spiral a semi-rigid end, and a pair of bars any other release.

    In 3D, a pin through the ring shows the axis of a hinge that turns about one axis only.
    """
    bars = shown & (scene.kinds > 0)
    if not (scene.special or bars.any()):
        return
    radius, pixels = 4.0 * max(sheet.symbol, 0.5), sheet.pixels(scene.lines)
    chords = pixels[:, ::-1] - pixels
    inward, room = unit(chords), np.hypot(*chords[:, 0].T)
    spots = pixels + inward * np.minimum(2.3 * radius, room / 4)[:, None, None]
    rings: list[Floats] = []
    coils: list[Floats] = []
    strokes: list[Floats] = []
    for row in (row for row in scene.special if shown[row]):
        member = scene.model.members[row]
        for end, name in enumerate(("start", "end")):
            spot, along = spots[row, end], inward[row, end] * radius
            if member.warping and getattr(member.warping, name) == "fixed":
                strokes += [spot - along + np.outer([-2, 2], across(along))]
            release = getattr(member.releases, name, None)
            if release is None:
                continue
            turns = [value for value in (release.ry, release.rz) if value is not None]
            if scene.model.dimension == 2:
                turns = [value for value in [release.rz if bends_about_z(member) else release.ry] if value is not None]
            if turns:
                (coils if any(turns) else rings).append(spot)
            if len(turns) == 1 and scene.model.dimension == 3:
                axis = sheet.camera.flat(scene.geometry.axes[row, 1 if release.ry is not None else 2])
                strokes.append(spot + np.outer([-2.4, 2.4], axis * radius))
            if any(getattr(release, dof) is not None for dof in DOFS[:4]):
                strokes += [spot + along * step + np.outer([-1.6, 1.6], across(along)) for step in (2.2, 3.2)]
            if values and (text := _springs(sheet, release)):
                sheet.labels(
                    spot + along + 2 * radius * np.array([0, 1]),
                    [text],
                    sheet.palette.label,
                    unit(along) + np.array([0, 1]),
                    3,
                )
    sheet.segments(np.reshape(strokes, (-1, 2, 2)), colour, 1.4)
    sheet.dots(spots[bars], colour, radius * 0.75, sheet.palette.canvas)
    sheet.dots(np.reshape(rings, (-1, 2)), colour, radius, sheet.palette.canvas)
    sheet.dots(np.reshape(coils, (-1, 2)), colour, radius * 1.6, sheet.palette.canvas)
    sheet.polylines(np.reshape(coils, (-1, 1, 2)) + glyphs.spiral(radius * 1.6), colour, 1.1)


def _springs(sheet: Sheet, release: Release) -> str:
    return ", ".join(sheet.units.format(spring_kind(dof), k) for dof in DOFS if (k := getattr(release, dof)))


def paint_local_axes(sheet: Sheet, scene: Scene, shown: Bools) -> None:
    middles = sheet.pixels(scene.lines[shown].mean(axis=1))
    for axis, name in enumerate("xyz"):
        seen, colour = sheet.camera.flat(scene.geometry.axes[shown, axis]), sheet.palette.axes[axis]
        rows = np.hypot(*seen.T) > 0.12
        tips = (middles + seen * 28 * sheet.symbol)[rows]
        sheet.arrows(middles[rows], tips, colour, 1.6, 8 * sheet.symbol)
        if sheet.in_view(tips[:, None]).sum() < 80:
            sheet.labels(tips, [name] * len(tips), colour, seen[rows], priority=1)


def paint_names(sheet: Sheet, scene: Scene, nodes: Bools, members: Bools) -> None:
    options, model = sheet.options, scene.model
    if options.node_ids:
        rows = _nearest_first(sheet, scene.geometry.points, nodes)
        sides = scene.free_side(sheet.camera)[rows]
        sheet.labels(scene.geometry.points[rows], lambda i: model.nodes[rows[i]].id, sheet.palette.label, sides, 3)
    if options.member_ids or options.section_names:
        middles = scene.lines.mean(axis=1)
        order = _nearest_first(sheet, middles, members)
        beside = across(unit(sheet.camera.flat(scene.geometry.axes[order, 0])))
        beside *= np.where(beside @ [0.1, 1.0] < 0, -1.0, 1.0)[:, None]  # below, as loads are mostly above

        def text(place: int) -> str:
            member = model.members[order[place]]
            section = " to ".join(filter(None, (member.section, member.end_section))) or "no section"
            return " · ".join([member.id] * options.member_ids + [section] * options.section_names)

        sheet.labels(sheet.pixels(middles[order]) + 2 * beside, text, sheet.palette.accent, beside, 2)


def _nearest_first(sheet: Sheet, points: Floats, shown: Bools) -> np.ndarray:
    return np.flatnonzero(shown)[np.argsort(-sheet.camera.depth(points[shown]), kind="stable")]
