import gc
import threading

from PySide6.QtCore import QObject

from eigenframe.errors import AnalysisError


def test_callbacks_run_on_the_gui_thread_in_order(qtbot, worker):
    seen = []

    def work(monitor):
        monitor.report("half", 0.5)
        monitor.on_partial(1)
        monitor.on_partial(2)
        return threading.current_thread()

    def note(value):
        seen.append((value, threading.current_thread()))

    with qtbot.waitSignal(worker.progress) as progress:
        worker.start(work, note, on_partial=note, title="Work")
    qtbot.waitUntil(lambda: len(seen) == 3)
    main = threading.main_thread()
    assert progress.args == ["half", 0.5]
    assert seen[:2] == [(1, main), (2, main)]
    assert seen[2][0] is not main and seen[2][1] is main
    assert not worker.busy


def test_cancel_frees_the_window_before_the_thread_ends(worker):
    release, seen = threading.Event(), []
    worker.start(lambda monitor: release.wait(), seen.append, title="Work", on_cancelled=lambda: seen.append("stop"))
    assert worker.busy
    worker.cancel()
    assert not worker.busy
    assert not worker.shut_down()
    release.set()
    assert worker.shut_down(10)
    assert seen == ["stop"]


def test_a_refusal_is_reported_and_a_defect_is_raised(qtbot, worker):
    def refuse(monitor):
        raise AnalysisError("No answer.")

    with qtbot.waitSignal(worker.failed) as failure:
        worker.start(refuse, print, title="Work")
    assert failure.args == ["Work", "No answer."]
    with qtbot.captureExceptions() as raised:
        worker.start(lambda monitor: 1 / 0, print, title="Work")
        qtbot.waitUntil(lambda: bool(raised))
    assert raised[0][0] is ZeroDivisionError
    assert not worker.busy


def test_qt_objects_are_never_collected_on_the_worker(qtbot, worker):
    collected_on, go, done = [], threading.Event(), []

    class Cycle(QObject):
        def __del__(self):
            collected_on.append(threading.current_thread())

    def allocate(monitor):
        go.wait()
        return len([[] for _ in range(100_000)])

    worker.start(allocate, done.append)
    garbage = Cycle()
    garbage.itself = garbage
    del garbage
    go.set()
    qtbot.waitUntil(lambda: bool(done))
    gc.collect()
    assert collected_on == [threading.main_thread()]
    assert gc.isenabled()
