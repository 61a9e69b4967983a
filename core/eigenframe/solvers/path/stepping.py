"""Chooses each step's length, and takes it."""

from dataclasses import replace

import numpy as np

from eigenframe.arrays import Floats
from eigenframe.solvers.factorisation import Singular
from eigenframe.solvers.path.corrector import Corrector, Station, reach
from eigenframe.solvers.path.locating import NARROW, cubic, turning_points
from eigenframe.solvers.path.problem import State, Stuck

_LOAD_STEP = 0.0687  # of the largest load factor so far; not round, or a step would end on the linear buckling load
_TURN_STEP = 0.08  # radians
_BEND = 0.1  # the angle through which the path should turn in a step
_SHORTEST = 1e-8
_LEAPS = (0.001, 0.004, 0.016, 0.06)


class Stepper:
    def __init__(self, corrector: Corrector) -> None:
        self.corrector, self.length = corrector, 0.03
        self._scale = corrector.factor

    def first(self, origin: State, sense: float) -> Station:
        """The unloaded state or, where the least load changes the regime, a state just past it."""
        state, least = origin, sense * 1e-20 * self.corrector.factor
        for _ in range(50):  # so small a load is linear in each regime
            try:
                tangent = state.linearise()
            except Singular:
                break
            rise = least - state.factor
            step = np.append(-tangent.solve((tangent.residual + rise * tangent.rate)[:, None]), rise)
            before, state = state, state.moved(step)
            if state.regime == before.regime:
                if before is origin:
                    return Station(origin, tangent, step, 0)
                at_constant_load = np.append(0 * step[:-1], sense)
                if probe := self.corrector.correct(origin.moved(1e16 * state.minus(origin)), at_constant_load, 1.0):
                    return probe
                break
        raise Stuck("diverged")

    def step(self, here: Station, neutral: bool = True) -> tuple[Station, Station]:
        """`here`, on a finer mesh if the step needed one, and the next station.

        A path that may have a `neutral` mode needs its tangents closer to equilibrium.
        """
        expected = None if neutral else here.count
        corrector, cautious = self.corrector, False
        while self.length > _SHORTEST:
            unit = here.direction / corrector.size(here.state, here.direction)
            self.length = length = min(self.length, self._longest(here.state, unit))
            if cautious and (to_corner := _corner_distance(here.state, unit, length)) is not None:
                if to_corner < NARROW and (beyond := self._round_corner(here, unit)):
                    return here, beyond
                length = max(to_corner - NARROW / 2, min(length, NARROW) / 4)
            guess, normal = here.state.moved(length * unit), corrector.normal(here.state, unit)
            there = corrector.correct(guess, normal, 0.2 * length, expected=expected)
            bend = self._bend(here, there, length) if there else np.inf
            if there is None or bend > 4 * _BEND:
                self.length, cautious = (
                    (self.length if not cautious and self._meets_corner(here, unit) else length / 2),
                    True,
                )
            elif transfer := there.state.refinement():
                state = transfer(here.state)
                here = self._settled(here, state, transfer(here.state.moved(1e-4 * unit)).minus(state))
            else:
                self.length *= np.clip(_BEND / max(bend, 1e-3), 0.5, 2.0) if length == self.length else 1.0
                return here, there
        return here, self._leap(here)

    def _leap(self, here: Station) -> Station:
        """Rounding can leave a gap in a path, where a mode has next to no stiffness. Step over it."""
        corrector = self.corrector
        unit = here.direction / corrector.size(here.state, here.direction)
        for self.length in _LEAPS:
            step = self.length * unit
            there = corrector.correct(here.state.moved(step), corrector.normal(here.state, step), self.length, 25)
            if there and there.count == here.count:
                return there
        raise Stuck("diverged")

    def _longest(self, state: State, unit: Floats) -> float:
        turn = np.clip(0.03 * self.corrector.extent, _TURN_STEP, 0.4)
        # Far above the loads at which things happen, a path may climb through many powers of ten.
        share = _LOAD_STEP * np.clip(self.corrector.factor / (3 * self._scale), 1.0, 4.0)
        return 1 / max(abs(unit[-1]) / (share * self.corrector.factor), reach(state, unit) / turn, 1.0)

    def _bend(self, here: Station, there: Station, length: float) -> float:
        """The angle that the path turned through; infinite where the step may have passed over something."""
        corrector = self.corrector
        if there.state.regime != here.state.regime:
            return 2 * there.drift / length if (there.count, there.rising) == (here.count, here.rising) else np.inf
        curve = cubic(corrector, here, there)
        if np.abs(curve[:, -1]).max() > 1e-4 * corrector.factor and len(turning_points(curve)) == 2:
            return np.inf
        old, new = (s.direction / corrector.size(s.state, s.direction) for s in (here, there))
        turn, sweep = corrector.size(here.state, new - old), 2 * there.drift / length
        # On top of a bifurcation, rounding turns the tangent though the path is straight.
        return np.inf if turn > max(0.03, 50 * sweep) else max(turn, sweep)

    def _meets_corner(self, here: Station, unit: Floats) -> bool:
        return here.state.moved(self.length * unit).regime != here.state.regime

    def _settled(self, old: Station, state: State, direction: Floats) -> Station:
        station = self.corrector.correct(state, self.corrector.normal(state, direction), 1.0)
        if station is None:
            raise Stuck("diverged")
        return replace(station, direction=direction, count=old.count)

    def _round_corner(self, here: Station, unit: Floats) -> Station | None:
        """The first station of the next regime. The path may turn through any angle there."""
        corrector, past = self.corrector, here.state.moved(2 * NARROW * unit)
        try:
            tangent = past.linearise()
        except Singular:
            return None
        onward = np.append(-tangent.solve(tangent.rate[:, None]), 1.0)
        onward /= corrector.size(past, onward) * (1 if here.rising else -1)
        for length in (10 * NARROW, -10 * NARROW, 1e-2, -1e-2):
            step = length * onward
            station = corrector.correct(past.moved(step), corrector.normal(past, step), 1.0, iterations=25)
            if station and station.state.regime != here.state.regime:
                self.length = max(self.length, 0.01)
                return station
        return None


def _corner_distance(state: State, unit: Floats, length: float) -> float | None:
    """How far along a straight step the regime changes, if it does."""
    if state.moved(length * unit).regime == state.regime:
        return None
    low, high = 0.0, length
    while high - low > NARROW / 8:
        middle = (low + high) / 2
        low, high = (middle, high) if state.moved(middle * unit).regime == state.regime else (low, middle)
    return high
