"""Section properties, outlines and stresses. y and z are principal axes through the centroid."""

from eigenframe.sections.outlines import outline
from eigenframe.sections.stress import normal_stress
from eigenframe.sections.values import Properties, properties, tapered

__all__ = ["Properties", "normal_stress", "outline", "properties", "tapered"]
