"""The parts of the module `micropython` that only advise its compiler."""

from typing import TypeVar

_Value = TypeVar("_Value")


def const(value: _Value) -> _Value:
    return value


native = const
