"""Small frames with closed-form answers, and a reader of workbooks, for the tests of output."""

import math
import zipfile
from xml.etree import ElementTree

from eigenframe.model import (
    Buckling,
    Combination,
    Linear,
    LineLoad,
    LoadCase,
    Material,
    Member,
    Modal,
    Model,
    Node,
    NodeLoad,
    Rectangle,
    SecondOrder,
    Section,
    Support,
)

E, DENSITY, DEPTH, WIDTH, SPAN, LINE, THRUST = 200e9, 8000.0, 0.2, 0.1, 6.0, 10e3, 1e6
AREA, INERTIA, MODULUS = WIDTH * DEPTH, WIDTH * DEPTH**3 / 12, WIDTH * DEPTH**2 / 6
EULER = math.pi**2 * E * INERTIA / SPAN**2
LINEAR = Linear("linear", ("down", "up"))
PAST_CRITICAL = SecondOrder("crushed", ("crush",))
EVERY = (LINEAR, SecondOrder("second", ("both",)), Buckling("buckling", ("thrust",), 2), Modal("modal", modes=3))


def beam(*analyses, member="ab", title="Beam"):
    """Simply supported, with no shear deformation. "crush" is twice Euler's load."""
    return Model(
        title=title,
        materials=(Material("steel", E, 80e9, DENSITY, fy=250e6),),
        sections=(Section("bar", shape=Rectangle(DEPTH, WIDTH), shear_deformation=False),),
        nodes=(Node("a", (0.0, 0.0, 0.0)), Node("b", (SPAN, 0.0, 0.0))),
        members=(Member(member, ("a", "b"), "bar", "steel"),),
        supports=(Support("a", ux="fixed", uz="fixed"), Support("b", uz="fixed")),
        load_cases=(
            LoadCase("down", (LineLoad(member, "Z", (-LINE, -LINE)),)),
            LoadCase("thrust", (NodeLoad("b", fx=-THRUST),)),
        ),
        combinations=(
            Combination("up", {"down": -0.5}),
            Combination("both", {"down": 1.0, "thrust": 1.0}),
            Combination("crush", {"thrust": 2 * EULER / THRUST}),
        ),
        analyses=analyses or EVERY,
    )


def read_workbook(path):
    """{sheet: rows}, with floats for numbers and strings for text. A formula fails the test."""
    with zipfile.ZipFile(path) as book:

        def find(part, tag):
            return ElementTree.fromstring(book.read(f"xl/{part}.xml")).findall(f".//{{*}}{tag}")

        def value(cell):
            assert cell.find("{*}f") is None
            text = cell.findtext("{*}v")
            return strings[int(text)] if cell.get("t") == "s" else float(text)

        strings = ["".join(item.itertext()) for item in find("sharedStrings", "si")]
        return {
            sheet.get("name"): [[value(cell) for cell in row] for row in find(f"worksheets/sheet{i}", "row")]
            for i, sheet in enumerate(find("workbook", "sheet"), 1)
        }
