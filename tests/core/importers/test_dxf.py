import io
import math

import ezdxf
import pytest
from hypothesis import given, settings

from eigenframe.errors import ModelError
from eigenframe.files.importers import convert
from eigenframe.model.validation import require_ready
from support.editing import assert_model_or_error, damaged


@pytest.fixture
def drawing():
    return ezdxf.new(units=ezdxf.units.MM)


@pytest.fixture
def imported(drawing, tmp_path):
    def read(fmt="asc", **options):
        drawing.saveas(tmp_path / "frame.DXF", fmt=fmt)
        return convert(tmp_path / "frame.DXF", **options)

    return read


def points(result):
    return sorted(node.at for node in result.model.nodes)


@pytest.mark.parametrize("fmt", ["asc", "bin"])
def test_a_flat_drawing_stands_up_with_its_layers_as_sections(drawing, imported, fmt):
    space = drawing.modelspace()
    space.add_lwpolyline([(0, 0), (0, 4000), (6000, 4000)], dxfattribs={"layer": "IPE_300"})
    space.add_line((6000.4, 4000), (6000, 0), dxfattribs={"layer": "Stütze"})
    space.add_text("A")
    result = imported(fmt)
    assert (result.model.dimension, result.model.units) == (2, "N-mm")
    assert points(result) == [(0, 0, 0), (0, 0, 4), (6, 0, 0), (6, 0, 4)]
    assert result.model.sections[0].shape.h == 0.3
    assert result.left_out == ("1 object of type TEXT",)
    with pytest.raises(ModelError, match="section 'Stütze' has no shape"):
        require_ready(result.model)


def test_units_come_from_the_user_the_drawing_or_are_said_to_be_assumed(drawing, imported):
    drawing.modelspace().add_line((0, 0, 0), (10, 10, 10))
    assert points(imported(units="kip-ft"))[1] == (3.048,) * 3
    drawing.units = ezdxf.units.IN
    assert points(imported())[1] == (0.254,) * 3
    drawing.units = 0
    assert "read in metres" in imported().summary
    with pytest.raises(ModelError, match="Unknown units 'kip'"):
        imported(units="kip")


def test_arcs_and_bulges_lie_on_their_circle(drawing, imported):
    drawing.modelspace().add_arc((0, 0), 5000, 0, 180)
    drawing.modelspace().add_lwpolyline([(-5000, 0, 1), (5000, 0, 0)], format="xyb")
    result = imported()
    assert len(result.model.members) == 48
    assert [math.hypot(*at) for at in points(result)] == pytest.approx([5] * 48)


def test_nested_scaled_and_repeated_blocks(drawing, imported):
    drawing.blocks.new("post").add_line((0, 0), (1000, 0))
    drawing.blocks.new("row").add_blockref("post", (0, 0), {"rotation": 90, "xscale": 3})
    drawing.modelspace().add_blockref("row", (1000, 0), {"layer": "Posts"}).grid((1, 2), (0, 5000))
    result = imported()
    assert points(result) == [(1, 0, 0), (1, 0, 3), (6, 0, 0), (6, 0, 3)]
    assert [section.id for section in result.model.sections] == ["Posts"]


def test_tees_join_and_repeats_specks_and_hidden_layers_are_listed(drawing, imported):
    drawing.layers.add("Grid").off()
    for line in [((0, 0), (6000, 0)), ((3000, 0.5), (3000, 2000)), ((0, 0), (3000, 0)), ((9, 9), (9, 9.1))]:
        drawing.modelspace().add_line(*line)
    drawing.modelspace().add_line((0, 500), (9000, 500), {"layer": "grid"})
    result = imported()
    assert len(result.model.members) == 3
    assert result.left_out == (
        "1 object on the hidden layer 'grid'",
        "1 line shorter than 1 mm",
        "1 line drawn over another",
    )


def test_crossings_are_joined_on_request(drawing, imported):
    drawing.modelspace().add_lwpolyline([(0, 0), (1000, 1000), (1000, 0), (0, 1000)])
    assert "1 crossing of lines left unjoined" in imported().summary
    assert (0.5, 0, 0.5) in points(imported(join=True))


def test_blocks_that_never_end_are_refused_at_once(drawing, imported):
    block = drawing.blocks.new("bay")
    block.add_line((0, 0), (1, 0))
    drawing.modelspace().add_blockref("bay", (0, 0)).grid((30_000, 30_000), (1, 1))
    with pytest.raises(ModelError, match="the limit is 200,000"):
        imported()
    block.add_blockref("bay", (1, 1))
    with pytest.raises(ModelError, match="Block 'bay' holds itself"):
        imported()


def entities_only():
    """A short drawing, so that damage falls on what is read."""
    drawing, stream = ezdxf.new("R12"), io.StringIO()
    drawing.blocks.new("post").add_line((0, 0), (0, 3), {"layer": "Träger"})
    drawing.modelspace().add_blockref("post", (4, 0)).grid((1, 2), (0, 2))
    drawing.modelspace().add_arc((2, 3), 2, 0, 180)
    drawing.modelspace().add_polyline2d([(0, 0), (0, 3), (4, 3)])
    drawing.write(stream)
    return "  0\nSECTION\n  2\nBLOCKS" + stream.getvalue().partition("\nBLOCKS")[2]


SHORT = entities_only()


@pytest.mark.parametrize(("encoding", "newline"), [("utf-8-sig", "\r\n"), ("utf-16", "\n"), ("cp1252", "  \n")])
def test_a_drawing_saved_again_by_a_text_editor(tmp_path, encoding, newline):
    (tmp_path / "a.dxf").write_bytes(SHORT.replace("\n", newline).encode(encoding))
    assert [section.id for section in convert(tmp_path / "a.dxf").model.sections] == ["Träger", "0"]


@pytest.mark.parametrize(
    ("text", "message"),
    [(SHORT[:-200], "cut short"), ("AC1032", "DWG"), ("Dear all\nhello\n", "not a DXF")],
    ids=["cut", "dwg", "letter"],
)
def test_what_is_not_a_whole_drawing(tmp_path, text, message):
    (tmp_path / "a.dxf").write_bytes(text.encode())
    with pytest.raises(ModelError, match=message):
        convert(tmp_path / "a.dxf")


@settings(max_examples=120)
@given(data=damaged(SHORT.encode("cp1252")))
def test_a_damaged_drawing_gives_a_model_or_a_clear_error(tmp_path_factory, data):
    assert_model_or_error(tmp_path_factory.getbasetemp() / "damaged.dxf", data)
