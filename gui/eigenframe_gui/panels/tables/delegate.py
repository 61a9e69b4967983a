"""The editors of cells, and the mark on a bad one."""

from typing import Any

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QComboBox,
    QCompleter,
    QLineEdit,
    QStyle,
    QStyledItemDelegate,
    QWidget,
)

from eigenframe_gui.panels.attributes.values import Choice
from eigenframe_gui.panels.tables.grid import Index


class CellDelegate(QStyledItemDelegate):
    """Every editor holds text, which the grid parses."""

    def initStyleOption(self, option: Any, index: Index) -> None:
        super().initStyleOption(option, index)
        if option.backgroundBrush.style() != Qt.BrushStyle.NoBrush:  # a bad entry's mark shows through the selection
            option.state &= ~QStyle.StateFlag.State_Selected

    def createEditor(self, parent: QWidget, option: Any, index: Index) -> QWidget:
        grid: Any = index.model()
        values = grid.columns[index.column()].values
        labels = [label for _, label in values.options(grid.document.model)]
        if isinstance(values, Choice):
            box = QComboBox(parent)
            box.addItems(labels)
            box.activated.connect(lambda: self._finish(box))
            QTimer.singleShot(0, box, lambda: _drop_down(box))
            return box
        editor = QLineEdit(parent)
        if labels:
            completer = QCompleter(labels, editor)
            completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
            completer.setCompletionMode(QCompleter.CompletionMode.InlineCompletion)
            editor.setCompleter(completer)
        return editor

    def setEditorData(self, editor: Any, index: Index) -> None:
        text = index.data(Qt.ItemDataRole.EditRole)
        if isinstance(editor, QComboBox):
            editor.setCurrentIndex(editor.findText(text))
        else:
            editor.setText(text)

    def setModelData(self, editor: Any, model: Any, index: Index) -> None:
        model.setData(index, editor.currentText() if isinstance(editor, QComboBox) else editor.text())

    def _finish(self, editor: QWidget) -> None:
        self.commitData.emit(editor)
        self.closeEditor.emit(editor, QAbstractItemDelegate.EndEditHint.NoHint)


def _drop_down(box: QComboBox) -> None:
    """Waits for the end of a double click, whose release would close the list again."""
    if QGuiApplication.mouseButtons() == Qt.MouseButton.NoButton:
        box.showPopup()
    else:
        QTimer.singleShot(20, box, lambda: _drop_down(box))
