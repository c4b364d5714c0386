"""py-spidev. Each transfer is one frame, at the speed and in the mode that the driver has set."""

import errno
from collections.abc import Iterable

from .._native import LOAD
from ._board import board

_BUFFER_SIZE = 4096  # the kernel's


class SpiDev:
    # A misspelt attribute is an error, as it is in py-spidev.
    __slots__ = "max_speed_hz mode bits_per_word lsbfirst cshigh no_cs threewire _address".split()

    def __init__(self, bus: int | None = None, client: int | None = None) -> None:
        self.max_speed_hz = 500_000
        self.mode = 0
        self.bits_per_word = 8
        self.lsbfirst = self.cshigh = self.no_cs = self.threewire = False
        self._address = None if bus is None or client is None else (bus, client)

    def open(self, bus: int, device: int) -> None:
        self._address = bus, device

    def open_path(self, path: str) -> None:
        bus, device = path.rpartition("spidev")[2].split(".")
        self.open(int(bus), int(device))

    def close(self) -> None:
        self._address = None

    def __enter__(self) -> "SpiDev":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def xfer2(
        self, values: Iterable[int], speed_hz: int = 0, delay_usecs: int = 0, bits_per_word: int = 0
    ) -> list[int]:
        """Returns what the last chip's DOUT sent."""
        data = [value & 0xFF for value in values]
        if self._address is None:
            raise OSError(errno.EBADF, "The SPI device is not open")
        if len(data) > _BUFFER_SIZE:
            raise OverflowError(f"A transfer takes {_BUFFER_SIZE} bytes at most.")
        wires = board()
        address = wires.spidev or self._address
        if address[0] != self._address[0]:
            return [0] * len(data)
        # Another device on the display's bus shares its CLK and DIN.
        selects = address == self._address and not self.no_cs
        wires.rest_clock(self.mode)
        if selects:
            wires.drive(LOAD, self.cshigh)
        received = wires.shift(
            data,
            speed_hz or self.max_speed_hz,
            self.mode,
            self.lsbfirst,
            bits_per_word or self.bits_per_word,
        )
        wires.display.wait(delay_usecs / 1000)
        if selects:
            wires.drive(LOAD, not self.cshigh)
        return list(received)

    # py-spidev's xfer also holds CS low from the first byte to the last.
    xfer = xfer2

    def xfer3(self, values: Iterable[int], *options: int) -> tuple[int, ...]:
        data = list(values)
        pieces = (data[at : at + _BUFFER_SIZE] for at in range(0, len(data), _BUFFER_SIZE))
        return tuple(byte for piece in pieces for byte in self.xfer2(piece, *options))

    def writebytes(self, values: Iterable[int]) -> None:
        self.xfer2(values)

    def writebytes2(self, values: Iterable[int]) -> None:
        self.xfer3(values)

    def readbytes(self, count: int) -> list[int]:
        return self.xfer2(bytes(count))
