"""A straight bar that carries tension alone."""

from dataclasses import dataclass

import numpy as np

from eigenframe.arrays import Floats
from eigenframe.elements.finite_rotation.rotations import outer

_JUST_SLACK = 1e-6  # a strain, and the share of its stiffness that a bar as slack as that keeps in the tangent


@dataclass(frozen=True, eq=False)
class Ties:
    chords: Floats  # (ties, 3), unloaded
    stiffness: Floats  # (ties,): force per unit strain
    thermal: Floats  # (ties,): free strain per unit load factor

    def strain(self, stretch: Floats, factor: float) -> Floats:
        """The elastic strain for the relative displacement of the ends; negative in a slack bar."""
        length, now = np.linalg.norm(self.chords, axis=1), np.linalg.norm(self.chords + stretch, axis=1)
        return ((2 * self.chords + stretch) * stretch).sum(axis=1) / (length * (length + now)) - factor * self.thermal

    def derivatives(self, stretch: Floats, factor: float) -> tuple[Floats, Floats, Floats]:
        """The force on the second end, its derivative with respect to the load factor, and that to `stretch`.

        The trace of stiffness left to a bar that is just slack lets Newton's method find which bars take the load.
        """
        strain = self.strain(stretch, factor)
        now = np.linalg.norm(self.chords + stretch, axis=1, keepdims=True)
        direction = (self.chords + stretch) / now
        tension = (self.stiffness * np.maximum(strain, 0.0))[:, None]
        taut = self.stiffness * np.where(strain >= 0, 1.0, _JUST_SLACK / (1 + np.abs(strain) / _JUST_SLACK))
        along = outer(direction, direction)
        hessian = (taut / np.linalg.norm(self.chords, axis=1))[:, None, None] * along
        hessian += (tension / now)[..., None] * (np.eye(3) - along)
        return tension * direction, -(taut * self.thermal)[:, None] * direction, hessian
