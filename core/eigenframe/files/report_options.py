"""What a report holds, as chosen in its dialog or on the command line."""

from dataclasses import dataclass
from typing import Literal

from eigenframe.model import UnitSystem

Paper = Literal["A4", "Letter"]


@dataclass(frozen=True, kw_only=True)
class ReportOptions:
    """The governing results and every warning are always included."""

    paper: Paper = "A4"
    units: UnitSystem | None = None  # None takes the project's own
    model: bool = True
    loads: bool = True
    theory: bool = True
    figures: bool = True
    tables: bool = True
    max_rows: int | None = 200  # of a printed table: a longer one keeps its governing rows, and says so
