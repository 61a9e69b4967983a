"""Refines the members until a frame's lowest modes have converged, and proves by a count that none is missing."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from eigenframe.analyses.mesh import TOP_LEVEL, Mesh, MeshPlan, Waves
from eigenframe.analyses.structure import Structure
from eigenframe.arrays import Bools, Floats
from eigenframe.elements.forms import Form
from eigenframe.monitor import Monitor
from eigenframe.solvers import eigen
from eigenframe.solvers.counting import Proof, bound_above, prove, recover
from eigenframe.solvers.eigen import Pencil, Roots
from eigenframe.solvers.factorisation import Singular

_PASSES = 14
_ENTRIES = 3e8  # in all the members' matrices together
_TOO_SENSITIVE = 3e-3  # the share of a mode's energy that rounding can change; the root's error is its square


class Indefinite(ArithmeticError):
    """The stiffness is not positive definite before any load grows."""


@dataclass(frozen=True, eq=False)
class Discrete:
    """The roots are those of stiffness − λ·weight."""

    structure: Structure
    stiffness: list[Form]
    weight: list[Form]
    joint_weight: Floats

    def pencil(self) -> Pencil:
        structure = self.structure
        a = structure.matrices(self.stiffness, elastic=True), structure.joints.springs
        try:
            pencil = Pencil(structure.blocks, a, (structure.matrices(self.weight, elastic=False), self.joint_weight))
        except Singular as error:
            raise Indefinite from error
        if pencil.factor.negative:
            raise Indefinite
        return pencil


@dataclass(frozen=True, eq=False)
class Problem:
    plan: MeshPlan
    guess: Waves
    waves: Callable[[float], Waves]  # at a value of λ
    build: Callable[[Mesh], Discrete]
    tolerance: float  # on the share of a mode's energy in the members' highest terms
    count: Callable[[Mesh, float], int] | None = None  # independent of the mesh that found the roots
    ceiling: float = np.inf  # infinitely many roots lie just above it
    far: float = np.inf  # a root above it would only be a rounding error
    refine: bool = True


@dataclass(frozen=True, eq=False)
class Spectrum:
    discrete: Discrete
    roots: Roots  # may go on past those asked for
    proof: Proof
    doubt: str  # why the list is not certified, if it is not


def converge(problem: Problem, wanted: int, monitor: Monitor) -> Spectrum:
    plan, waves = problem.plan, problem.guess
    level = np.zeros(len(plan.guessed), np.intp)
    cap, most = max(8.0, 2 * waves.largest), 150.0 + 5 * wanted
    for attempt in range(_PASSES):
        monitor.report("refining members" if attempt else "finding modes", 0.7 - 0.5 / (1 + attempt))
        mesh = plan.mesh(waves, level)
        discrete = problem.build(mesh)
        pencil = discrete.pencil()
        ceiling = min(problem.ceiling, problem.far, pencil.far)
        roots = eigen.lowest(pencil, wanted + 2, ceiling, monitor.check)
        if len(roots) < wanted:
            roots = recover(pencil, roots, wanted, ceiling, monitor.check)
        last = attempt == _PASSES - 1 or not problem.refine

        needed = _needed(problem, roots, wanted, ceiling)
        capped = problem.refine and needed.largest > cap
        coarse = _coarse(problem, discrete, roots, wanted)
        short = problem.refine and not mesh.covers(plan.mesh(needed.limited(cap), level)).all()
        if not last and (short or (capped and cap < most) or (coarse & (level < TOP_LEVEL)).any()):
            level = np.minimum(level + (coarse & (not capped or cap >= most)), TOP_LEVEL)
            cap = min(2.5 * cap, max(most, cap)) if capped else cap
            waves = needed.limited(cap, margin=1.05)
            if _affordable(plan.mesh(waves, level)):
                continue

        monitor.report("counting modes", 0.8)
        count = pencil.count if problem.count is None else lambda bound, mesh=mesh: problem.count(mesh, bound)
        roots, sensitivity = _polished(discrete, pencil, roots)
        proof = prove(roots, wanted, ceiling, count)
        if not proof.holds:
            monitor.report("looking for modes that the count shows to be missing", 0.85)
            roots, sensitivity = _polished(discrete, pencil, recover(pencil, roots, wanted, ceiling, monitor.check))
            proof, coarse = prove(roots, wanted, ceiling, count), _coarse(problem, discrete, roots, wanted)
            again = coarse if proof.holds else np.full(len(level), proof.count > roots.below(proof.bound))
            if not last and (again & (level < TOP_LEVEL)).any() and sensitivity < _TOO_SENSITIVE:
                level = np.minimum(level + again, TOP_LEVEL)
                if _affordable(plan.mesh(waves, level)):
                    continue
        return Spectrum(
            discrete, roots, proof, _doubt(proof, roots, capped or short or bool(coarse.any()), sensitivity)
        )
    raise AssertionError("the last pass always returns")


def _needed(problem: Problem, roots: Roots, wanted: int, ceiling: float) -> Waves:
    """For the bound of the count. Where that is out of all proportion, layers need only suit the roots found."""
    waves = problem.waves(min(bound_above(roots, wanted, ceiling), 1e60))
    if len(roots) >= wanted or ceiling == problem.ceiling < np.inf:
        return waves
    found = problem.waves(float(roots.values.max(initial=0.0)))
    return Waves(waves.bending, waves.twist, waves.axial, found.bending_layers, found.twist_layers)


def _coarse(problem: Problem, discrete: Discrete, roots: Roots, wanted: int) -> Bools:
    """The members to refine, so that no mode has more than the tolerance of its energy in the highest terms."""
    structure, guessed = discrete.structure, problem.plan.guessed
    coarse = np.zeros(len(guessed), bool)
    if problem.refine and guessed.any():
        for vector in roots.vectors[:wanted]:
            solved = structure.solved(structure.blocks.split(vector))
            tail = structure.by_member(batch.element.unresolved_energy(p) for batch, p in solved) * guessed
            if tail.sum() > problem.tolerance:
                order = np.argsort(tail)
                coarse[order[np.cumsum(tail[order]) > problem.tolerance / 10]] = True
    return coarse


def _affordable(mesh: Mesh) -> bool:
    return bool((mesh.sizes.astype(float) ** 2).sum() < _ENTRIES and mesh.sizes.max() < 3000)


def _polished(discrete: Discrete, pencil: Pencil, roots: Roots) -> tuple[Roots, float]:
    """Where stiffnesses differ so much that the matrices lose digits, Rayleigh's quotient of the strains has them."""
    sensitivity = float(np.finfo(float).eps * (roots.vectors**2 @ pencil.A.diagonal()).max(initial=0.0))
    if sensitivity < 1e-11:
        return roots, sensitivity
    values = [x @ discrete.structure.multiply(discrete.stiffness, x) / (x @ (pencil.B @ x)) for x in roots.vectors]
    return Roots.of(np.array(values), roots.vectors, np.inf), sensitivity


def _doubt(proof: Proof, roots: Roots, unconverged: bool, sensitivity: float) -> str:
    if sensitivity > _TOO_SENSITIVE:
        return "the stiffnesses differ so much that rounding affects the result. Make the stiffest members softer"
    if not proof.holds:
        return f"the count finds {proof.count} modes where the list has {roots.below(proof.bound)}"
    if unconverged:
        return "some members could not be refined far enough, so the values may be too high and a mode may be missing"
    return ""
