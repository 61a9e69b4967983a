"""Arithmetic on colours."""

from functools import lru_cache

import numpy as np

from eigenframe.arrays import Floats


def rgb(colour: str) -> Floats:
    """`#rrggbb` as three numbers from 0 to 255."""
    return np.array(list(bytes.fromhex(colour[1:7])), float)


def along_ramp(ramp: tuple[str, ...], fractions: Floats) -> Floats:
    """Colours (..., 3) at fractions of the way along a ramp."""
    stops, colours = np.linspace(0, 1, len(ramp)), np.array([rgb(colour) for colour in ramp])
    return np.stack([np.interp(fractions, stops, channel) for channel in colours.T], axis=-1)


@lru_cache(maxsize=256)
def mixed(colour: str, other: str, share: float) -> str:
    """`colour` with a share of `other`."""
    return "#" + bytes((rgb(colour) * (1 - share) + rgb(other) * share).round().astype(np.uint8)).hex()


def lit(colours: Floats, normals: Floats) -> Floats:
    """Faces under a light at the upper left. Normals (n, 3) are in a camera's axes: right, down, toward the viewer."""
    facing = (normals @ [-0.35, -0.72, 0.6])[:, None]
    return colours * (0.68 + 0.38 * facing) + (255 - colours) * 0.8 * np.maximum(facing - 0.45, 0)
