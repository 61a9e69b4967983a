"""Linear and second-order analysis. Every expected value is a closed form of beam theory."""

import numpy as np
import pytest
from msgspec.structs import replace

from eigenframe import (
    Combination,
    Linear,
    LineLoad,
    LoadCase,
    ModeImperfection,
    NodeLoad,
    PointLoad,
    Rectangle,
    Release,
    Releases,
    Restraint,
    SecondOrder,
    Section,
    Settlement,
    Support,
    SwayImperfection,
    Temperature,
)
from eigenframe.analyses.results import FORCES, Envelope
from eigenframe.model import GRAVITY, Node
from support.struts import ALPHA, BAR, DENSITY, E, G, analyse, strut, support
from support.verification import verify

L, EI, EA = 4.0, E * BAR.Iy, E * BAR.A
EULER = np.pi**2 * EI / L**2
N, VY, VZ, T, MY, MZ, _ = range(len(FORCES))
DOWN = LineLoad("ab", "Z", (-1e3, -1e3))


def test_true_extreme_under_a_triangular_load():
    extremes = analyse(strut("pinned-roller", [LineLoad("ab", "z", (0, -6e3))]), Linear).forces.extremes
    assert extremes.max[0, MY] == pytest.approx(6e3 * L**2 / (9 * np.sqrt(3)), rel=1e-12)
    assert extremes.max_at[0, MY] == pytest.approx(1 / np.sqrt(3), rel=1e-9)


def test_signs_of_the_forces_in_space():
    loads = [NodeLoad("b", fx=1.0, fy=2.0, fz=3.0, mx=4.0)]
    forces = analyse(strut("fixed-free", loads, dimension=3), Linear).forces.at(0, 0.0)
    assert forces[:6] == pytest.approx([1, -2, -3, 4, 3 * L, 2 * L])


@pytest.mark.parametrize("at", [0.3, 1e-3, 2e-6, 1e-9, 0.0, 1 - 3e-6, 1.0])
def test_point_load_anywhere_on_a_clamped_beam(at):
    result = analyse(strut("fixed-fixed", [PointLoad("ab", "Z", at, force=-1e3)]), Linear)
    near = 1e3 * (1 - at) ** 2 * (1 + 2 * at)
    assert result.reactions[:, 2] == pytest.approx([near, 1e3 - near], abs=1e-6)
    assert result.reactions[0, 4] == pytest.approx(-1e3 * L * at * (1 - at) ** 2, abs=1e-5)
    if 1e-6 < at < 1:
        assert result.forces.at(0, np.array([at / 2, (1 + at) / 2]))[:, VZ] == pytest.approx(
            [near, near - 1e3], abs=1e-3
        )


def test_a_span_shorter_than_a_segment_is_not_lost():
    result = analyse(strut("pinned-roller", [LineLoad("ab", "Z", (-1e9, -1e9), span=(0.5, 0.5 + 1e-7))]), Linear)
    assert result.reactions[:, 2] == pytest.approx([200, 200], rel=1e-6)


def test_projected_load_on_a_rafter():
    model = strut("pinned-uz", [LineLoad("ab", "Z", (-1e3, -1e3), projected=True)])
    result = analyse(replace(model, nodes=[Node("a", (0, 0, 0)), Node("b", (4, 0, 3))]), Linear)
    assert result.forces.extremes.max[0, MY] == pytest.approx(1e3 * 16 / 8)


def test_semi_rigid_ends():
    spring = 3 * EI / L
    member = {"releases": Releases(Release(ry=spring), Release(ry=spring))}
    result = analyse(strut("fixed-fixed", [DOWN], member=member), Linear)
    assert result.forces.at(0, 0.0)[MY] == pytest.approx(-1e3 * L**2 / 12 / (1 + 2 * EI / (spring * L)))


def test_restrained_temperature():
    heat = Temperature("ab", change=20, gradient_y=30, gradient_z=50)
    forces = analyse(strut("fixed-fixed", [heat], dimension=3), Linear).forces.at(0, 0.3)
    assert forces[[N, MY, MZ]] == pytest.approx(ALPHA * np.array([-20 * EA, 50 * EI, 30 * E * BAR.Iz]))


def test_settlement_under_a_spring():
    spring = 3 * EI / L**3
    model = strut("fixed-free", [Settlement("b", uz=-0.01)], supports=[support("a", "fixed"), Support("b", uz=spring)])
    result = analyse(model, Linear)
    assert (result.deformation.nodes[1, 2], result.reactions[1, 2]) == pytest.approx((-0.005, -0.005 * spring))


@pytest.mark.parametrize("ratio", [0.5, 0.02])
def test_tapered_cantilever(ratio):
    """I falls with the fourth power of a linear dimension, so the tip deflects by PL³/(3EI·ratio)."""
    tip = Section("tip", A=BAR.A * ratio**2, Iy=BAR.Iy * ratio**4)
    model = strut("fixed-free", [NodeLoad("b", fz=1.0)], sections=[BAR, tip], member={"end_section": "tip"})
    result = analyse(model, Linear)
    assert result.deformation.nodes[1, 2] == pytest.approx(L**3 / (3 * EI * ratio), rel=1e-10)
    assert result.forces.at(0, np.linspace(0, 1, 9))[:, VZ] == pytest.approx(-1, rel=1e-6)


def test_a_member_on_its_side_in_a_plane_frame_bends_about_z():
    result = analyse(strut("fixed-free", [NodeLoad("b", fz=1.0)], member={"roll_deg": 90}), Linear)
    assert result.deformation.nodes[1, 2] == pytest.approx(L**3 / (3 * E * BAR.Iz))


def test_offset_member_bends_under_a_pull():
    result = analyse(strut("pinned-roller", [NodeLoad("b", fx=1e3)], member={"offset": (0, 0.1)}), Linear)
    assert result.forces.at(0, 0.5)[[N, MY]] == pytest.approx([1e3, 100])


def test_own_weight_twists_a_channel_and_a_member_load_does_not():
    channel, weight = replace(BAR, ys=-0.05), DENSITY * GRAVITY * BAR.A
    own = analyse(strut("fixed-free", section=channel, dimension=3, self_weight=1.0), Linear)
    laid = analyse(strut("fixed-free", [DOWN], section=channel, dimension=3), Linear)
    assert own.deformation.nodes[1, 3] == pytest.approx(-0.05 * weight * L**2 / (2 * G * BAR.J))
    assert laid.deformation.nodes[1, 3] == pytest.approx(0, abs=1e-15)


def test_a_restraint_carries_load():
    model = strut(
        "pinned-roller", [LineLoad("ab", "Y", (1e3, 1e3))], dimension=3, restraints=[Restraint("ab", "fixed", at=0.5)]
    )
    result = analyse(model, Linear)
    assert result.restraint_forces[0, 0] == pytest.approx(-5 / 8 * 1e3 * L)
    assert result.equilibrium.residual < 1e-10


@pytest.mark.parametrize("force", [-0.9 * EULER, -1e-3, 0.5 * EULER, 300 * EULER, 1e6 * EULER])
def test_beam_column_under_a_line_load(force):
    u = np.sqrt(complex(-force / EI)) * L / 2
    secant = 2 * np.exp(1j * u) / (1 + np.exp(2j * u))
    reference = 1e3 * L**2 / 8 * (2 * (secant - 1) / u**2 if abs(u) > 1e-3 else 1 + 5 * u**2 / 12).real
    result = analyse(strut("pinned-roller", [DOWN, NodeLoad("b", fx=force)]), SecondOrder)
    if force == -0.9 * EULER:
        verify(
            "Timoshenko and Gere (1961)",
            "beam-column at 90% of Euler's load, N·m",
            reference,
            result.forces.extremes.max[0, MY],
            1e-8,
        )
        assert result.amplification[1] == pytest.approx(reference / (1e3 * L**2 / 8))
    assert result.forces.extremes.max[0, MY] == pytest.approx(reference, rel=1e-6)


@pytest.mark.parametrize("kL", [1e-6, 0.63, 0.64, 3.0, 40.0, 5000.0])
def test_cantilever_in_tension(kL):
    force = EI * (kL / L) ** 2
    result = analyse(strut("fixed-free", [NodeLoad("b", fx=force, fz=1.0)]), SecondOrder)
    reference = L * (1 - np.tanh(kL) / kL) / force if kL > 1e-3 else L**3 / (3 * EI)
    assert result.deformation.nodes[1, 2] == pytest.approx(reference, rel=1e-10)
    assert result.forces.at(0, 0.0)[MY] == pytest.approx(L * np.tanh(kL) / kL, rel=1e-7)


def test_varying_axial_force():
    """EI·θ″ + q·s·θ = −H, with s from the tip, solved as a boundary-value problem by SciPy."""
    from scipy.integrate import solve_bvp

    q = 0.7 * 7.837 * EI / L**3
    exact = solve_bvp(
        lambda x, y: [y[1], y[2], -(1e3 + q * (L - x) * y[1]) / EI],
        lambda a, b: [a[0], a[1], b[2]],
        np.linspace(0, L, 400),
        np.zeros((3, 400)),
        tol=1e-10,
    )
    result = analyse(strut("fixed-free", [LineLoad("ab", "x", (-q, -q)), NodeLoad("b", fz=1e3)]), SecondOrder)
    assert result.deformation.nodes[1, 2] == pytest.approx(exact.y[0, -1], rel=1e-8)


def test_sway_imperfection_adds_no_reaction():
    model = strut("fixed-free", [NodeLoad("b", fz=-0.2 * EULER)])
    model = replace(model, nodes=[Node("a", (0, 0, 0)), Node("b", (0, 0, L))])
    result = analyse(model, SecondOrder, imperfection=SwayImperfection("X", 0.005))
    k = np.sqrt(0.2 * EULER / EI)
    assert result.reactions[0, [0, 4]] == pytest.approx([0, -0.2 * EULER * 0.005 * np.tan(k * L) / k], abs=1e-6)


def test_mode_imperfection_and_its_sign():
    model = strut("pinned-roller", [NodeLoad("b", fx=-0.75 * EULER)])
    result = analyse(model, SecondOrder, imperfection=ModeImperfection(2, 0.01))
    assert result.forces.extremes.peak[0, MY] == pytest.approx(0.75 * EULER * 0.01 / (1 - 0.75 / 4), rel=1e-7)
    loaded = strut("pinned-roller", [NodeLoad("b", fx=-0.5 * EULER), DOWN])
    warned = [bool(analyse(loaded, SecondOrder, imperfection=ModeImperfection(1, a)).warnings) for a in (0.01, -0.01)]
    assert warned == [True, False]


def test_each_combination_is_solved_on_its_own_and_enveloped():
    cases = [LoadCase("P", [NodeLoad("b", fx=-0.25 * EULER)]), LoadCase("Q", [DOWN])]
    combinations = [Combination("down", {"P": 2, "Q": 1}), Combination("up", {"P": 1, "Q": -1})]
    model = strut("pinned-roller", load_cases=cases, combinations=combinations)
    envelope = Envelope.of([analyse(model, SecondOrder, load) for load in ("down", "up")])
    moments = [1e3 * EI / (share * EULER) * (1 / np.cos(np.pi / 2 * np.sqrt(share)) - 1) for share in (0.5, 0.25)]
    assert (envelope.forces.max[0, MY], -envelope.forces.min[0, MY]) == pytest.approx(moments)
    assert (envelope.max_from[0, MY], envelope.min_from[0, MY]) == (0, 1)


def test_stress_peaks_inside_a_taper():
    """6P(L − x)/(b·h²) peaks where the depth is twice the tip's."""
    ends = [Section("bar", shape=Rectangle(0.3, 0.1)), Section("tip", shape=Rectangle(0.1, 0.1))]
    result = analyse(
        strut("fixed-free", [NodeLoad("b", fz=-1e3)], sections=ends, member={"end_section": "tip"}), Linear
    )
    assert result.stress.max[0, 0] == pytest.approx(6e3 * L / 2 / (0.1 * 0.2**2), rel=1e-8)
    assert result.stress.max_at[0, 0] == pytest.approx(0.5, abs=1e-4)


def test_deflection_from_the_chord():
    result = analyse(strut("pinned-roller", [DOWN, Settlement("b", uz=-0.1)]), Linear)
    assert result.deformation.deflection.extremes.min[0, 1] == pytest.approx(-5e3 * L**4 / (384 * EI))
