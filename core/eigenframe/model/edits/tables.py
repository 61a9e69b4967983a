"""Adding, changing, renaming and removing rows. `table` is the name of a model's field, such as "sections"."""

from collections.abc import Iterable, Mapping
from typing import Any

from msgspec.structs import replace

from eigenframe.errors import ModelError
from eigenframe.model.edits.base import Ids, chosen, dropped, rewrite_attached, taken_ids
from eigenframe.model.naming import quoted
from eigenframe.model.project import Model
from eigenframe.model.requests import Analysis, Buckling, Modal, PostBuckling

_KEYS = {"supports": "node", "masses": "node", "restraints": "member"}
Names = Mapping[str, str]  # old id to new; an empty new id drops the reference


def put(model: Model, table: str, rows: Iterable[Any]) -> Model:
    """Each row replaces the one with its id (a support or a mass: on its node), or else goes last."""
    key = _KEYS.get(table, "id")
    merged = {getattr(row, key): row for row in (*getattr(model, table), *rows)}
    return replace(model, **{table: tuple(merged.values())})


def set_fields(model: Model, table: str, ids: Ids, **fields: Any) -> Model:
    """Give the rows these values. Supports and masses are picked by node, restraints by member."""
    key = _KEYS.get(table, "id")
    wanted = chosen(model, table, ids) if key == "id" else set(ids)
    rows = (replace(row, **fields) if getattr(row, key) in wanted else row for row in getattr(model, table))
    return replace(model, **{table: tuple(rows)})


def rename(model: Model, table: str, old: str, new: str) -> Model:
    """Change an id and every reference to it."""
    if not new.strip():
        raise ModelError("A name cannot be empty.")
    if new != old and new in taken_ids(model, table):
        raise ModelError(f"The name {quoted(new)} is already in use.")
    return repoint(set_fields(model, table, [old], id=new), table, {old: new})


def delete(model: Model, nodes: Ids = (), members: Ids = ()) -> Model:
    """Delete members and nodes, with all that hangs on them. A node takes its members with it.

    A node that loses its last member goes too, unless it carries a support, a mass or a load.
    """
    nodes, members = chosen(model, "nodes", nodes), chosen(model, "members", members)
    lost = [m for m in model.members if m.id in members or not nodes.isdisjoint(m.nodes)]
    model = remove(model, "members", [m.id for m in lost])
    bare = {node for m in lost for node in m.nodes}.difference(node for m in model.members for node in m.nodes)
    if bare:
        attached = (*model.supports, *model.masses, *(load for case in model.load_cases for load in case.loads))
        bare.difference_update(getattr(item, "node", None) for item in attached)
    return remove(model, "nodes", nodes | bare)


def remove(model: Model, table: str, ids: Ids) -> Model:
    """Remove rows and the references to them. Members that lose their section or material are left unfinished."""
    key = _KEYS.get(table, "id")
    gone = chosen(model, table, ids) if key == "id" else set(ids)
    if not gone:
        return model
    if table == "nodes":
        model = remove(model, "members", [m.id for m in model.members if not gone.isdisjoint(m.nodes)])
    model = replace(model, **{table: tuple(row for row in getattr(model, table) if getattr(row, key) not in gone)})
    return repoint(model, table, dict.fromkeys(gone, ""))


def repoint(model: Model, table: str, names: Names) -> Model:
    """Change the references to a table's rows, and not the rows themselves."""
    if table == "nodes":
        return _repoint_nodes(model, names)
    if table == "members":
        return rewrite_attached(model, (), dropped, names, lambda item: _moved(item, "member", names))
    if table in ("sections", "materials"):
        return _repoint_library(model, table, names)
    if table in ("load_cases", "combinations"):
        return replace(
            model,
            combinations=tuple(replace(c, factors=_renamed(c.factors, names)) for c in model.combinations),
            analyses=tuple(_repoint_loads(analysis, names) for analysis in model.analyses),
        )
    return model


def _moved(item: Any, key: str, names: Names) -> list[Any]:
    new = names[getattr(item, key)]
    return [replace(item, **{key: new})] if new else []


def _repoint_nodes(model: Model, names: Names) -> Model:
    members = tuple(
        replace(m, nodes=tuple(names.get(node, node) for node in m.nodes))
        if m.nodes[0] in names or m.nodes[1] in names
        else m
        for m in model.members
    )
    analyses = tuple(
        replace(a, until=next(iter(_moved(a.until, "node", names)), None))
        if isinstance(a, PostBuckling) and a.until and a.until.node in names
        else a
        for a in model.analyses
    )
    model = replace(model, members=members, analyses=analyses)
    return rewrite_attached(model, names, lambda item: _moved(item, "node", names), (), dropped)


def _repoint_library(model: Model, table: str, names: Names) -> Model:
    members = list(model.members)
    for field in ("material",) if table == "materials" else ("section", "end_section"):
        empty = None if field == "end_section" else ""
        for i, member in enumerate(members):
            if (old := getattr(member, field)) in names:
                members[i] = replace(member, **{field: names[old] or empty})
    return replace(model, members=tuple(members))


def _renamed(factors: Mapping[str, float], names: Names) -> dict[str, float]:
    return {new: factor for old, factor in factors.items() if (new := names.get(old, old))}


def _repoint_loads(analysis: Analysis, names: Names) -> Analysis:
    def follow(ids: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(_renamed(dict.fromkeys(ids, 1.0), names))

    if isinstance(analysis, Buckling):
        analysis = replace(analysis, held=follow(analysis.held))
    if isinstance(analysis, Modal):
        analysis = replace(analysis, mass_from=_renamed(analysis.mass_from, names))
    return replace(analysis, loads=follow(analysis.loads))
