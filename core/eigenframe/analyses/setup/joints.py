"""The numbering of a frame's joint unknowns under one theory, which all its loads and meshes share."""

import numpy as np

from eigenframe.analyses.setup.frame import IN_PLANE, Frame
from eigenframe.analyses.setup.warping import warping_members, warping_unknowns
from eigenframe.arrays import Floats
from eigenframe.solvers.assembly import gather
from eigenframe.solvers.condensation import JointMatrix


class Joints:
    def __init__(self, frame: Frame, twisting: bool) -> None:
        """`twisting` chooses the flexural-torsional theory."""
        self.frame, self.twisting = frame, twisting
        ends, self._free = frame.geometry.ends, frame.free
        self.node_dofs = np.where(self._free, np.cumsum(self._free).reshape(-1, 6) - 1, -1)
        self.warps = warping_members(frame) if twisting else np.zeros(len(ends), bool)
        warping = warping_unknowns(frame, self.warps) if self.warps.any() else np.full(ends.shape, -1)
        dofs = np.dstack([self.node_dofs[ends], np.where(warping < 0, -1, warping + self._free.sum())])
        self.size = int(self._free.sum() + warping.max() + 1)

        # Which of the 2 × 7 directions at a member's ends exist.
        self.directions = np.flatnonzero(np.tile([*(IN_PLANE | (not frame.plane)), self.warps.any()], 2))
        self.matrix = JointMatrix(self.size, dofs.reshape(-1, 14)[:, self.directions])
        self.springs = self.from_nodes(frame.springs)
        # (members, 2 ends, 2, 3, 3): from the node's axes to the member's, for translations and for rotations
        self.turn = frame.geometry.axes[:, None, None] @ frame.node_axes[ends].swapaxes(-1, -2)

    def from_nodes(self, values: Floats) -> Floats:
        """The unknowns' entries of (nodes, 6), which is in the nodes' axes."""
        vector = np.zeros(self.size)
        vector[: self._free.sum()] = values[self._free]
        return vector

    def to_nodes(self, vector: Floats) -> Floats:
        return gather(vector[: self.size], self.node_dofs)

    def at_member_ends(self, values: Floats) -> Floats:
        """Node values (nodes, 6) in each member's joint directions."""
        return np.pad(values, ((0, 0), (0, 1)))[self.frame.geometry.ends].reshape(-1, 14)[:, self.directions]

    def six_vectors(self, values: Floats) -> Floats:
        """Values in the members' joint directions as (members, 2, 6), still in the nodes' axes."""
        full = np.zeros((len(values), 14))
        full[:, self.directions] = values
        return full.reshape(-1, 2, 7)[:, :, :6]
