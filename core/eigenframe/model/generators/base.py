"""A generator's description, from which a dialog or a script can drive it."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from msgspec.structs import replace

from eigenframe.errors import ModelError
from eigenframe.model.naming import listed, quoted
from eigenframe.model.project import Model
from eigenframe.model.validation import validate


@dataclass(frozen=True)
class Parameter:
    """Values are in SI. A "count" is a whole number, and a "choice" one of `choices`."""

    name: str
    label: str
    kind: Literal["count", "choice", "length", "force", "line_load"]
    default: Any
    least: float = -1e12
    most: float = 1e12
    choices: tuple[str, ...] = ()

    def accepted(self, value: Any) -> Any:
        if self.kind == "choice":
            if value not in self.choices:
                raise ModelError(f"{self.label} must be one of {listed(self.choices)}, not {quoted(value)}.")
            return value
        number = value if hasattr(value, "__float__") else math.nan
        if not self.least <= number <= self.most or (self.kind == "count" and number % 1):
            noun = "a whole number" if self.kind == "count" else "a number"
            unit = {"length": " m", "force": " N", "line_load": " N/m"}.get(self.kind, "")
            raise ModelError(f"{self.label} must be {noun} from {self.least:g} to {self.most:g}{unit}.")
        return int(number) if self.kind == "count" else float(number)


@dataclass(frozen=True)
class Generator:
    id: str
    title: str
    description: str
    dimension: Literal[2, 3]
    parameters: tuple[Parameter, ...]
    make: Callable[..., Model]

    def build(self, **values: Any) -> Model:
        """A model that is ready to run. A parameter that is left out takes its default."""
        if unknown := sorted(values.keys() - {parameter.name for parameter in self.parameters}):
            raise ModelError(f"{self.title} has no parameter {listed(unknown)}.")
        model = self.make(**{p.name: p.accepted(values.get(p.name, p.default)) for p in self.parameters})
        validate(model)
        return replace(model, title=self.title)


def length(name: str, label: str, default: float) -> Parameter:
    return Parameter(name, label, "length", default, 0.01, 10_000.0)


def count(name: str, label: str, default: int, least: int = 1, most: int = 100) -> Parameter:
    return Parameter(name, label, "count", default, least, most)


def choice(name: str, label: str, *choices: str) -> Parameter:
    """The first is the default."""
    return Parameter(name, label, "choice", choices[0], choices=choices)
