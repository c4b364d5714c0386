"""The three wires between a driver and its display, and the board that is connected now."""

import threading
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field

from .._display import Display
from .._native import CLK, DIN, LOAD, PS_PER_S, PS_PER_US, lib

# About what a GPIO write takes from an interpreter, at best.
GPIO_WRITE_PS = PS_PER_US


@dataclass
class Board:
    display: Display
    wires: dict[Hashable, int]  # a GPIO's id: DIN, CLK or LOAD
    spidev: tuple[int, int] | None
    thread: int = field(default_factory=threading.get_ident)
    gpio_levels: dict[Hashable, int] = field(default_factory=dict)
    gpio_outputs: set[Hashable] = field(default_factory=set)
    levels: int = LOAD

    def drive(self, wire: int, high: bool) -> None:
        self.levels = self.levels | wire if high else self.levels & ~wire
        self.display._pins(self.display.time_ps + GPIO_WRITE_PS, self.levels)

    def rest_clock(self, mode: int) -> None:
        self.drive(CLK, bool(mode & 2))

    def shift(self, data: Iterable[int], hz: int, mode: int, lsb_first: bool, bits: int) -> bytes:
        """Clocks out words as an SPI port does, and leaves LOAD alone. Returns what DOUT sent."""
        if hz <= 0:
            raise ValueError(f"An SPI clock cannot run at {hz} Hz.")
        if bits != 8:
            raise NotImplementedError(f"The stand-in sends words of 8 bits, not {bits}.")
        idle = CLK if mode & 2 else 0
        self.rest_clock(mode)
        display, half_ps = self.display, -(-PS_PER_S // (2 * hz))
        time_ps, load, last = display.time_ps, self.levels & LOAD, display._total("chips") - 1
        # DIN changes on one edge of CLK, and is read on the other.
        changing = idle ^ CLK if mode & 1 else idle
        received = bytearray()
        with display._lock:
            for byte in data:
                received.append(0)
                for bit in range(8) if lsb_first else range(7, -1, -1):
                    self.levels = load | (DIN if byte >> bit & 1 else 0)
                    display._pins(time_ps := time_ps + half_ps, self.levels | changing)
                    received[-1] |= lib.max7219_sim_dout(display._sim, last) << bit
                    display._pins(time_ps := time_ps + half_ps, self.levels | changing ^ CLK)
            self.levels |= idle
            display._pins(time_ps + half_ps, self.levels)
        return bytes(received)


connected: list[Board] = []


def board() -> Board:
    if not connected:
        raise RuntimeError("No display is connected. Use `with standins.connect(display):`.")
    return connected[-1]
