"""The words that name a mode or a place on a member."""

from eigenframe.analyses.results import BucklingMode, Mode, VibrationMode
from eigenframe.model import Model
from eigenframe.model.geometry import Geometry
from eigenframe.units import Kind, Units, format_number


def mode_value(mode: Mode) -> str:
    if isinstance(mode, BucklingMode):
        return f"factor {format_number(mode.factor, 5)}"
    assert isinstance(mode, VibrationMode)
    return f"{format_number(mode.frequency_hz, 5)} Hz"


def place(model: Model, geometry: Geometry, member: int, fraction: float, units: Units) -> str:
    """Such as `Member B1 at 2.4 m`, measured from the first node."""
    distance = round(fraction, 6) * float(geometry.lengths[member])
    return f"Member {model.members[member].id} at {units.format(Kind.LENGTH, distance, digits=4)}"
