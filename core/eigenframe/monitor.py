"""Progress out of, and cancellation into, a running analysis."""

from collections.abc import Callable
from dataclasses import dataclass, field
from threading import Event


class Cancelled(Exception):
    """Raised inside an analysis at its first check after `Monitor.cancel`."""


@dataclass(frozen=True)
class Monitor:
    """The callbacks run on the analysis's thread."""

    on_progress: Callable[[str, float], None] | None = None  # what is being done, and the fraction of the run done
    on_partial: Callable[[object], None] | None = None  # a result that is still growing, such as a path
    stop: Event = field(default_factory=Event)

    def cancel(self) -> None:
        self.stop.set()

    def check(self) -> None:
        if self.stop.is_set():
            raise Cancelled

    def report(self, text: str, fraction: float) -> None:
        self.check()
        if self.on_progress:
            self.on_progress(text, fraction)

    def part(self, label: str, start: float, end: float) -> "Monitor":
        """A monitor for one stage, whose progress fills the range from `start` to `end` of this one's."""

        def relay(text: str, fraction: float) -> None:
            if self.on_progress:
                self.on_progress(f"{label}: {text}" if label else text, start + (end - start) * fraction)

        return Monitor(relay, self.on_partial, self.stop)
