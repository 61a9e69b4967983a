"""Cells from a spreadsheet as one edit: all of them, or none and a message that names the first bad one."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from eigenframe.entry import decimal_mark
from eigenframe.errors import ModelError
from eigenframe.files.text import numbered_rows
from eigenframe.model.naming import counted, listed, quoted
from eigenframe_gui.panels.attributes.base import Attribute
from eigenframe_gui.panels.attributes.values import Number
from eigenframe_gui.panels.tables.grid import Grid

COPY_DIGITS = 12
_PLAIN_NUMBER = re.compile(r"[-+−]?(\d[\d.,\s]*|[.,]\d+)([eE][-+]?\d+)?")
_HEADING = re.compile(r"(.*?)(?:\s*[(\[]([^)\]]*)[)\]]|[\s_/]+(mm|cm|m|in|ft|N|kN|kip|kg|deg))?", re.DOTALL)
_TITLE_LINES = 10  # that may stand above the headings

Line = tuple[int, list[str]]  # its number in the paste, and its cells


class Column(NamedTuple):
    attribute: Attribute
    unit: str = ""  # from its heading


def paste(grid: Grid, text: str, top: int, left: int) -> str:
    """Paste at a cell, and say what was done.

    Headings, where there are any, choose the columns. Rows with an id go to the row of that id, or else are added.
    """
    lines = [(number, [_unquoted(cell) for cell in cells]) for number, cells in numbered_rows(text)]
    start = next((i for i, (_, cells) in enumerate(lines[:_TITLE_LINES]) if _is_heading(grid, cells, left)), None)
    if start is None:
        columns: list[Column | None] = [Column(attribute) for attribute in grid.columns[left:]]
    else:
        if stray := next((line for line in lines[:start] if any(map(_PLAIN_NUMBER.fullmatch, line[1]))), None):
            raise ModelError(f"Line {stray[0]} holds numbers, but stands above the headings.")
        columns, lines = _with_units(_headed(grid, lines[start][1]), lines[start + 1 :])
    if not lines:
        raise ModelError("The clipboard holds no rows of cells.")
    before, cases = len(grid.rows), {case.id for case in grid.document.model.load_cases}
    rows = _merged(grid, columns, lines, top)
    grid.store(f"Paste {grid.source.title.lower()}", rows)
    made = [case.id for case in grid.document.model.load_cases if case.id not in cases]
    notes = [f"Pasted {counted(len(lines), 'row')}, {len(rows) - before:,} of them new."]
    notes += [f"Left out {counted(start, 'line')} above the headings."] if start else []
    notes += [f"Made load case {listed(made)}."] if made and grid.source.selects else []
    width = max(len(cells) for _, cells in lines)
    notes += [f"{c.attribute.title} is worked out, not pasted." for c in columns[:width] if c and not c.attribute.put]
    return " ".join(notes)


def _unquoted(cell: str) -> str:
    """Without the apostrophe that keeps a spreadsheet from reading it as a formula."""
    return cell[1:] if cell.startswith(("'=", "'+", "'-", "'@")) else cell


def _key(words: str) -> str:
    return re.sub(r"[\W_]", "", words.lower()) or words


def _column(grid: Grid, heading: str) -> Column | None:
    attributes = grid.source.attributes(grid.document.model)
    match: Any = _HEADING.fullmatch(heading[:300])
    for words, unit in ((heading, ""), (match[1], match[2] or match[3] or "")):
        exact = (a for a in attributes if a.title == words)
        alike = (a for a in attributes if _key(words) in map(_key, (a.title, a.name, *a.aliases)))
        if attribute := next(exact, None) or next(alike, None):
            return Column(attribute, unit.strip(" -"))
    return None


def _is_heading(grid: Grid, cells: list[str], left: int) -> bool:
    filled = [cell for cell in cells if cell]
    if len(filled) == 1 and filled[0] in dict(grid.columns[left].values.options(grid.document.model)):
        return False
    known = [cell for cell in filled if _column(grid, cell)]
    if any(_PLAIN_NUMBER.fullmatch(cell) for cell in filled if cell not in known):
        return False
    return 2 * len(known) >= len(filled) and not all(map(_PLAIN_NUMBER.fullmatch, known))


def _headed(grid: Grid, headings: list[str]) -> list[Column | None]:
    columns = [_column(grid, heading) if heading else None for heading in headings]
    names = [column and column.attribute.name for column in columns]
    for heading, name in zip(headings, names, strict=True):
        if heading and not name:
            titles = listed([attribute.title for attribute in grid.columns], 8)
            raise ModelError(f"There is no column {quoted(heading)}. The columns are {titles}.")
        if name and names.count(name) > 1:
            raise ModelError(f"Two columns mean the same as {quoted(heading)}.")
    return columns


def _with_units(columns: list[Column | None], lines: list[Line]) -> tuple[list[Column | None], list[Line]]:
    """Takes a row of units from under the headings, if there is one."""
    cells = [cell.strip("()[]- ") for cell in lines[0][1]] if lines else []
    pairs = [(column, cell) for column, cell in zip(columns, cells, strict=False) if column and cell]
    if not pairs or any(type(c.attribute.values) is not Number or cell[0].isdigit() for c, cell in pairs):
        return columns, lines
    units = {column.attribute.name: cell for column, cell in pairs}
    return [c and Column(c.attribute, units.get(c.attribute.name, c.unit)) for c in columns], lines[1:]


def _merged(grid: Grid, columns: Sequence[Column | None], lines: list[Line], top: int) -> list[Any]:
    document, source = grid.document, grid.source
    order = {attribute.name: i for i, attribute in enumerate(source.attributes(document.model))}
    used = sorted(((i, c) for i, c in enumerate(columns) if c), key=lambda pair: order[pair[1].attribute.name])
    width = max(len(cells) for _, cells in lines)
    used = [(i, column) for i, column in used if i < width]
    numeric = [i for i, column in used if isinstance(column.attribute.values, Number)]
    decimal = decimal_mark(cells[i] for _, cells in lines for i in numeric if i < len(cells))
    key = next((i for i, column in used if source.keyed and column.attribute.name == grid.columns[0].name), None)
    rows, seen = list(grid.rows), set()
    places = {grid.text(row, grid.columns[0]): place for place, row in enumerate(rows)} if key is not None else {}
    lacking, taken = grid.lacking(column.attribute.name for _, column in used), {i for i, _ in used}
    for offset, (number, cells) in enumerate(lines):
        cells = cells + [""] * (width - len(cells))
        if spare := next((cell for i, cell in enumerate(cells) if cell and i not in taken), None):
            raise ModelError(f"Line {number}: there is no column for {quoted(spare)}.")
        if key is not None and cells[key] in seen:
            raise ModelError(f"Line {number}: {quoted(cells[key])} comes twice.")
        seen.update([cells[key]] if key is not None and cells[key] else [])
        place = top + offset if key is None else places.get(cells[key], len(rows))
        if place >= len(rows):
            if lacking:
                raise ModelError(f"Line {number}: a new {source.noun} also needs: {', '.join(lacking)}.")
            rows.append(source.new_row(document))
        for i, column in used:
            try:
                rows[place] = _put(grid, rows[place], column, cells[i], decimal, old=place < len(grid.rows))
            except ModelError as error:
                raise ModelError(f"Line {number}, column {column.attribute.title}: {error}") from None
    return rows


def _put(grid: Grid, row: Any, column: Column, text: str, decimal: str | None, old: bool) -> Any:
    attribute = column.attribute
    if column.unit and isinstance(attribute.values, Number) and _PLAIN_NUMBER.fullmatch(text):
        text = f"{text} {column.unit}"
    new = grid.changed(row, attribute, text, decimal)
    unchanged = old and grid.text(new, attribute, COPY_DIGITS) == grid.text(row, attribute, COPY_DIGITS)
    return row if unchanged else new  # so that a copy pasted back rounds nothing
