"""How each shape is named, labelled and first offered."""

from typing import NamedTuple

from msgspec.structs import asdict

from eigenframe.model import Angle, Box, Channel, Circle, IShape, Rectangle, Shape, Tee, Tube
from eigenframe.units import Kind, Units


class ShapeForm(NamedTuple):
    title: str
    first: Shape
    labels: dict[str, str]  # of the dimensions that the shape calls by words of its own


FORMS: dict[type, ShapeForm] = {
    IShape: ShapeForm("I-section", IShape(0.4, 0.2, 0.008, 0.012), {}),
    Box: ShapeForm("Box", Box(0.2, 0.1, 0.006, 0.006, 0.012), {"r": "Outer radius r"}),
    Tube: ShapeForm("Tube", Tube(0.15, 0.005), {}),
    Rectangle: ShapeForm("Rectangle", Rectangle(0.4, 0.2), {}),
    Circle: ShapeForm("Circle", Circle(0.05), {}),
    Channel: ShapeForm("Channel", Channel(0.2, 0.08, 0.006, 0.011), {}),
    Tee: ShapeForm("Tee", Tee(0.15, 0.15, 0.008, 0.012), {}),
    Angle: ShapeForm("Angle", Angle(0.1, 0.1, 0.01), {"h": "Leg h", "b": "Leg b"}),
}
LABELS = {
    "h": "Depth h",
    "b": "Width b",
    "d": "Diameter d",
    "t": "Thickness t",
    "tw": "Web tw",
    "tf": "Flange tf",
    "r": "Root radius r",
    "b_bottom": "Bottom width",
    "tf_bottom": "Bottom flange",
}
BLANKS = {"b_bottom": "as the top", "tf_bottom": "as the top"}


def shape_name(shape: Shape | None, units: Units) -> str:
    """Such as `I 400x200x8x12`."""
    if shape is None:
        return "Custom"
    sizes = [size for name, size in asdict(shape).items() if name != "r" and size is not None]
    kind = FORMS[type(shape)].title.removesuffix("-section")
    return f"{kind} " + "x".join(units.format(Kind.DIMENSION, size, unit=False) for size in sizes)
