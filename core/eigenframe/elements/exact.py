"""The exact prismatic beam-column under a constant axial force, with shear deformation by Engesser's theory.

This is equation 15 of Hu, Pan and Tong (2019), extended to tension and split into its symmetric and antisymmetric
parts. With u = kL/2, k² = P/(EI(1 − P/GAv)) and the chord's rotation ψ, the energy of one plane is

    2U = EI/L · [ u·cot u · (θ₁ − θ₂)² + (θ₁ + θ₂ − 2ψ)² / (g + 4EI/(GAv·L²)) ] + N·L·ψ²,   g = (1 − u·cot u)/u².
"""

import numpy as np

from eigenframe.arrays import Floats, Ints
from eigenframe.elements.forms import Form, Operator
from eigenframe.elements.members import Layout, Members

_SERIES = np.array([1 / 3, 1 / 45, 2 / 945, 1 / 4725, 2 / 93555, 1382 / 638512875, 4 / 18243225])  # g, in u²
_BEYOND_SHEAR_LIMIT = 1 << 30  # stands for the infinite count past P = GAv


class Exact:
    def __init__(self, members: Members, fields: tuple[str, ...], slips: int) -> None:
        self.members = members
        self.layout = layout = Layout({**{f: 4 if f in "vw" else 2 for f in fields}, "slip": slips}, warps=False)
        section, L = members.section, members.length
        inertias = {"v": (section.Iz, section.Avy), "w": (section.Iy, section.Avz)}
        self._planes = {name: inertias[name] for name in "vw" if name in fields}

        def combination(name: str, *weights: float) -> Operator:
            return layout.operator(name, np.array([[weights]], float))

        self._single = {name: combination(name, 0, -1, 0, 1) for name in "vw"}  # L(θ₂ − θ₁)
        self._double = {name: combination(name, 2, 1, -2, 1) for name in "vw"}  # L(θ₁ + θ₂ − 2ψ)
        self.slope_y, self.slope_z = (1 / L * combination(name, -1, 0, 1, 0) for name in "vw")
        self.weights = L
        y, z = members.centroid[..., 0], members.centroid[..., 1]
        stretch = combination("u", -1, 1) - y / L * self._single["v"] - z / L * self._single["w"]
        self._rods = Form.squares(
            (members.E * section.A / L, stretch), (members.G * section.J / L, combination("twist", -1, 1))
        )

    def stiffness(self, N: Floats) -> Form:
        """For axial forces (m, 1), positive in tension."""
        form = self._rods + Form.squares((N * self.weights, self.slope_y), (N * self.weights, self.slope_z))
        for name, (inertia, _) in self._planes.items():
            scale = self.members.E * inertia / self.members.length**3
            u2, g, shear, _ = self._functions(name, N)
            form += Form.squares((scale * (1 - u2 * g), self._single[name]), (scale / (g + shear), self._double[name]))
        return form

    def clamped_modes(self, N: Floats) -> Ints:
        """How many buckling loads of each member, with both ends clamped, lie below its force: (m,)."""
        count = np.zeros(N.shape, np.intp)
        for name in self._planes:
            u2, g, shear, beyond = self._functions(name, N)
            symmetric = np.minimum(np.sqrt(np.maximum(u2, 0)) / np.pi, _BEYOND_SHEAR_LIMIT).astype(np.intp)
            antisymmetric = np.where(symmetric > 0, symmetric - (g + shear <= 0), 0)
            count += np.where(beyond, _BEYOND_SHEAR_LIMIT, symmetric + antisymmetric)
        return count[:, 0]

    def _functions(self, name: str, N: Floats) -> tuple[Floats, Floats, Floats, np.ndarray]:
        """u², g, 4EI/(GAv·L²), and where the force is past the shear limit."""
        inertia, area = self._planes[name]
        EI, L = self.members.E * inertia, self.members.length
        flexibility = np.divide(1.0, self.members.G * area, out=np.zeros_like(L), where=np.asarray(area) > 0)
        reduction = 1 + N * flexibility
        beyond = reduction <= 0
        u2 = -N * L**2 / (4 * EI * np.where(beyond, 1.0, reduction))
        return u2, stability_function(u2), 4 * EI * flexibility / L**2, beyond


def stability_function(u2: Floats) -> Floats:
    """(1 − u·cot u)/u², where u² is negative in tension: a series near zero, and no overflow in a taut wire."""
    small = np.abs(u2) < 0.1
    safe = np.where(small, 1.0, u2)
    u = np.sqrt(np.abs(safe))
    closed = (1 - u / np.where(safe > 0, np.tan(u), np.tanh(u))) / safe
    return np.where(small, np.polynomial.polynomial.polyval(np.where(small, u2, 0.0), _SERIES), closed)
