"""Finds the three wires among a design's signals, and converts simulated time."""

import re
from typing import Any

import cocotb
from cocotb.handle import SimHandleBase
from cocotb.utils import get_sim_steps, get_sim_time

from .._native import CLK, DIN, LOAD
from ._versions import declared_range

# A signal of one bit, or a vector and the index of a bit as the HDL declares it.
Signal = SimHandleBase | tuple[SimHandleBase, int]

# The wires that one signal carries. Each is DIN, CLK or LOAD, and its place in the signal's value.
Bits = list[tuple[int, int]]


def current_step() -> int:
    return int(get_sim_time("step"))


def steps_per_second() -> int:
    return int(get_sim_steps(1, "sec"))


def _vector_around(bit: Any) -> tuple[Any, int] | None:
    """Turns `dut.uo_out[2]` into the vector and 2, since few simulators can watch one bit."""
    top: Any = cocotb.top
    match = re.fullmatch(rf"{re.escape(top._path)}(.*)\[(-?\d+)\]", bit._path)
    if not match:
        return None
    vector = top
    for name, index in re.findall(r"\.([^.\[]+)|\[(-?\d+)\]", match[1]):
        vector = getattr(vector, name) if name else vector[int(index)]
    is_packed = re.fullmatch(r"[-01HLUWXZ]+", str(vector.value).upper())
    return (vector, int(match[2])) if is_packed else None


def _locate(name: str, signal: Signal) -> tuple[Any, int]:
    handle: Any = signal[0] if isinstance(signal, tuple) else signal
    if not isinstance(handle, SimHandleBase):
        raise TypeError(f"{name} must be a signal, or (vector, index), not {signal!r}.")
    bit: Any = signal if isinstance(signal, tuple) else _vector_around(signal)
    if bit is None:
        if (width := len(str(getattr(handle, "value", "")))) != 1:
            raise ValueError(
                f"{name} has {width} bits. Choose one: {name}=(dut.{handle._name}, 0)."
            )
        return handle, 0
    vector, index = bit
    left, right = declared_range(vector)
    if not min(left, right) <= index <= max(left, right):
        raise IndexError(f"{name}: {vector._path} has bits {left} to {right}, and no bit {index}.")
    return vector, abs(index - left)


def find_wires(clk: Signal, din: Signal, load: Signal) -> dict[Any, Bits]:
    found = {CLK: _locate("clk", clk), DIN: _locate("din", din), LOAD: _locate("load", load)}
    if len(set(found.values())) < len(found):
        raise ValueError("clk, din and load must be three different bits.")
    signals: dict[Any, Bits] = {}
    for wire, (handle, place) in found.items():
        signals.setdefault(handle, []).append((wire, place))
    return signals
