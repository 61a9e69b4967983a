"""Lines and faces for PDF and SVG, where every point costs bytes: chains are joined, and straight runs thinned."""

import numpy as np
from PySide6.QtGui import QPaintEngine, QPainter, QPainterPath

from eigenframe.arrays import Bools, Floats

_TOLERANCE = 0.06  # pixels, in each pass
_PASSES = 6
_CHAINS = 2000  # in one call, during which Qt keeps the interpreter from the window


def is_vector(painter: QPainter) -> bool:
    return painter.paintEngine().type() in (QPaintEngine.Type.Pdf, QPaintEngine.Type.SVG)


def stroke_segments(painter: QPainter, segments: Floats) -> None:
    """(n, 2, 2), as paths in which a segment that goes on from the one before needs only its end."""
    breaks = np.append(True, np.abs(segments[1:, 0] - segments[:-1, 1]).max(axis=1) > 1e-6)
    kept = np.stack([breaks, np.ones_like(breaks)], axis=1)
    starts = np.stack([breaks, np.zeros_like(breaks)], axis=1)
    _stroke(painter, segments[kept], starts[kept])


def stroke_curves(painter: QPainter, curves: Floats) -> None:
    """(n, points, 2)"""
    _stroke(painter, curves.reshape(-1, 2), _starts(curves))


def fill_faces(painter: QPainter, faces: Floats) -> None:
    """(n, corners, 2), one by one, so that translucent ones add up as they do on the screen."""
    for chain in _chains(faces.reshape(-1, 2), _starts(faces)):
        path = _path([chain])
        path.closeSubpath()
        painter.drawPath(path)


def _starts(shapes: Floats) -> Bools:
    return np.tile(np.arange(shapes.shape[1]) == 0, len(shapes))


def _stroke(painter: QPainter, points: Floats, starts: Bools) -> None:
    chains = _chains(points, starts)
    for first in range(0, len(chains), _CHAINS):
        painter.strokePath(_path(chains[first : first + _CHAINS]), painter.pen())


def _path(chains: list[list[list[float]]]) -> QPainterPath:
    path = QPainterPath()
    for first, *rest in chains:
        path.moveTo(first[0], first[1])
        for x, y in rest:
            path.lineTo(x, y)
    return path


def _chains(points: Floats, starts: Bools) -> list[list[list[float]]]:
    """Each pass drops every other inner point that lies on the chord between its neighbours."""
    for turn in range(_PASSES):
        inner = np.arange(1 + turn % 2, len(points) - 1, 2)
        inner = inner[~starts[inner] & ~starts[inner + 1]]
        chord, arm = points[inner + 1] - points[inner - 1], points[inner] - points[inner - 1]
        along = np.clip((arm * chord).sum(axis=1) / np.maximum((chord**2).sum(axis=1), 1e-12), 0, 1)
        dropped = inner[np.hypot(*(arm - along[:, None] * chord).T) < _TOLERANCE]
        points, starts = np.delete(points, dropped, axis=0), np.delete(starts, dropped)
    listed, firsts = points.round(1).tolist(), np.flatnonzero(starts).tolist()
    return [listed[first:end] for first, end in zip(firsts, [*firsts[1:], len(listed)], strict=False)]
