import threading

import ezdxf
import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QProgressDialog, QPushButton

from eigenframe.errors import ModelError
from eigenframe_gui import importing
from eigenframe_gui.importing.dialog import ImportDialog


@pytest.fixture
def drawing(tmp_path):
    document = ezdxf.new(units=ezdxf.units.MM)
    document.modelspace().add_lwpolyline([(0, 0), (900, 900), (900, 0), (0, 900)], dxfattribs={"layer": "a&amp b"})
    document.saveas(tmp_path / "cross.dxf")
    return tmp_path / "cross.dxf"


def shown(qtbot, worker, path):
    dialog = ImportDialog(None, worker, path)
    qtbot.addWidget(dialog)
    with qtbot.waitExposed(dialog):
        dialog.show()
    return dialog


def when_shown(owner, kind, act):
    if isinstance(box := QApplication.activeModalWidget(), kind):
        act(box)
    else:
        QTimer.singleShot(10, owner, lambda: when_shown(owner, kind, act))


def test_the_summary_follows_the_options(qtbot, worker, drawing):
    dialog = shown(qtbot, worker, drawing)
    assert "900 × 900 mm" in dialog.summary.toPlainText()
    assert "'a&amp b'" in dialog.summary.toPlainText()
    qtbot.keyClick(dialog.units, Qt.Key.Key_Up)
    qtbot.keyClick(dialog.join, Qt.Key.Key_Space)
    assert "5 nodes and 5 members, 9 × 9 m" in dialog.summary.toPlainText()


def test_an_option_that_leaves_nothing_disables_import(qtbot, worker, drawing):
    dialog = shown(qtbot, worker, drawing)
    qtbot.keyClicks(dialog.merge, "5 m")
    dialog.accept()
    assert dialog.isVisible() and not dialog.accept_button.isEnabled()
    assert "No line is longer than" in dialog.summary.toPlainText()


def test_the_likely_units_of_a_frame3dd_file_are_offered(qtbot, worker, tmp_path):
    (tmp_path / "bar.3dd").write_text(
        "Bar\n2 1 0 0 0 0 2 120 0 0 0\n0\n1 1 1 2 1 1 1 1 1 1 29000 11000 0 0\n0 0 1 1 1 0"
    )
    dialog = shown(qtbot, worker, tmp_path / "bar.3dd")
    assert dialog.units.currentText() == "kip-in"
    assert dialog.imported.model.nodes[1].at == (3.048, 0, 0)


@pytest.mark.parametrize(("answer", "members"), [("accept", 3), ("reject", None)])
def test_import_and_cancel(qtbot, worker, drawing, answer, members):
    when_shown(worker, ImportDialog, lambda dialog: getattr(dialog, answer)())
    model = importing.import_file(None, worker, drawing)
    assert (model and len(model.members)) == members


def test_an_unreadable_file_opens_no_dialog(worker, tmp_path):
    assert importing.can_import(tmp_path / "gone.DXF") and not importing.can_import(tmp_path / "a.eframe")
    with pytest.raises(ModelError, match="Cannot read"):
        importing.import_file(None, worker, tmp_path / "gone.DXF")


def test_a_slow_file_can_be_given_up(qtbot, worker, drawing, monkeypatch):
    release = threading.Event()
    monkeypatch.setattr("eigenframe_gui.importing.dialog.convert", lambda *arguments: release.wait(20))
    when_shown(worker, QProgressDialog, lambda box: box.findChild(QPushButton).click())
    assert importing.import_file(None, worker, drawing) is None
    release.set()
