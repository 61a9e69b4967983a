"""What drawings and tables share: they give a bare frame, with names for its sections."""

from collections.abc import Iterable

import numpy as np
from msgspec.structs import replace

from eigenframe.arrays import Floats
from eigenframe.errors import ModelError
from eigenframe.model import Model, Section
from eigenframe.model.defaults import starter
from eigenframe.model.edits.base import layout
from eigenframe.model.naming import counted, listed
from eigenframe.sections import catalogue
from eigenframe.units import Kind, Units


def stood_up(points: Floats) -> tuple[Model, Floats, list[str]]:
    """A starter model of the right dimension, the points (n, 3) as it needs them, and notes on what was done."""
    spread = np.ptp(points, axis=0)
    flat = spread <= 1e-6 * spread.max()
    if flat[2] and not flat[1]:
        note = "The frame is flat in XY, so it was stood up as a 2D frame: its Y became Z."
        return starter(2), points[:, [0, 2, 1]] * [1, 0, 1] + 0.0, [note]
    if flat[1]:
        notes = ["The frame is parallel to XZ, and was moved to Y = 0 as a 2D frame."] if points[0, 1] else []
        return starter(2), points * [1, 0, 1] + 0.0, notes
    return starter(3), points, []


def named_sections(names: Iterable[str]) -> tuple[tuple[Section, ...], list[str]]:
    """From the catalogue where it knows the name. Any other is empty, so that nothing runs on a made-up section."""
    sections = tuple(_section(name) for name in dict.fromkeys(names))
    empty = [section.id for section in sections if section.shape is None]
    note = f"Not in the catalogue, and so still without a shape or properties: section {listed(empty, 12)}."
    return sections, [note] if empty else []


def _section(name: str) -> Section:
    for spelling in (name, name.replace("_", " ").replace("-", " ")):
        try:
            return replace(catalogue.section(spelling), id=name)
        except ModelError:
            continue
    return Section(name)


def frame_lines(model: Model) -> list[str]:
    """The first lines of the list of what came in."""
    units, size = Units(model.units), np.ptp(layout(model)[0], axis=0)
    sides = [units.format(Kind.LENGTH, size[axis], unit=False) for axis in ((0, 2), (0, 1, 2))[model.dimension - 2]]
    return [
        f"A {model.dimension}D frame of {counted(len(model.nodes), 'node')} and "
        f"{counted(len(model.members), 'member')}, {' × '.join(sides)} {units.label(Kind.LENGTH)} overall",
        f"{counted(len(model.sections), 'section')}: {listed([section.id for section in model.sections], 12)}",
    ][: 2 if model.sections else 1]
