"""Iterates the axial forces of one structure until they agree with its displacements."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from eigenframe.analyses.assurance import Assurance
from eigenframe.analyses.mechanism import Refusal
from eigenframe.analyses.prestress import Prestress
from eigenframe.analyses.state import ACCURACY, Applied, State
from eigenframe.analyses.structure import Structure
from eigenframe.analyses.waves import Dispersion
from eigenframe.arrays import Floats
from eigenframe.elements.forms import Form
from eigenframe.monitor import Monitor
from eigenframe.solvers.condensation import Condensed
from eigenframe.solvers.factorisation import Singular

_ITERATIONS = 100
_SETTLED = 1e-9  # the change in any axial force, over the largest
_RETREATS = 3  # half steps back, where an iteration overshoots into instability
_FACTORISE_FREELY = 3000  # unknowns

Imperfect = Callable[[Structure, Prestress], list[Floats]]


class Unstable(Exception):
    """The stiffness under the current axial forces is not positive definite."""


class Iteration:
    """One factorisation preconditions every pass for as long as it serves, and a count proves the last one stable."""

    def __init__(
        self, applied: Applied, imperfect: Imperfect | None, assurance: Assurance | None, start: Floats | None
    ) -> None:
        self._applied, self._imperfect, self._vector = applied, imperfect, start
        large = applied.structure.joints.size > _FACTORISE_FREELY
        self._factor = applied.structure.elastic_factor if large else None
        self._assurance = assurance if large else None
        self._proven = False

    def run(self, prestress: Prestress, monitor: Monitor) -> State:
        tried: list[tuple[Floats, Floats]] = []
        change, retreats = 1.0, 0
        for iteration in range(1, _ITERATIONS + 1):
            monitor.report(f"second-order iteration {iteration}", 1 - 1 / (1 + iteration / 3))
            try:
                state = self._solve(prestress, accuracy=float(np.clip(3e-3 * change, 10 * ACCURACY, 1e-3)))
            except Unstable:
                if not tried or (retreats := retreats + 1) > _RETREATS:
                    raise
                prestress = prestress.with_axial((prestress.axial + tried[-1][0] - tried[-1][1]) / 2)
                continue
            step, largest = state.axial - prestress.axial, max(np.abs(state.axial).max(), state.noise.max(), 1e-300)
            change = np.maximum(np.abs(step) - state.noise, 0).max() / largest
            if change <= _SETTLED:
                return replace(self._finished(state), iterations=iteration)
            tried = [*tried[-3:], (state.axial, step)]
            prestress = prestress.with_axial(_extrapolated(tried) if iteration > 3 else state.axial)
        self._finished(state)
        raise Refusal(
            "not_converged",
            f"The axial forces did not converge in {_ITERATIONS} iterations: the load is at or near the frame's limit. "
            "A post-buckling analysis finds the largest load.",
        )

    def _finished(self, state: State) -> State:
        """To full accuracy, once its own stiffness is known to be positive definite."""
        prestress = state.loads[0][1]
        if self._proven:
            return state
        if not (self._assurance and self._assurance.covers(state.structure, prestress)):
            self._factor = None
        return self._solve(prestress, ACCURACY if self._factor is None else 10 * ACCURACY)

    def _solve(self, prestress: Prestress, accuracy: float) -> State:
        structure, loads = self._applied.structure, [(1.0, prestress)]
        stiffness = structure.tangent(loads)
        extra = self._imperfect(structure, prestress) if self._imperfect else ()
        solve = partial(self._applied.solve, loads, stiffness, extra=extra, start=self._vector)
        state = None if self._factor is None else solve(self._factor, accuracy=accuracy, steps=15)
        self._proven = state is None
        if state is None:
            self._factor = _stable_factor(structure, stiffness, prestress)
            if (state := solve(self._factor)) is None:
                raise Unstable
        self._vector = state.vector
        return state


def within_limit(structure: Structure, prestress: Prestress) -> Dispersion:
    dispersion = Dispersion(structure.joints, prestress)
    if dispersion.limit().factor <= 0:
        raise Unstable
    return dispersion


def _stable_factor(structure: Structure, stiffness: list[Form], prestress: Prestress) -> Condensed:
    within_limit(structure, prestress)
    try:
        factor = structure.factorise(stiffness)
    except Singular:
        raise Unstable from None
    if factor.negative or structure.clamped_modes([(1.0, prestress)]):
        raise Unstable
    return factor


def _extrapolated(tried: list[tuple[Floats, Floats]]) -> Floats:
    """Anderson's (1965) mix of the last few results, each given with the step that it took."""
    results, steps = (np.array(part) for part in zip(*tried, strict=True))
    mix = np.linalg.lstsq(np.diff(steps, axis=0).T, steps[-1], rcond=1e-6)[0]
    return np.asarray(results[-1] - mix @ np.diff(results, axis=0))
