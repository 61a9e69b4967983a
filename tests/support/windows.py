"""Opens and closes the main window for a test."""

from eigenframe_gui.settings import settings
from eigenframe_gui.window import MainWindow


def show_window(qtbot, project=True):
    """At 1366 × 768, with live stability off so that nothing is solved unasked."""
    settings().setValue("live_stability", False)
    window = MainWindow()
    window.showNormal()
    window.resize(1366, 768)
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    if project:
        window.new_project(2)
    return window


def close_window(window):
    window.document.undo_stack.setClean()
    window.close()
    assert window.worker.shut_down(20)
    window.deleteLater()
