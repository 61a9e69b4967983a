"""Equilibrium on the deflected shape, with the axial forces iterated to convergence."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from eigenframe.analyses.buckling import Stability
from eigenframe.analyses.imperfections import ModeShape, sway_forces
from eigenframe.analyses.linear import refined
from eigenframe.analyses.mechanism import Refusal
from eigenframe.analyses.mesh import MeshPlan
from eigenframe.analyses.prestress import Prestress
from eigenframe.analyses.slack import settle
from eigenframe.analyses.state import STATIC_TOLERANCE, Applied, State
from eigenframe.analyses.structure import Structure, plain_members
from eigenframe.analyses.waves import Dispersion
from eigenframe.arrays import Bools, Floats, Ints
from eigenframe.elements.forms import Form
from eigenframe.model import SwayImperfection
from eigenframe.monitor import Monitor
from eigenframe.solvers.condensation import Condensed
from eigenframe.solvers.factorisation import Singular

_ITERATIONS = 100
_RETREATS = 3  # half steps back, where an iteration overshoots into instability
_MOST_WAVES = 150.0  # no stable member comes near this kL
_FACTORISE_FREELY = 3000  # unknowns

Imperfect = Callable[[Structure, Prestress], list[Floats]]


class _Unstable(Exception):
    """The stiffness under the current axial forces is not positive definite."""


def second_order_state(
    linear: State, monitor: Monitor, imperfection: SwayImperfection | ModeShape | None = None
) -> State:
    """The result's `loads` hold the converged prestress."""
    frame = linear.structure.joints.frame
    try:
        return settle(frame, lambda slack: _with_slack(linear, slack, imperfection, monitor), linear.structure.slack)
    except _Unstable:
        raise past_critical(Stability.of(linear).first_factor(monitor)) from None


def past_critical(factor: float) -> Refusal:
    if factor <= 1 + 1e-6:
        message = f"The load is past the critical one: the frame buckles at {factor:.4g} times this load."
    else:
        message = (
            "The frame has no stable equilibrium under this load: as it deflects, its forces grow until it buckles. "
            + (f"From first-order forces the critical factor is {factor:.4g}. " * bool(np.isfinite(factor)))
            + "A post-buckling analysis finds the largest load."
        )
    return Refusal("past_critical", message, critical_factor=factor if np.isfinite(factor) else None)


def _with_slack(
    linear: State, slack: Bools, imperfection: SwayImperfection | ModeShape | None, monitor: Monitor
) -> State:
    prestress = linear.prestress(twisting=False)
    prestress = prestress.with_axial(prestress.axial * ~slack)
    sway = imperfection if isinstance(imperfection, SwayImperfection) else None
    forces: Imperfect | None = None if sway is None else lambda structure, p: sway_forces(structure, p, sway)
    if linear.structure.joints.twisting:
        # Moments and shears come from the flexural solution and are then kept. Those that twist adds to them would
        # bring in only some of the terms of the next order.
        prestress = _on_own_mesh(linear, slack, prestress, forces, monitor).prestress(twisting=True)
    if isinstance(imperfection, ModeShape):
        structure = Structure(linear.structure.joints, imperfection.mesh, slack)
        return _iterate(Applied(structure, prestress.loading), prestress, imperfection.forces, monitor)
    return _on_own_mesh(linear, slack, prestress, forces, monitor)


def _on_own_mesh(linear: State, slack: Bools, first: Prestress, imperfect: Imperfect | None, monitor: Monitor) -> State:
    joints, loading = linear.structure.joints, first.loading
    loaded = loading.on_members
    plan = MeshPlan(
        joints, [loading], tolerance=STATIC_TOLERANCE, uneven=first.varies, loaded=loaded, twisted=first.twisting
    )
    exact = plain_members(joints) & ~loaded & (not first.twisting)
    prestress = first

    def solve(level: Ints) -> State:
        nonlocal prestress
        waves = _dispersion(linear.structure, prestress).waves().limited(_MOST_WAVES, margin=1.1)
        for _ in range(4):
            mesh = plan.mesh(waves, level)
            state = _iterate(Applied(Structure(joints, mesh, slack, exact), loading), prestress, imperfect, monitor)
            prestress = state.loads[0][1]
            needed = _dispersion(state.structure, prestress).waves().limited(_MOST_WAVES)
            if not (plan.lacking(waves, needed, level) & ~exact).any():
                break
            waves = needed.limited(_MOST_WAVES, margin=1.1)
        return state

    return refined(plan, solve)


def _dispersion(structure: Structure, prestress: Prestress) -> Dispersion:
    dispersion = Dispersion(structure.joints, prestress)
    if dispersion.limit().factor <= 0:
        raise _Unstable
    return dispersion


def _iterate(applied: Applied, prestress: Prestress, imperfect: Imperfect | None, monitor: Monitor) -> State:
    passes = _Passes(applied, imperfect)
    tried: list[tuple[Floats, Floats]] = []
    change, retreats = 1.0, 0
    for iteration in range(1, _ITERATIONS + 1):
        monitor.report(f"second-order iteration {iteration}", 1 - 1 / (1 + iteration / 3))
        try:
            state = passes.solve(prestress, accuracy=float(np.clip(1e-2 * change, 1e-11, 1e-3)))
        except _Unstable:
            if not tried or (retreats := retreats + 1) > _RETREATS:
                raise
            prestress = prestress.with_axial((prestress.axial + tried[-1][0] - tried[-1][1]) / 2)
            continue
        step, largest = state.axial - prestress.axial, max(np.abs(state.axial).max(), state.noise.max(), 1e-300)
        change = np.maximum(np.abs(step) - state.noise, 0).max() / largest
        if change <= 1e-9:
            return replace(passes.proven(), iterations=iteration)
        tried = [*tried[-3:], (state.axial, step)]
        prestress = prestress.with_axial(_extrapolated(tried) if iteration > 3 else state.axial)
    passes.proven()
    raise Refusal(
        "not_converged",
        f"The axial forces did not converge in {_ITERATIONS} iterations: the load is at or near the frame's limit. "
        "A post-buckling analysis finds the largest load.",
    )


class _Passes:
    """One factorisation preconditions every pass for as long as it serves; a last one proves the state stable."""

    def __init__(self, applied: Applied, imperfect: Imperfect | None) -> None:
        self._applied, self._imperfect, structure = applied, imperfect, applied.structure
        large = structure.joints.size > _FACTORISE_FREELY
        self._factor = structure.factorise(structure.tangent([])) if large else None
        self._state: State | None = None
        self._proven = False

    def solve(self, prestress: Prestress, accuracy: float, *, prove: bool = False) -> State:
        structure, loads = self._applied.structure, [(1.0, prestress)]
        stiffness = structure.tangent(loads)
        extra = self._imperfect(structure, prestress) if self._imperfect else ()
        start = None if self._state is None else self._state.vector
        solve = partial(self._applied.solve, loads, stiffness, extra=extra, start=start)
        state = None if prove or self._factor is None else solve(self._factor, accuracy=accuracy, steps=15)
        proven = state is None
        if state is None:
            self._factor = _stable_factor(structure, stiffness, prestress)
            if (state := solve(self._factor)) is None:
                raise _Unstable
        self._state, self._proven = state, proven
        return state

    def proven(self) -> State:
        """The last state, once its own stiffness has been found positive definite."""
        assert self._state is not None
        return self._state if self._proven else self.solve(self._state.loads[0][1], 0.0, prove=True)


def _stable_factor(structure: Structure, stiffness: list[Form], prestress: Prestress) -> Condensed:
    _dispersion(structure, prestress)
    try:
        factor = structure.factorise(stiffness)
    except Singular:
        raise _Unstable from None
    if factor.negative or structure.clamped_modes([(1.0, prestress)]):
        raise _Unstable
    return factor


def _extrapolated(tried: list[tuple[Floats, Floats]]) -> Floats:
    """Anderson's (1965) mix of the last few results, each given with the step that it took."""
    results, steps = (np.array(part) for part in zip(*tried, strict=True))
    mix = np.linalg.lstsq(np.diff(steps, axis=0).T, steps[-1], rcond=1e-6)[0]
    return np.asarray(results[-1] - mix @ np.diff(results, axis=0))
