"""Tables of a post-buckling path."""

import numpy as np

from eigenframe.analyses.post_buckling.result import PathResult
from eigenframe.files.tables.table import Column, Table, counter, numbers, used, words
from eigenframe.model import DOFS
from eigenframe.units import Kind, movement_kind

CRITICAL_NAMES = {"limit": "limit point", "bifurcation": "bifurcation"}


def leading_column(result: PathResult) -> Column:
    node, dof = result.leading
    values = result.displacements[:, result.points[0].deformation.geometry.node_index[node], DOFS.index(dof)]
    return numbers(f"{dof} at node {node}", movement_kind(dof), values, 1e-9 * float(np.abs(values).max()))


def _events(result: PathResult) -> list[str]:
    events: list[list[str]] = [[] for _ in result.points]
    for critical in result.critical_points:
        repeated = f" ({critical.multiplicity} modes)" if critical.multiplicity > 1 else ""
        events[critical.point].append(CRITICAL_NAMES[critical.kind] + repeated)
    if result.first_yield:
        events[result.first_yield.point].append("first past fy")
    return [", ".join(event) for event in events]


def path_table(result: PathResult) -> Table:
    points = result.points
    columns = [
        counter("Step", np.arange(len(points))),
        numbers("Factor", Kind.NUMBER, result.factors, lead_digits=5),
        leading_column(result),
        *used(
            numbers("Largest |σ|", Kind.STRESS, [point.stress for point in points]),
            words("In member", (point.stress_member or "" for point in points)),
        ),
        words("State", ("stable" if point.stable else "unstable" for point in points)),
        *used(words("Event", _events(result))),
    ]
    return Table("Equilibrium path", columns, sampled=True)


def critical_point_table(result: PathResult) -> Table:
    """The steps at which something happens."""
    table = path_table(result).taking(np.flatnonzero([bool(event) for event in _events(result)]))
    return Table("Critical points and first yield" if result.first_yield else "Critical points", table.columns)
