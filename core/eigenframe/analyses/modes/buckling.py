"""Critical load factors: the roots of K + K_G(held) + λ·K_G(growing)."""

from dataclasses import dataclass, replace

import numpy as np

from eigenframe.analyses import notes
from eigenframe.analyses.meshing.mesh import Mesh, MeshPlan, Waves
from eigenframe.analyses.meshing.prestress import Loads, Prestress
from eigenframe.analyses.meshing.structure import Structure, plain_members
from eigenframe.analyses.meshing.waves import Dispersion, Limit
from eigenframe.analyses.modes.buckling_modes import ModeReader
from eigenframe.analyses.modes.shapes import oriented
from eigenframe.analyses.modes.spectrum import Discrete, Indefinite, Problem, Spectrum, converge
from eigenframe.analyses.refusal import Refusal
from eigenframe.analyses.results import BucklingMode, BucklingResult, Count
from eigenframe.analyses.setup.loading import Loading, case_factors
from eigenframe.analyses.statics.linear import badly_scaled, linear_state
from eigenframe.analyses.statics.slack import CATCHES, stretches
from eigenframe.analyses.statics.state import State
from eigenframe.analyses.workspace import Workspace
from eigenframe.arrays import Bools
from eigenframe.model import Buckling
from eigenframe.model.naming import listed, quoted
from eigenframe.monitor import Monitor
from eigenframe.solvers.eigen import off_root

_TOLERANCE = 3e-4  # on a mode's Legendre coefficients; a factor's error is about a tenth of its square
_BELOW_LIMIT = 1 - 1e-6


@dataclass(frozen=True, eq=False)
class Stability:
    """A frame under forces that grow, on top of others that are held."""

    state: State  # under both, which decides the slack bars
    growing: Prestress
    held: Prestress | None
    dispersion: Dispersion

    @classmethod
    def of(cls, state: State, growing: State | None = None, held: State | None = None) -> "Stability":
        joints = state.structure.joints
        prestress = (growing or state).prestress(joints.twisting)
        constant = held.prestress(joints.twisting) if held else None
        return cls(state, prestress, constant, Dispersion(joints, constant, prestress))

    @property
    def can_buckle(self) -> bool:
        """A sideways slide, or a load at a height, can make even a frame in tension unstable."""
        frame = self.growing.frame
        sliding = np.isfinite(frame.releases[:, :, 1:3]).any(axis=(1, 2)) & (self.growing.axial > self.growing.noise)
        heights = self.growing.loading.lines.height.any() or self.growing.loading.points.height.any()
        return self.dispersion.destabilised or bool(sliding.any() or (heights and self.growing.twisting))

    def spectrum(self, wanted: int, monitor: Monitor, *, for_statics: bool = False) -> Spectrum:
        """With `for_statics` the mesh is fine enough for a second-order analysis with a mode as its imperfection."""
        dispersion, limit = self.dispersion, self.dispersion.limit()
        clamped = np.sort(dispersion.clamped_factors())
        if 1e40 < clamped[0] < np.inf:
            raise Refusal("failed", "The loads are too small to work with: the critical factor would be above 1e40.")
        guess = min(clamped[0] * (1 + wanted) ** 2 / 4, clamped[min(wanted, len(clamped)) - 1], 0.9 * limit.factor)
        statics = dispersion.waves(1.0).limited(60.0, 1.2) if for_statics else Waves.none(len(clamped))
        problem = Problem(
            plan=self._plan(1e-8 if for_statics else _TOLERANCE, loaded=for_statics),
            guess=dispersion.waves(guess if np.isfinite(guess) else 0.0).limited(np.pi * (wanted + 2)) | statics,
            waves=lambda factor: dispersion.waves(factor) | statics,
            build=self._discrete,
            tolerance=1e-13 if for_statics else 3e-7,
            count=self._count,
            ceiling=limit.factor * _BELOW_LIMIT,
            # Far enough up, the spring through which a rigid restraint holds a joint has a root of its own.
            far=(1e3 if len(self.growing.frame.restraints.member) else 1e6) * (wanted + 1) ** 2 * clamped[0],
        )
        return self._converge(problem, wanted, monitor)

    def linearised(self, wanted: int, divisions: int, monitor: Monitor) -> Spectrum:
        """The element of Hasegawa, Iwakuma and Kuranishi (1985): K_L + λ·K_NL from the unloaded member's shapes."""
        nothing = Waves.none(len(self.growing.axial))
        plan = self._plan(_TOLERANCE, divisions=divisions)
        problem = Problem(plan, nothing, lambda _: nothing, lambda m: self._discrete(m, divisions), 0.0, refine=False)
        return self._converge(problem, wanted, monitor)

    def first_factor(self, monitor: Monitor) -> float:
        """Infinite where nothing buckles."""
        if not self.can_buckle:
            return np.inf
        return float(self.spectrum(1, monitor).roots.values.min(initial=self.dispersion.limit().factor))

    @property
    def _held(self) -> Loads:
        return [(1.0, self.held)] if self.held else []

    def _converge(self, problem: Problem, wanted: int, monitor: Monitor) -> Spectrum:
        try:
            if problem.ceiling <= 0:
                raise Indefinite
            return converge(problem, wanted, monitor)
        except Indefinite:
            if self.held is None:
                raise badly_scaled() from None
        factor = Stability(
            self.state, self.held, None, Dispersion(self.state.structure.joints, None, self.held)
        ).first_factor(monitor)
        if factor > 1 + 1e-6:
            raise badly_scaled()
        message = f"The held load cases buckle the frame by themselves: their critical factor is {factor:.4g}."
        raise Refusal("past_critical", message, critical_factor=factor)

    def _plan(self, tolerance: float, *, loaded: bool = False, divisions: int = 1) -> MeshPlan:
        joints, parts = self.state.structure.joints, [p for p in (self.growing, self.held) if p]
        return MeshPlan(
            joints,
            [p.loading for p in parts],
            tolerance=tolerance,
            uneven=self._uneven,
            loaded=self.growing.loading.on_members & loaded,
            twisted=joints.twisting,
            divisions=divisions,
        )

    @property
    def _uneven(self) -> Bools:
        return self.growing.varies | (self.held.varies if self.held else False)

    def _discrete(self, mesh: Mesh, divisions: int = 0) -> Discrete:
        structure = Structure(self.state.structure.joints, mesh, self.state.structure.slack)
        if divisions:
            structure.keep_static_shapes([], divisions)
        weight = [-1.0 * self.growing.geometric(batch) for batch in structure.hierarchical]
        return Discrete(structure, structure.tangent(self._held), weight, np.zeros(structure.joints.size))

    def _count(self, mesh: Mesh, bound: float) -> int:
        """Wittrick and Williams (1971): in closed form wherever there is one, and else at a higher degree."""
        joints = self.state.structure.joints
        exact = plain_members(joints) & ~self._uneven & (not joints.twisting)
        structure = Structure(joints, mesh.enriched(), self.state.structure.slack, exact)

        def count(factor: float) -> int:
            loads = [*self._held, (factor, self.growing)]
            return structure.factorise(structure.tangent(loads)).negative + structure.clamped_modes(loads)

        return off_root(count, min(bound, 1e60))


def stability_of(workspace: Workspace, analysis: Buckling, load: str, monitor: Monitor) -> Stability:
    joints, factors = workspace.joints(analysis), case_factors(workspace.model, load)
    held = {case: factors.get(case, 1.0) for case in analysis.held}
    state = workspace.linear(joints, factors | held, monitor)
    if not held:
        return Stability.of(state)
    growing = {case: factor for case, factor in factors.items() if case not in held}
    if not any(growing.values()):
        raise Refusal(
            "failed", f"Every load case of {quoted(load)} is held, so there is nothing for the factor to multiply."
        )
    parts = (linear_state(joints, Loading.of(joints.frame, f), monitor, state.structure.slack) for f in (growing, held))
    return Stability.of(state, *parts)


def buckling(workspace: Workspace, analysis: Buckling, load: str, monitor: Monitor) -> BucklingResult:
    stability = stability_of(workspace, analysis, load, monitor)
    state = stability.state
    joints, equilibrium = state.structure.joints, state.equilibrium()
    remarks = (notes.theory_note(joints), *notes.slack_notes(joints.frame, state.structure.slack, frozen=True))
    if analysis.held:
        remarks += (f"Held constant: {listed(analysis.held)}. The factors multiply the other loads only.",)
    result = BucklingResult(
        model=workspace.model,
        analysis=analysis,
        load=load,
        theory=notes.theory_name(joints),
        notes=remarks,
        warnings=notes.state_warnings(state, equilibrium.residual),
        modes=(),
        certified=True,
        count=Count(0, np.inf, "Nothing can buckle under this load: it puts no member in compression."),
        equilibrium=equilibrium,
    )
    if stability.can_buckle or stability.held:
        result = _with_modes(result, analysis, stability, monitor)
    if not result.modes and result.certified:
        return replace(result, warnings=(*result.warnings, "Nothing buckles under this load, however far it grows."))
    return result


def _with_modes(result: BucklingResult, analysis: Buckling, stability: Stability, monitor: Monitor) -> BucklingResult:
    wanted, exact, divisions = analysis.modes, analysis.method == "exact", analysis.divisions or 1
    spectrum = stability.spectrum(wanted, monitor) if exact else stability.linearised(wanted, divisions, monitor)
    monitor.report("describing the modes", 0.9)
    structure, roots = spectrum.discrete.structure, spectrum.roots
    reader = ModeReader(spectrum.discrete, stability.growing, stability.dispersion.stations)
    modes = [reader.mode(*root) for root in zip(roots.values, oriented(structure, roots, wanted), strict=False)]

    warnings: tuple[str, ...]
    if exact:
        count = notes.count_of(spectrum, float, "")
        warnings = notes.spectrum_warnings(spectrum, count, wanted, modes[-1].factor if modes else 0.0, "")
        limit = stability.dispersion.limit()
        if len(modes) < wanted and spectrum.proof.bound >= limit.factor * _BELOW_LIMIT:
            modes.append(reader.at_limit(limit))
            warnings += (_limit_warning(result, limit),)
    else:
        count = notes.approximation(spectrum, spectrum.proof.bound, "linearised", divisions)
        warnings = (count.statement,)
    return replace(
        result,
        modes=tuple(modes),
        certified=exact and not spectrum.doubt,
        count=count,
        warnings=result.warnings + warnings + (_slack_warning(stability, modes[0]) if modes else ()),
        notes=result.notes + (_yield_note(stability, modes[0]) if modes else ()),
    )


def _limit_warning(result: BucklingResult, limit: Limit) -> str:
    name = result.model.members[limit.member].id
    if limit.field == 3:
        return (
            f"At the factor {limit.factor:.6g} member {quoted(name)} has infinitely many equal torsional modes, as its "
            "section has no warping constant. They are listed once, and the list ends there. Give Iw to part them."
        )
    return (
        f"At the factor {limit.factor:.6g} the compression in member {quoted(name)} reaches its shear stiffness G·Av, "
        "where it has infinitely many modes. They are listed once, and the list ends there."
    )


def _slack_warning(stability: Stability, mode: BucklingMode) -> tuple[str, ...]:
    frame = stability.growing.frame
    moved = stability.state.structure.slack & (np.abs(stretches(frame, mode.deformation.nodes)) > CATCHES)
    if not moved.any():
        return ()
    return (
        f"The first mode strains the slack bars {notes.members_named(frame, moved)}, which were left out. "
        "Where gravity has loosened both ties of a bay, one would catch the frame: add a side load to count on it.",
    )


def _yield_note(stability: Stability, mode: BucklingMode) -> tuple[str, ...]:
    frame = stability.growing.frame
    strengths = {material.id: material.fy or np.inf for material in frame.model.materials}
    area = np.ravel(frame.middle_sections.A)
    squashed = -mode.axial_forces / area > [strengths[member.material] for member in frame.model.members]
    if not squashed.any():
        return ()
    return (
        f"The factors are elastic: {notes.members_named(frame, squashed)} would yield in compression before the first.",
    )
