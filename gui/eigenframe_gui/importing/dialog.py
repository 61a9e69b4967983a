"""The import's options, beside a picture and a summary that follow them."""

from functools import partial
from html import escape
from pathlib import Path

from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QTextBrowser,
    QVBoxLayout,
    QWidget,
)

from eigenframe.errors import ModelError
from eigenframe.files.importers import Imported, UnitsNeeded, convert
from eigenframe.monitor import Cancelled
from eigenframe.units import Kind, Units
from eigenframe_gui import messages
from eigenframe_gui.fields import QuantityField, commit_all, not_negative
from eigenframe_gui.importing.sketch import Sketch
from eigenframe_gui.waiting import wait_for
from eigenframe_gui.worker import Worker

_LENGTHS = ("m", "cm", "mm", "ft", "in")
_SYSTEMS = ("N-m", "kN-m", "N-mm", "kN-mm", "kN-cm", "kip-in", "kip-ft", "lb-in", "lb-ft")


class ImportDialog(QDialog):
    """Raises ModelError, before anything is shown, for a file that cannot be read at all; or Cancelled."""

    def __init__(self, parent: QWidget | None, worker: Worker, path: Path) -> None:
        first, needs_units = wait_for(parent, worker, f"Reading {path.name}…", partial(_first_reading, path))
        super().__init__(parent)
        self.setWindowTitle(f"Import {path.name}")
        self._worker, self._path, self._units_chosen = worker, path, needs_units
        self.imported: Imported | None = None
        self.units = QComboBox()
        self.units.addItems(list(dict.fromkeys([*(_SYSTEMS if needs_units else _LENGTHS), first.units])))
        self.units.setCurrentText(first.units)
        self.merge = QuantityField(
            Kind.DIMENSION, Units(first.model.units), optional=True, placeholder="automatic", check=not_negative
        )
        self.join = QCheckBox("Join lines that cross")
        self.sketch, self.summary = Sketch(), QTextBrowser()
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.accept_button = self.buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole)
        self._lay_out(needs_units, first.of_lines)
        self._connect()
        self._show(first)

    def _lay_out(self, guessed: bool, of_lines: bool) -> None:
        form = QFormLayout()
        form.addRow("Units of the file", self.units)
        if guessed:
            hint = "The file does not give its units. These are a guess from its modulus: check the size and E."
            form.addRow(messages.label(hint, "warning", wrap=True))
        if of_lines:
            form.addRow("Merge ends within", self.merge)
            form.addRow(self.join)
        left, columns, whole = QVBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        left.addLayout(form)
        left.addWidget(self.sketch, 1)
        columns.addLayout(left, 4)
        columns.addWidget(self.summary, 5)
        columns.setSpacing(12)
        whole.addLayout(columns)
        whole.addWidget(self.buttons)
        self.accept_button.setProperty("role", "primary")
        self.accept_button.setDefault(True)
        self.resize(820, 460)

    def _connect(self) -> None:
        self.units.currentIndexChanged.connect(self._choose_units)
        self.merge.committed.connect(self._read)
        self.join.toggled.connect(self._read)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)

    def accept(self) -> None:
        if commit_all(self) and self.imported:
            super().accept()

    def _choose_units(self) -> None:
        self._units_chosen = True
        self._read()

    def _read(self) -> None:
        units = self.units.currentText() if self._units_chosen else None
        read = partial(convert, self._path, units, self.merge.value(), self.join.isChecked())
        try:
            self._show(wait_for(self, self._worker, f"Reading {self._path.name}…", read))
        except Cancelled:
            self._show(None)
            self.summary.setPlainText("Cancelled. Change an option to read the file again.")
        except ModelError as error:
            self._show(None)
            self.summary.setPlainText(str(error))

    def _show(self, imported: Imported | None) -> None:
        self.imported = imported
        self.accept_button.setEnabled(imported is not None)
        self.sketch.show_model(imported.model if imported else None)
        if imported:
            self.summary.setHtml("".join(_list(heading, lines) for heading, lines in imported.lists))


def _list(heading: str, lines: tuple[str, ...]) -> str:
    items = "".join(f"<li>{escape(line)}</li>" for line in lines)
    style = "margin-top:2px; margin-bottom:10px; margin-left:18px; -qt-list-indent:0"
    return f'<b>{heading}</b><ul style="{style}">{items}</ul>'


def _first_reading(path: Path) -> tuple[Imported, bool]:
    try:
        return convert(path, None), False
    except UnitsNeeded as needed:
        return convert(path, needed.likely), True
