"""Models from other programs' files. Each import says what came in and what was left out."""

import dataclasses
from pathlib import Path

from msgspec.structs import replace

from eigenframe.errors import ModelError
from eigenframe.files.importers.imported import Imported, InputUnits, Options, UnitsNeeded
from eigenframe.files.text import FilePath
from eigenframe.model.validation import validate

__all__ = ["SUFFIXES", "Imported", "UnitsNeeded", "convert"]

SUFFIXES = (".dxf", ".3dd", ".csv", ".tsv", ".txt")


def convert(path: FilePath, units: str | None = None, merge: float | None = None, join: bool = False) -> Imported:
    """Read a file by its suffix. Raises ModelError, with the line or the item and the cause.

    `units` are the file's, such as "kip-in" or "mm". For loose lines, `merge` is the distance in metres within
    which ends become one node, and `join` joins the lines that cross.
    """
    path = Path(path)
    if path.suffix.lower() not in SUFFIXES:
        raise ModelError(f"Cannot import {path}: its name must end in .dxf, .3dd or .csv.")
    options = Options(None if units is None else InputUnits.parse(units), merge, join)
    try:
        imported = _read(path, options)
        model = replace(imported.model, title=imported.model.title or "".join(filter(str.isprintable, path.stem)))
        validate(model)
    except ModelError as error:
        if str(path) not in str(error):
            error.args = (f"{path}: {error}",)
        raise
    return dataclasses.replace(imported, model=model)


def _read(path: Path, options: Options) -> Imported:
    """Each reader is loaded when it is needed: ezdxf is slow to import."""
    if path.suffix.lower() == ".dxf":
        from eigenframe.files.importers.dxf import read
    elif path.suffix.lower() == ".3dd":
        from eigenframe.files.importers.frame3dd import read
    else:
        from eigenframe.files.importers.spreadsheet import read
    return read(path, options)
