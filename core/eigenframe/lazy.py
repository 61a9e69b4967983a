"""A cached property that two threads can use at once."""

from collections.abc import Callable
from contextlib import nullcontext
from functools import cached_property
from typing import Any, TypeVar

T = TypeVar("T")


def lazy(function: Callable[[Any], T]) -> "cached_property[T]":
    """Python 3.11 has one lock for all instances, so the window would wait for the worker's result to read another."""
    descriptor = cached_property(function)
    vars(descriptor)["lock"] = nullcontext()
    return descriptor
