"""The property panel: the selected nodes or members, or else the project."""

from eigenframe_gui.panels.properties.panel import PropertyPanel

__all__ = ["PropertyPanel"]
