"""The assumptions and warnings that go with a result, in the user's words."""

from collections.abc import Callable

import numpy as np

from eigenframe.analyses.modes.spectrum import Spectrum
from eigenframe.analyses.results import Count
from eigenframe.analyses.setup.frame import Frame
from eigenframe.analyses.setup.joints import Joints
from eigenframe.analyses.setup.warping import warping_members
from eigenframe.analyses.statics.state import State
from eigenframe.arrays import Bools
from eigenframe.model.naming import listed


def members_named(frame: Frame, chosen: Bools) -> str:
    return listed([frame.model.members[m].id for m in np.flatnonzero(chosen)])


def theory_name(joints: Joints) -> str:
    return "flexural_torsional" if joints.twisting else "flexural"


def theory_note(joints: Joints, *, stressed: bool = True) -> str:
    if joints.twisting:
        if not stressed:
            return "Flexural-torsional theory: elastic, with warping; forces do not change the stiffness."
        return "Flexural-torsional theory: elastic, with twist and warping; it leaves out yielding and local buckling."
    if joints.frame.plane:
        return "Plane theory: it leaves out buckling out of the plane, both sideways and lateral-torsional."
    warping = ", and the sections' warping constants" if warping_members(joints.frame).any() else ""
    return f"Flexural theory: it leaves out torsional and lateral-torsional buckling{warping}."


def slack_notes(frame: Frame, slack: Bools, *, frozen: bool) -> tuple[str, ...]:
    """With `frozen`, the bars keep the state that the load gave them."""
    if not frame.tension_only.any():
        return ()
    state = (
        f"Slack tension-only bars: {members_named(frame, slack)}." if slack.any() else "No tension-only bar is slack."
    )
    if frozen:
        state += (
            " In the modes a slack bar gives no stiffness and a taut one stays taut, even where the mode shortens it."
        )
    return (state,)


def frame_warnings(frame: Frame) -> tuple[str, ...]:
    loose = np.setdiff1d(np.arange(len(frame.model.nodes)), frame.geometry.ends)
    if not len(loose):
        return ()
    names = listed([frame.model.nodes[n].id for n in loose])
    return (f"No member is joined to these nodes, so they play no part: {names}.",)


def state_warnings(state: State, residual: float) -> tuple[str, ...]:
    frame = state.structure.joints.frame
    warnings = list(frame_warnings(frame))
    if (weightless := state.applied.loading.weightless).any():
        warnings.append(f"Self-weight leaves out {members_named(frame, weightless)}: the material has no density.")
    if residual > 1e-6:
        warnings.append(
            f"Equilibrium holds only to {residual:.0e}, as the stiffnesses differ widely. The forces in the stiffest "
            "members are uncertain by about that share of the largest force."
        )
    if state.unconverged is not None and state.unconverged.any():
        warnings.append(f"The forces inside {members_named(frame, state.unconverged)} have not converged.")
    carried = np.abs(state.applied.resultant[:, :3]).sum(axis=1) * frame.geometry.lengths
    twisted = frame.spin_held & (np.abs(state.applied.resultant[:, 3]) > 1e-2 * carried + state.noise)
    if twisted.any():
        warnings.append(
            f"Loads twist the pin-ended bars {members_named(frame, twisted)}. Their ends are held against spinning, "
            "and that torque does not reach the joints."
        )
    return tuple(warnings)


def count_of(spectrum: Spectrum, shown: Callable[[float], float], unit: str) -> Count:
    """`shown` turns a root into a load factor or a frequency."""
    modes, bound = spectrum.proof.count, shown(spectrum.proof.bound)
    if np.isfinite(bound) and modes == spectrum.roots.below(spectrum.proof.bound):
        # Every root below the bound is known, so any rounder number above the last of them has the same count.
        last = shown(spectrum.roots.values[:modes].max(initial=0.0))
        steps = 10.0 ** (np.floor(np.log10(bound)) - np.arange(2, 12))
        rounded = np.floor(bound / steps) * steps
        bound = float(f"{rounded[np.argmax(rounded > (2 * last + bound) / 3)]:.12g}")
    if spectrum.doubt:
        return Count(modes, bound, f"Not certified: {spectrum.doubt}.")
    subject = {0: "no mode lies", 1: "exactly 1 mode lies"}.get(modes, f"exactly {modes} modes lie")
    return Count(modes, bound, f"Checked: {subject} below {bound:.8g}{unit}.")


def spectrum_warnings(spectrum: Spectrum, count: Count, wanted: int, last: float, unit: str) -> tuple[str, ...]:
    if spectrum.doubt:
        return (count.statement,)
    if count.modes <= wanted:
        return ()
    more = count.modes - wanted
    return (
        f"The list ends inside a cluster: {more} more mode{'s lie' if more > 1 else ' lies'} between {last:.6g} and "
        f"{count.bound:.8g}{unit}. Ask for {count.modes} modes to see all of it.",
    )


def approximation(spectrum: Spectrum, bound: float, element: str, divisions: int) -> Count:
    """The count of an approximate method proves nothing about the frame itself."""
    statement = (
        f"Not certified: {divisions} {element} element{'s' * (divisions > 1)} a member is an approximation. "
        "Its values are too high, and modes inside members may be missing."
    )
    return Count(spectrum.proof.count, bound, statement)
