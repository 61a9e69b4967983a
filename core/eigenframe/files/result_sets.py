"""Naming and grouping results, in the same way for every output."""

from collections.abc import Iterable, Sequence
from datetime import date
from itertools import groupby

import numpy as np

from eigenframe.analyses.post_buckling.result import PathResult
from eigenframe.analyses.results import Envelope, Failure, Result, StaticResult
from eigenframe.arrays import Ints
from eigenframe.model import Analysis, Model, UnitSystem
from eigenframe.version import __version__

_TYPE_NAMES = {
    "linear": "First-order analysis",
    "second_order": "Second-order analysis",
    "buckling": "Buckling analysis",
    "modal": "Vibration analysis",
    "post_buckling": "Post-buckling analysis",
}


def title_block(model: Model, units: UnitSystem) -> list[tuple[str, str]]:
    return [
        ("Project", model.title or "Untitled"),
        ("Author", model.author),
        ("Date", date.today().isoformat()),
        ("Program", f"Eigenframe {__version__}"),
        ("Units", units.replace("-", ", ")),
    ]


def analysis_type(analysis: Analysis) -> str:
    """As it stands in the file."""
    return str(analysis.__struct_config__.tag)


def analysis_title(analysis: Analysis) -> str:
    return f"{_TYPE_NAMES[analysis_type(analysis)]} “{analysis.id}”"


def result_title(result: Result) -> str:
    return f"{analysis_title(result.analysis)}, {load_title(result)}"


def load_title(result: Result) -> str:
    return "unloaded" if result.load is None else f"load “{result.load}”"


def failure_message(result: Result) -> str | None:
    """Why the analysis did not give what was asked of it; None where it did."""
    if isinstance(result, Failure) or (isinstance(result, PathResult) and result.failed):
        return result.message
    return None


def by_analysis(results: Iterable[Result]) -> list[list[Result]]:
    return [list(group) for _, group in groupby(results, key=lambda result: result.analysis.id)]


def envelope_of(group: Sequence[Result]) -> Envelope | None:
    """Over the loads of one static analysis; None where fewer than two were solved."""
    solved = [result for result in group if isinstance(result, StaticResult)]
    return Envelope.of(solved) if len(solved) > 1 else None


def envelope_gaps(group: Sequence[Result]) -> list[str]:
    return [f"Load “{r.load}” has no result and is left out of the envelope." for r in group if isinstance(r, Failure)]


def supported_nodes(model: Model) -> tuple[list[str], Ints]:
    """The ids and the rows of the nodes that have a support."""
    held = {support.node for support in model.supports}
    rows = [i for i, node in enumerate(model.nodes) if node.id in held]
    return [model.nodes[i].id for i in rows], np.array(rows, np.intp)
