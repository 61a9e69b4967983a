"""Centre lines from a DXF drawing: lines, polylines, arcs and circles, also inside blocks. Layers become sections."""

import codecs
import io
import logging
import math
import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import ezdxf.recover
import numpy as np
from ezdxf import units as dxf_units
from ezdxf.document import Drawing
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.lldxf.tagger import binary_tags_loader

from eigenframe.arrays import Floats
from eigenframe.errors import ModelError
from eigenframe.files.importers.imported import Imported, InputUnits, Options
from eigenframe.files.importers.lines import frame_of_lines
from eigenframe.files.text import decode, read_bytes
from eigenframe.model import limits
from eigenframe.model.defaults import STEEL
from eigenframe.model.naming import counted, quoted
from eigenframe.model.validation import require_room

_ARC_STEP = 7.5  # degrees a member, at most
_ARC_LEAST = 8  # members an arc

logging.getLogger("ezdxf").addHandler(logging.NullHandler())  # its remarks on a damaged file are not for users


def read(path: Path, options: Options) -> Imported:
    data = read_bytes(path)
    try:
        drawing, mended = _open(data)
        found = _Collector(drawing).collect(drawing.modelspace(), ())
        units, notes = _units(drawing, options.units)
    except (ModelError, MemoryError):
        raise
    except Exception as error:  # on a damaged file, ezdxf raises errors of many kinds besides its own
        cause = f" ({str(error).strip().rstrip('.')[:200]})" if isinstance(error, ezdxf.DXFError) else ""
        raise ModelError(f"This is not a DXF drawing, or it is damaged{cause}.") from None
    skipped = [f"{counted(count, 'object')} {kind}" for kind, count in sorted(found.skipped.items())]
    if not found.layers:
        holds = f" It holds only {', '.join(skipped)}." if skipped else ""
        raise ModelError(f"The drawing's model space has no lines, polylines or arcs.{holds}")
    fields = [{"section": layer} for layer in found.layers]
    frame = frame_of_lines(np.concatenate(found.lines) * units.length, fields, units, options)
    curves = [f"{counted(found.arcs, 'arc')}, as straight members"] if found.arcs else []
    notes += [f"The file is damaged in {counted(mended, 'place')}; compare the frame with the drawing."] * bool(mended)
    rest = f"A drawing has no materials, supports or loads. The members are of steel {STEEL.id}."
    return replace(
        frame,
        came_in=(*frame.came_in, *curves),
        left_out=(*skipped, *frame.left_out),
        notes=(*notes, *frame.notes, rest),
    )


def _open(data: bytes) -> tuple[Drawing, int]:
    """The drawing, and how many faults were passed over in reading it."""
    if data.startswith(b"AutoCAD Binary DXF"):
        return Drawing.load(binary_tags_loader(data)), 0
    if data.startswith(b"AC10"):
        raise ModelError("This is a DWG drawing. Save it as DXF in the CAD program.")
    if not data.strip():
        raise ModelError("The file is empty.")
    data = _as_written_by_cad(data)
    if b"SECTION" in data[:4096] and not re.search(rb"\n\s*0\s*\n\s*EOF", data[-4096:]):
        raise ModelError("The drawing has no EOF mark at its end, so it may have been cut short.")
    drawing, auditor = ezdxf.recover.read(io.BytesIO(data))
    lost = [
        fix
        for fix in auditor.fixes
        if re.search("Deleted|Removed? .*(LINE|ARC|INSERT)|[Ii]nvalid .* value", fix.message)
    ]
    return drawing, len(auditor.errors) + len(lost)


def _as_written_by_cad(data: bytes) -> bytes:
    """Undoes what a text editor may do. A drawing from before 2007 keeps its bytes: it names its own code page."""
    edited = data.startswith(codecs.BOM_UTF8) or b"\x00" in data[:8] or b"\n" not in data
    if edited or re.search(rb"\$ACADVER\s+1\s+AC10(2[1-9]|[3-9])", data[:4096]):
        data = re.sub("[\x80-\uffff]", lambda char: f"\\U+{ord(char[0]):04X}", decode(data)).encode()
    return b"\n".join(line.rstrip() for line in data.lstrip().split(b"\n"))


def _units(drawing: Drawing, chosen: InputUnits | None) -> tuple[InputUnits, list[str]]:
    code = drawing.header.get("$INSUNITS", 0) if drawing.dxfversion > "AC1009" else 0
    own = None
    if 0 < code < len(dxf_units.METER_FACTOR) and (per_metre := dxf_units.METER_FACTOR[code]):
        name = dxf_units.decode(code) or dxf_units.unit_name(code)
        own = InputUnits.parse(name) if name in ("in", "ft", "yd") else InputUnits(name, 1 / per_metre)
    if chosen and own and not math.isclose(chosen.length, own.length):
        return chosen, [f"The drawing gives its unit as {own.name}, and was read in {chosen.name} as asked."]
    if units := chosen or own:
        return units, []
    return InputUnits("m", 1.0), ["The drawing does not give its unit, and was read in metres. Check its size."]


@dataclass
class _Found:
    lines: list[Floats] = field(default_factory=list)  # each (n, 2, 3)
    layers: list[str] = field(default_factory=list)  # one a line
    skipped: Counter[str] = field(default_factory=Counter)
    arcs: int = 0


class _Collector:
    def __init__(self, drawing: Drawing) -> None:
        self._blocks: dict[str, _Found] = {}
        self._spelling = {layer.dxf.name.lower(): layer.dxf.name for layer in drawing.layers}
        self._hidden = {layer.dxf.name.lower() for layer in drawing.layers if layer.is_off() or layer.is_frozen()}

    def collect(self, entities: Iterable[Any], within: tuple[str, ...]) -> _Found:
        """`within` names the blocks that these entities are inside."""
        found = _Found()
        for entity in entities:
            kind = entity.dxftype()
            layer = entity.dxf.get("layer", "0") if entity.dxf.is_supported("layer") else "0"
            if layer.lower() in self._hidden and not (within and layer == "0"):
                found.skipped[f"on the hidden layer {quoted(layer)}"] += 1
            elif kind == "INSERT":
                self._insert(entity, self._name(layer), found, within)
            elif kind in ("LINE", "ARC", "CIRCLE"):
                _add_curve(entity, self._name(layer), found)
            elif kind == "LWPOLYLINE" or (kind == "POLYLINE" and (entity.is_2d_polyline or entity.is_3d_polyline)):
                for part in entity.virtual_entities():
                    _add_curve(part, self._name(layer), found)
            else:
                found.skipped[f"of type {'mesh' if kind == 'POLYLINE' else quoted(kind)[1:-1]}"] += 1
            require_room("members", len(found.layers))
        return found

    def _name(self, layer: str) -> str:
        name = decode_dxf_unicode(self._spelling.setdefault(layer.lower(), layer))  # layer names ignore case
        return "".join(filter(str.isprintable, name))[: limits.ID_LENGTH].strip() or "0"

    def _insert(self, insert: Any, layer: str, found: _Found, within: tuple[str, ...]) -> None:
        name, block = insert.dxf.name, insert.block()
        if block is None or block.block.is_xref:
            found.skipped[f"from the external or missing block {quoted(name)}"] += 1
            return
        if name in within or len(within) >= limits.NESTING:
            raise ModelError(f"Block {quoted(name)} holds itself, or lies more than {limits.NESTING} blocks deep.")
        if name not in self._blocks:
            self._blocks[name] = self.collect(block, (*within, name))
        inner, copies = self._blocks[name], max(insert.mcount, 1)
        require_room("members", len(found.layers) + copies * len(inner.layers))
        found.skipped.update({kind: count * copies for kind, count in inner.skipped.items()})
        found.arcs += inner.arcs * copies
        if inner.layers:
            lines = np.concatenate(inner.lines)
            for copy in insert.multi_insert() if copies > 1 else [insert]:
                matrix = np.array(list(copy.matrix44().rows()))
                found.lines.append(lines @ matrix[:3, :3] + matrix[3, :3])
                found.layers += [layer if own == "0" else own for own in inner.layers]  # layer 0 takes the insert's


def _add_curve(entity: Any, layer: str, found: _Found) -> None:
    if entity.dxftype() == "LINE":
        points = [entity.dxf.start, entity.dxf.end]
    else:
        start, end = (entity.dxf.start_angle, entity.dxf.end_angle) if entity.dxftype() == "ARC" else (0.0, 360.0)
        sweep = (end - start) % 360 or (360.0 if end != start else 0.0)
        count = max(_ARC_LEAST, 2 * math.ceil(sweep / _ARC_STEP / 2 - 1e-9))  # even, so that an arch has a crown
        points = list(entity.vertices(np.linspace(start, start + sweep, count + 1).tolist()))
        found.arcs += 1
    xyz = np.array([point.xyz for point in points])
    found.lines.append(np.stack([xyz[:-1], xyz[1:]], axis=1))
    found.layers += [layer] * (len(points) - 1)
