"""An overlay on which a click picks a member."""

from collections.abc import Callable

from eigenframe_gui.canvas.overlay import Overlay
from eigenframe_gui.canvas.picking import Pointer

Pick = Callable[[int, Pointer], object]


class Pickable(Overlay):
    """A click on a node is left to the canvas."""

    _on_pick: Pick | None = None

    def find(self, pointer: Pointer) -> tuple[int, float] | None:
        """The member under the pointer, and the fraction along it."""
        raise NotImplementedError

    def click(self, pointer: Pointer) -> bool:
        if self._on_pick is None or pointer.node is not None or (found := self.find(pointer)) is None:
            return False
        self._on_pick(found[0], pointer)
        return True
