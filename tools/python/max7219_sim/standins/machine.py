"""MicroPython's machine.Pin, SPI and SoftSPI."""

from collections.abc import Hashable
from typing import Any

from .._native import CLK, DIN
from ._board import board


class Pin:
    """A GPIO. It reaches the display if `connect` names its id and it is an output."""

    IN, OUT, OPEN_DRAIN = 0, 1, 2
    PULL_UP, PULL_DOWN = 1, 2

    def __init__(self, id: Hashable, *arguments: Any, **keywords: Any) -> None:
        self.id: Hashable = id.id if isinstance(id, Pin) else id
        self.init(*arguments, **keywords)

    def init(
        self, mode: int = -1, pull: int | None = -1, *, value: object = None, **ignored: object
    ) -> None:
        if mode in (Pin.OUT, Pin.OPEN_DRAIN):
            board().gpio_outputs.add(self.id)
        elif mode == Pin.IN:
            board().gpio_outputs.discard(self.id)
        self.value(self.value() if value is None else value)

    def value(self, level: object = None) -> int | None:
        wires = board()
        if level is None:
            return wires.gpio_levels.get(self.id, 0)
        wires.gpio_levels[self.id] = int(bool(level))
        if self.id in wires.gpio_outputs and self.id in wires.wires:
            wires.drive(wires.wires[self.id], bool(level))
        return None

    __call__ = value

    def on(self) -> None:
        self.value(1)

    def off(self) -> None:
        self.value(0)

    high, low = on, off

    def toggle(self) -> None:
        self.value(not self.value())


class SPI:
    """Drives the display's CLK and DIN, unless `connect` has put those on other pins."""

    MSB, LSB = 0, 1

    def __init__(self, id: Hashable = None, baudrate: int = 1_000_000, **settings: Any) -> None:
        self._settings: dict[str, Any] = {"polarity": 0, "phase": 0, "bits": 8, "firstbit": SPI.MSB}
        self.init(baudrate, **settings)

    def init(self, baudrate: int | None = None, **settings: Any) -> None:
        self._settings |= settings if baudrate is None else {**settings, "baudrate": baudrate}
        if self._is_wired():
            board().rest_clock(self._mode())

    def deinit(self) -> None:
        """There is nothing to release."""

    def write(self, data: bytes) -> None:
        self._exchange(data)

    def read(self, count: int, write: int = 0) -> bytes:
        return self._exchange(bytes([write]) * count)

    def readinto(self, buffer: bytearray, write: int = 0) -> None:
        buffer[:] = self.read(len(buffer), write)

    def write_readinto(self, data: bytes, buffer: bytearray) -> None:
        buffer[:] = self._exchange(data)

    def _mode(self) -> int:
        return int(2 * self._settings["polarity"] + self._settings["phase"])

    def _is_wired(self) -> bool:
        named = {wire: id for id, wire in board().wires.items()}
        chosen = {CLK: self._settings.get("sck"), DIN: self._settings.get("mosi")}
        return all(
            pin is None or wire not in named or getattr(pin, "id", pin) == named[wire]
            for wire, pin in chosen.items()
        )

    def _exchange(self, buffer: bytes) -> bytes:
        data, s = bytes(memoryview(buffer)), self._settings  # as on a board, a list is refused
        if not self._is_wired():
            return bytes(len(data))
        return board().shift(data, s["baudrate"], self._mode(), s["firstbit"] == SPI.LSB, s["bits"])


class SoftSPI(SPI):
    def __init__(self, baudrate: int = 500_000, **settings: Any) -> None:
        super().__init__(None, baudrate, **settings)
