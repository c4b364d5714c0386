"""Stand-ins for what a driver talks to, so that it runs unchanged on a PC.

    with standins.connect(display, load=5):
        import my_driver  # which imports spidev, or MicroPython's machine

`LumaSerial` is luma's serial interface, and needs no `connect`.
"""

import sys
import time
from collections.abc import Hashable, Iterable, Iterator
from contextlib import contextmanager

from .._display import Display
from .._native import CLK, DIN, LOAD
from . import framebuf, machine, micropython, spidev, utime
from ._board import Board, connected

__all__ = ["LumaSerial", "connect", "framebuf", "install"]


def install() -> None:
    """Makes `import spidev`, `import machine` and the like find the stand-ins from now on.

    `connect` does this too. Call it in conftest.py if a test file imports the driver at its top.
    """
    for module in framebuf, machine, micropython, spidev, utime:
        sys.modules[module.__name__.rpartition(".")[2]] = module
    # In MicroPython, `time` and `utime` are one module.
    for name in utime.__all__:
        setattr(time, name, getattr(utime, name))


@contextmanager
def connect(
    display: Display,
    *,
    load: Hashable = None,
    clk: Hashable = None,
    din: Hashable = None,
    spidev: tuple[int, int] | None = None,
) -> Iterator[Display]:
    """Wires the stand-ins to a display. Within the block, sleeping passes simulated time only.

    `load`, `clk` and `din` are the ids of the `machine.Pin`s on those wires. `machine.SPI` needs
    only `load`. `spidev` is the display's (bus, device); without it, any device is the display.
    """
    named = [(id, wire) for id, wire in ((load, LOAD), (clk, CLK), (din, DIN)) if id is not None]
    if len(dict(named)) < len(named):
        raise ValueError("load, clk and din must be different pins.")
    install()
    connected.append(Board(display, dict(named), spidev))
    try:
        yield display
    finally:
        connected.pop()


class LumaSerial:
    """Takes the place of luma's `spi(...)`: `max7219(LumaSerial(display), cascaded=4)`."""

    def __init__(self, display: Display) -> None:
        self._display = display

    def command(self, *data: int) -> None:
        self._display.transfer(data)

    def data(self, data: Iterable[int]) -> None:
        self._display.transfer(data)

    def cleanup(self) -> None:
        """There is nothing to release."""
