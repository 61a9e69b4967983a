"""The model as editable tables.

sources     what each table lists, and how its rows go back into the model
grid        a source as a Qt table model
pasting     cells from a spreadsheet as one edit
view        the table widget: keys, clipboard, and the link with the selection
delegate    the editors of its cells
panel       the tabs
"""

from eigenframe_gui.panels.tables.panel import ModelTables

__all__ = ["ModelTables"]
