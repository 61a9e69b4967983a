"""Arrays of pixels to QPainter calls, with no Python object for each line."""

from typing import Any

import numpy as np
from PySide6.QtCore import QLineF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF
from shiboken6 import Shiboken

from eigenframe.arrays import Bools, Floats
from eigenframe_gui.canvas import vectors

Colour = str | QColor


def pen(colour: Colour, width: float, dashed: bool = False) -> QPen:
    made = QPen(QColor(colour), width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.RoundJoin)
    if dashed:
        made.setDashPattern([6 / max(width, 1.0), 4 / max(width, 1.0)])
    return made


def faint(colour: Colour, opacity: float) -> QColor:
    made = QColor(colour)
    made.setAlphaF(opacity)
    return made


def draw_lines(painter: QPainter, segments: Floats) -> None:
    """(n, 2, 2), which is how an array of QLineF lies in memory."""
    if len(segments) and vectors.is_vector(painter):
        vectors.stroke_segments(painter, segments)
    elif len(segments):
        packed = np.ascontiguousarray(segments, float)
        painter.drawLines(Shiboken.wrapInstance(packed.ctypes.data, QLineF), len(packed))  # type: ignore[call-overload]


def polygon_buffer(corners: int) -> tuple[QPolygonF, Floats]:
    """A polygon, and its points as an array (corners, 2) to write into while the polygon lives."""
    polygon = QPolygonF()
    polygon.resize(corners)
    memory: Any = Shiboken.VoidPtr(polygon.data(), 16 * corners, True)  # type: ignore[call-arg, arg-type]
    return polygon, np.frombuffer(memory, float).reshape(corners, 2)


def draw_shaded(painter: QPainter, faces: list[Floats], colours: Floats, edges: list[Bools | None] | None) -> None:
    """Polygons (k, 2) in turn, each in its colour. Given `edges`, seams are closed and the sides it marks are drawn."""
    buffers: dict[int, tuple[QPolygonF, Floats]] = {}
    made: dict[int, tuple[QColor, QPen, QPen]] = {}
    painter.setPen(Qt.PenStyle.NoPen)
    for row, code in enumerate((np.clip(colours, 0, 255).astype(np.intp) @ [1 << 16, 1 << 8, 1]).tolist()):
        face = faces[row]
        if len(face) not in buffers:
            buffers[len(face)] = polygon_buffer(len(face))
        if code not in made:
            colour = QColor.fromRgb(code)
            made[code] = colour, pen(colour, 0.8), pen(colour.darker(165), 0.8)
        (polygon, points), (colour, seam, edge) = buffers[len(face)], made[code]
        points[:] = face
        painter.setBrush(colour)
        if edges is not None:
            painter.setPen(seam)
        painter.drawPolygon(polygon)
        if edges is not None and (marked := edges[row]) is not None:
            painter.setPen(edge)
            first = np.flatnonzero(marked)
            draw_lines(painter, face[np.add.outer(first, np.arange(2)) % len(face)])
