"""Which member ends share a warping unknown."""

from collections import defaultdict

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from eigenframe.analyses.setup.frame import Frame
from eigenframe.arrays import Bools, Ints

_IN_LINE = np.cos(np.radians(2.0))


def warping_members(frame: Frame) -> Bools:
    return np.ravel(frame.middle_sections.Iw) > 0


def warping_unknowns(frame: Frame, warps: Bools) -> Ints:
    """Numbers from zero for the ends (members, 2); -1 where warping is fixed or the section has no constant.

    An `auto` end joins a rigidly connected `auto` or `continuous` end that lies in line with it, web to web.
    The `continuous` ends at a node all join each other; one with no such partner joins the node's `auto` ends.
    """
    geometry = frame.geometry
    rigid = np.isinf(frame.releases).all(axis=2).ravel()
    setting = [getattr(m.warping, end, "auto") for m in frame.model.members for end in ("start", "end")]
    ends_at: dict[int, list[int]] = defaultdict(list)
    for end in np.flatnonzero(warps.repeat(2)).tolist():
        if setting[end] == "continuous" or (setting[end] == "auto" and rigid[end]):
            ends_at[int(geometry.ends.flat[end])].append(end)
    outward = geometry.axes[:, 0].repeat(2, axis=0) * np.tile([1.0, -1.0], len(warps))[:, None]
    across = geometry.axes[:, 1].repeat(2, axis=0)

    pairs = [(0, 0)]
    for ends in ends_at.values():
        in_line = (outward[ends] @ outward[ends].T < -_IN_LINE) & (np.abs(across[ends] @ across[ends].T) > _IN_LINE)
        pairs += [(ends[a], ends[b]) for a, b in zip(*np.nonzero(in_line), strict=True)]
        chosen = [end for end in ends if setting[end] == "continuous"]
        alone = len(chosen) == 1 and not in_line[ends.index(chosen[0])].any()
        pairs += [(chosen[0], end) for end in (ends if alone else chosen)]
    links = sparse.coo_array((np.ones(len(pairs)), np.transpose(pairs)), (len(setting),) * 2)
    group = connected_components(links, directed=False)[1]
    moves = warps.repeat(2) & (np.array(setting) != "fixed")
    numbers = np.full(len(setting), -1)
    numbers[moves] = np.unique(group[moves], return_inverse=True)[1]
    return numbers.reshape(-1, 2)
