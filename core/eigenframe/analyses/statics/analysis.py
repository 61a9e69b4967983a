"""The results of linear and second-order analyses."""

from dataclasses import replace

import numpy as np

from eigenframe.analyses import notes
from eigenframe.analyses.results import StaticResult
from eigenframe.analyses.setup.loading import case_factors
from eigenframe.analyses.statics.imperfections import ModeShape
from eigenframe.analyses.statics.second_order import second_order_state
from eigenframe.analyses.statics.state import State
from eigenframe.analyses.workspace import Workspace
from eigenframe.model import Linear, ModeImperfection, SecondOrder
from eigenframe.model.naming import quoted
from eigenframe.monitor import Monitor

_SMALL_ROTATION = 0.1  # radians


def linear(workspace: Workspace, analysis: Linear | SecondOrder, load: str, monitor: Monitor) -> StaticResult:
    state = workspace.linear(workspace.joints(analysis), case_factors(workspace.model, load), monitor)
    joints = state.structure.joints
    first = "First-order theory: equilibrium on the undeformed frame, with no check of stability."
    return _result(state, analysis, load, (first, notes.theory_note(joints, stressed=False)))


def second_order(workspace: Workspace, analysis: SecondOrder, load: str, monitor: Monitor) -> StaticResult:
    joints, imperfection = workspace.joints(analysis), analysis.imperfection
    first = workspace.linear(joints, case_factors(workspace.model, load), monitor)
    remarks, warnings = [notes.theory_note(joints)], []
    if isinstance(imperfection, ModeImperfection):
        shape = ModeShape.of(first, imperfection, monitor.part("", 0.1, 0.6))
        state = second_order_state(first, monitor.part("", 0.6, 1.0), shape, workspace.assurance)
        remarks.append(f"The imperfection is buckling mode {imperfection.mode}, whose factor is {shape.factor:.4g}.")
        if shape.opposes_load:
            warnings.append(
                "The imperfection leans against the load, and so relieves it. Reverse its amplitude's sign."
            )
        if shape.doubt:
            warnings.append(f"The imperfection's mode is not certified: {shape.doubt}.")
    else:
        state = second_order_state(first, monitor.part("", 0.1, 1.0), imperfection, workspace.assurance)
    if imperfection:
        remarks.append("Displacements are measured from the imperfect shape.")
    result = _result(state, analysis, load, tuple(remarks))
    return replace(
        result, warnings=(*result.warnings, *warnings), first_order=linear(workspace, analysis, load, monitor)
    )


def _result(state: State, analysis: Linear | SecondOrder, load: str, remarks: tuple[str, ...]) -> StaticResult:
    structure, equilibrium = state.structure, state.equilibrium()
    frame = structure.joints.frame
    return StaticResult(
        model=frame.model,
        analysis=analysis,
        load=load,
        theory=notes.theory_name(structure.joints),
        notes=remarks + notes.slack_notes(frame, structure.slack, frozen=False),
        warnings=notes.state_warnings(state, equilibrium.residual) + _rotation_warning(state),
        deformation=state.deformation,
        reactions=state.reactions(),
        restraint_forces=state.restraint_forces,
        equilibrium=equilibrium,
        slack=structure.slack,
        iterations=state.iterations,
        _forces=state.forces,
    )


def _rotation_warning(state: State) -> tuple[str, ...]:
    frame, nodes = state.structure.joints.frame, state.deformation.nodes
    ends = nodes[frame.geometry.ends]
    chord = np.linalg.norm(np.cross(ends[:, 1, :3] - ends[:, 0, :3], frame.geometry.axes[:, 0]), axis=1)
    turn = np.maximum(chord / frame.geometry.lengths, np.linalg.norm(ends[:, :, 3:], axis=2).max(axis=1))
    if turn.max() <= _SMALL_ROTATION:
        return ()
    name = quoted(frame.model.members[turn.argmax()].id)
    return (
        f"Member {name} turns by {turn.max():.2g} rad, but this analysis assumes "
        "small rotations. A post-buckling analysis does not.",
    )
