import pytest
from hypothesis import given, settings

from eigenframe.errors import ModelError
from eigenframe.files.importers import convert
from support.editing import assert_model_or_error, damaged

NODES = "id,x,y,z\nA,0,0,0\nB,0,0,4.25\nC,-6.5,0,4.25\n"
MEMBERS = "id,start,end,section,material\n1,A,B,HEB 200,S235\n2,B,C,Träger,S235\n"
PLAIN = NODES + MEMBERS

SAME_FRAME = {
    "plain": PLAIN.encode(),
    "continental": PLAIN.replace(",", ";").replace(".", ",").encode("cp1252"),
    "unicode text": PLAIN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "titles and blank rows": f"Hall 3,,,\n\n{NODES},,,\nMembers,,,\n{MEMBERS}Total,2\n".encode("utf-8-sig"),
    "other headings": (
        "Node No.;X [mm];Y [mm]\nA;0;0\nB;0;4250\nC;(6500);4250\n"
        "Element;Node I;Node J;Profile;GRADE\n1.0;a;b;HEB 200;S235\n2.0;b;c;Träger;S235\n"
    ).encode(),
    "a row of units": f"node,x,z\n,cm,cm\nA,0,0\nB,0,425\nC,-650,425\n{MEMBERS}".encode(),
    "side by side": (
        "id,x,z,,id,from,to,section,material\nA,0,0,,1,A,B,HEB 200,S235\n"
        "B,0,4.25,,2,B,C,Träger,S235\nC,-6.5,4.25,,,,,,\n"
    ).encode(),
    "by coordinates": (
        "id,x1,z1,x2,z2,section,material\n1,0,0,0,4.25,HEB 200,S235\n2,0,4.25,-6.5,4.25,Träger,S235\n"
    ).encode(),
}


@pytest.fixture
def imported(tmp_path):
    def read(data, name="frame.csv", units=None):
        (tmp_path / name).write_bytes(data.encode() if isinstance(data, str) else data)
        return convert(tmp_path / name, units)

    return read


@pytest.mark.parametrize("form", SAME_FRAME)
def test_the_forms_that_spreadsheets_save(imported, form):
    model = imported(SAME_FRAME[form]).model
    points = {node.id: node.at for node in model.nodes}
    assert [(m.id, m.section, *map(points.get, m.nodes)) for m in model.members] == [
        ("1", "HEB 200", (0, 0, 0), (0, 0, 4.25)),
        ("2", "Träger", (0, 0, 4.25), (-6.5, 0, 4.25)),
    ]
    assert (model.dimension, model.materials[0].fy, model.sections[0].shape.h) == (2, 235e6, 0.2)


def test_two_files_named_alike(imported):
    with pytest.raises(ModelError, match="members but no nodes"):
        imported(MEMBERS, "hall-Members.csv")
    result = imported(NODES, "hall-Nodes.csv", units="ft")
    assert len(result.model.members) == 2
    assert result.model.nodes[1].at[2] == pytest.approx(4.25 * 0.3048)
    assert "hall-Members.csv was read too" in result.summary


def test_what_is_not_understood_is_listed(imported):
    result = imported(NODES + "id,start,end,material,kind,roll,cost\n1,A,B,cheese,Truss,90,12\n")
    member = result.model.members[0]
    assert (member.material, member.section, member.kind, member.roll_deg) == ("", "", "truss", 90)
    assert result.left_out == ("The column 'cost'",)
    assert "material 'cheese'" in result.summary


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PLAIN.replace("-6.5", "n/a"), "On line 4, column x: 'n/a' is not a number"),
        (PLAIN.replace("-6.5", ""), "On line 4, column x: the cell is empty"),
        (PLAIN.replace("4.25", "4,25"), "On line 3: more cells than there are headings"),
        (PLAIN.replace("B,C", "B,Q"), "On line 7: there is no node 'Q'"),
        ("id;x;z\nA;1,500;0\n", "'1,500' is ambiguous"),
        ("1,0,0,0\n2,0,0,4\n", "needs a row of headings"),
    ],
)
def test_a_bad_table(imported, text, message):
    with pytest.raises(ModelError, match=message):
        imported(text)


@settings(max_examples=100)
@given(data=damaged(PLAIN.encode()) | damaged(SAME_FRAME["by coordinates"]))
def test_a_damaged_table_gives_a_model_or_a_clear_error(tmp_path_factory, data):
    assert_model_or_error(tmp_path_factory.getbasetemp() / "damaged.csv", data)
