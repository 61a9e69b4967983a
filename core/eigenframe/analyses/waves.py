"""How short the waves in each member can be under given forces and at a given frequency, and the load at which
they become infinitely short."""

from dataclasses import dataclass, fields

import numpy as np

from eigenframe.analyses.joints import Joints
from eigenframe.analyses.mesh import Waves
from eigenframe.analyses.prestress import Prestress
from eigenframe.arrays import Floats
from eigenframe.elements.members import Resultants, wagner

_TINY = 1e-12


@dataclass(frozen=True)
class Limit:
    """The load factor at which a section loses all its stiffness in shear, or in twist if it cannot warp.

    The member has infinitely many modes at or just above it, so no count may be taken there.
    """

    factor: float = np.inf
    member: int = -1
    field: int = -1  # the displacement that buckles: 1 along y, 2 along z, 3 twist


class Stations:
    """The forces and the stiffness at points along every member. Arrays are (stations, 1)."""

    def __init__(self, joints: Joints, held: Prestress | None, growing: Prestress | None = None) -> None:
        frame = joints.frame
        self._count = len(frame.E)
        member, at = self._places(joints, [p for p in (held, growing) if p])
        self._member, self._section = member, frame.sections_at(member, at)
        nothing = Resultants(*np.zeros((6, len(member), 1)))
        self._held, self._growing = (p.at(member, at) if p else nothing for p in (held, growing))
        self._twisting = any(p.twisting for p in (held, growing) if p) & ~frame.tension_only[member, None]
        self._length, self._density = frame.geometry.lengths[member, None], frame.density[member, None]
        E, G, section = frame.E[member, None], frame.G[member, None], self._section

        continuous = np.isnan(frame.restraints.at)
        beds = np.zeros((self._count, 2))
        rigid = np.zeros((self._count, 3))
        for i in np.flatnonzero(continuous):
            stiffness = np.array([frame.restraints.lateral[i], frame.restraints.twist[i]])
            height, is_rigid = frame.restraints.height[i], np.isinf(stiffness)
            lateral, twist = np.where(is_rigid, 0.0, stiffness)
            beds[frame.restraints.member[i]] += lateral, twist + lateral * height**2
            rigid[frame.restraints.member[i]] += [*is_rigid, is_rigid[0] * height**2]
        self._beds, rigid = beds[member].T[:, :, None], rigid[member].T[:, :, None]
        self._twisting = self._twisting & (rigid[1] == 0)

        # The planes are those of deflection along y and along z. A plane frame has one of them.
        sideways = np.abs(frame.geometry.axes[member, 2, 1:2]) > 0.5
        bends = [sideways | (not frame.plane), ~sideways | (not frame.plane)]
        bends[0] = bends[0] & ((rigid[0] == 0) | (rigid[2] > 0))
        self._EI = [
            np.where(on, E * inertia, np.inf) for on, inertia in zip(bends, (section.Iz, section.Iy), strict=True)
        ]
        areas = np.where(bends[0] & (rigid[0] == 0), section.Avy, 0.0), np.where(bends[1], section.Avz, 0.0)
        self._GAv = [np.where(area > 0, G * area, np.inf) for area in areas]
        self._EA, self._GJ = E * section.A, np.where(frame.plane, np.inf, G * section.J)
        self._EIw = E * (section.Iw * joints.warps[member, None] + section.Iz * rigid[2])
        self._E, self._plane = E, frame.plane
        self._reach = self._reaches(at, [p for p in (held, growing) if p])

    @property
    def destabilised(self) -> bool:
        """Whether the growing forces can soften any member."""
        growing = self._growing
        return bool(
            (growing.N < 0).any() or any(np.any(self._twisting * m) for m in (growing.Mx, growing.My, growing.Mz))
        )

    def limit(self) -> Limit:
        reserves = [(GAv + self._held.N, self._growing.N) for GAv in self._GAv]
        no_warping = np.where(self._twisting & (self._EIw == 0), self._GJ, np.inf)
        reserves.append((no_warping + self._wagner(self._held), self._wagner(self._growing)))
        factors = np.array(
            [
                np.divide(reserve, -rate, out=np.where(reserve > 0, np.inf, 0.0), where=rate < 0)
                for reserve, rate in reserves
            ]
        )[:, :, 0]
        field, station = np.unravel_index(factors.argmin(), factors.shape)
        return Limit(max(float(factors[field, station]), 0.0), int(self._member[station]), int(field) + 1)

    def clamped_factors(self) -> Floats:
        """An estimate of the load factor at which each member would buckle between clamped ends: (members,)."""
        compression = np.maximum(-self._growing.N, 0.0)
        flexibility = np.maximum(
            *(self._length**2 / (4 * np.pi**2 * EI) + 1 / GAv for EI, GAv in zip(self._EI, self._GAv, strict=True))
        )
        moment = (
            self._twisting * np.abs(self._growing.My) * self._length / (2 * np.pi * np.sqrt(self._EI[0] * self._GJ))
        )
        with np.errstate(divide="ignore"):
            return 1 / self._largest(compression * flexibility + moment)

    def waves(self, factor: float = 0.0, omega2: float = 0.0, added_mass: Floats | float = 0.0) -> Waves:
        """Under the held forces and `factor` times the growing ones. `added_mass` (members,) is per metre."""
        forces = self._forces(factor)
        section, N = self._section, forces.N
        added = np.broadcast_to(added_mass, self._count)[self._member, None]
        inertia = omega2 * (self._density * section.A + added)
        torsion = np.maximum(self._GJ + self._wagner(forces), np.where(self._EIw > 0, -np.inf, _TINY * self._GJ))
        moments = (forces.My - N * section.zs, forces.Mz + N * section.ys)
        bending, bending_layer, twist_layer = np.zeros((3, *self._length.shape))
        for EI, GAv, moment, bed in zip(self._EI, self._GAv, moments, (self._beds[0], 0.0), strict=True):
            EI = EI * np.maximum(1 + N / GAv, _TINY)
            beam = np.sqrt((inertia + bed) / EI)
            rotary = np.where(
                np.isfinite(GAv), omega2 * self._density / self._E + inertia / np.maximum(GAv + N, _TINY * GAv), 0
            )
            coupled = self._coupled(N / EI, torsion, self._twisting * moment**2 / EI)
            bending = np.maximum(bending, coupled + beam + rotary + (self._twisting * forces.Mx / EI) ** 2)
            bending_layer = np.maximum(bending_layer, np.where(N > 0, N / EI + beam, 0.0))
        twist = np.zeros_like(bending)
        if not self._plane:
            spinning = omega2 * self._density * (section.Iy + section.Iz) + inertia * (section.ys**2 + section.zs**2)
            twist = _positive_root(self._EIw, torsion, -(spinning + self._beds[1]))
            twist_layer = np.divide(np.maximum(torsion, 0), self._EIw, out=twist_layer, where=self._EIw > 0)
        bending *= self._reach**2
        bending, twist, axial, bending_layer, twist_layer = (
            self._largest(np.sqrt(k2) * self._length)
            for k2 in (bending, twist, inertia / self._EA, bending_layer, twist_layer)
        )
        return Waves(bending, twist, axial, (bending_layer,), (twist_layer,))

    def least_axial(self, factor: float) -> Floats:
        """(members,)."""
        least = np.full(self._count, np.inf)
        np.minimum.at(least, self._member, self._forces(factor).N[:, 0])
        return least

    def peak_moment(self, factor: float) -> Floats:
        """About either axis: (members,)."""
        forces = self._forces(factor)
        return self._largest(np.maximum(np.abs(forces.My), np.abs(forces.Mz)) + 0 * forces.N)

    def _forces(self, factor: float) -> Resultants:
        names = [field.name for field in fields(Resultants)]
        return Resultants(*(getattr(self._held, n) + factor * getattr(self._growing, n) for n in names))

    def _reaches(self, at: Floats, prestresses: list[Prestress]) -> Floats:
        """The length of each station's segment over its member's longest, where the axial force jumps between them."""
        reach = np.ones(len(at))
        for prestress in prestresses[-1:]:
            if (along := prestress.along) is not None and prestress.varies.any():
                widths, longest = along.end - along.start, np.zeros(self._count)
                np.maximum.at(longest, along.member, widths)
                own = widths[along.segment_at(self._member, at[:, 0])] / longest[self._member]
                reach = np.where(prestress.varies[self._member], own, 1.0)
        return reach[:, None]

    def _coupled(self, n: Floats, torsion: Floats, m2: Floats) -> Floats:
        """The largest k² with (k² + N/EI)(EIw·k² + GJ + W) = M²/EI, or zero."""
        flexural = np.maximum(-n, 0.0)
        if not np.any(self._twisting):
            return flexural
        return np.where(self._twisting, _positive_root(self._EIw, torsion + n * self._EIw, n * torsion - m2), flexural)

    def _wagner(self, forces: Resultants) -> Floats:
        return self._twisting * wagner(self._section, forces)

    def _largest(self, values: Floats) -> Floats:
        largest = np.zeros(self._count)
        np.maximum.at(largest, self._member, values[:, 0])
        return largest

    def _places(self, joints: Joints, prestresses: list[Prestress]) -> tuple[np.ndarray, Floats]:
        everyone, tapered = np.arange(self._count), np.flatnonzero(joints.frame.tapered)
        grid = np.linspace(1e-9, 1 - 1e-9, 9)
        members, fractions = [everyone, tapered.repeat(9)], [np.full(self._count, 0.5), np.tile(grid, len(tapered))]
        for prestress in prestresses:
            if (along := prestress.along) is not None:
                rows = np.flatnonzero(prestress.varies[along.member] | prestress.twisting)
                curved = prestress.loading.on_members[along.member[rows]]
                for chosen, steps in ((rows[curved], grid), (rows[~curved], grid[[0, -1]])):
                    members.append(along.member[chosen].repeat(len(steps)))
                    fractions.append(
                        (along.start[chosen, None] + np.outer((along.end - along.start)[chosen], steps)).ravel()
                    )
                if curved.any():
                    extremes = along.with_series(along.series[:, :, [0, 4, 5] if prestress.twisting else [0]]).extremes
                    places = np.hstack([extremes.min_at, extremes.max_at])[along.member[rows[curved]]]
                    members.append(along.member[rows[curved]].repeat(places.shape[1]))
                    fractions.append(places.ravel())
        return np.concatenate(members), np.concatenate(fractions)[:, None]


def _positive_root(a: Floats, b: Floats, c: Floats) -> Floats:
    """The largest root of ax² + bx + c, or zero; a >= 0, and b > 0 where a is zero."""
    root = np.sqrt(np.maximum(b**2 - 4 * a * c, 0.0))
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.maximum(np.nan_to_num(np.where(b > 0, -2 * c / (b + root), (root - b) / (2 * a))), 0.0)
