"""Drives a design's three wires."""

from collections.abc import Callable, Iterable

import cocotb
from cocotb.triggers import Lock, Timer

from .._display import Capture, Display, Replay
from .._native import LOAD, PS_PER_S, PS_PER_US, callback, ffi, lib
from .._settings import Setting
from ._wires import Signal, find_wires, steps_per_second


class Host:
    """Sends traffic into a design. The library makes the edges, so a frame is at 1 MHz.

    LOAD goes high, and CLK and DIN low, one time step from now. A vector's other bits keep their
    levels, and become 0 if they are x or z.
    """

    def __init__(self, *, clk: Signal, din: Signal, load: Signal) -> None:
        self._signals = find_wires(clk, din, load)
        self._steps_per_second = steps_per_second()
        if self._steps_per_second * PS_PER_US < 10 * PS_PER_S:
            raise ValueError("The simulator's time step is over 100 ns. Set a timescale: 1ns/1ps.")
        self._bus = Lock()
        self._levels: int | None = None
        cocotb.start_soon(self._come_up())

    async def send(self, *words: int) -> None:
        """One frame of 16-bit words. The first goes to the farthest chip."""
        await self._replay(Replay(), lambda display: display.send(*words))

    async def transfer(self, data: Iterable[int]) -> None:
        """One frame of bytes."""
        await self._replay(Replay(), lambda display: display.transfer(data))

    async def play(self, capture: Capture, /, **settings: Setting) -> Display:
        """Replays a stream file or a capture with its own timing, and returns what `read` would."""
        model = Replay(**settings)
        await self._replay(model, lambda display: display.take(capture))
        return model

    async def _come_up(self) -> None:
        # By then, what the test wrote to a vector's other bits can be read back.
        await Timer(1, "step")
        if self._levels is None:
            self._drive(LOAD)

    def _drive(self, levels: int) -> None:
        self._levels = levels
        for handle, bits in self._signals.items():
            value = ["1" if level in "1Hh" else "0" for level in str(handle.value)]
            for wire, place in bits:
                value[place] = "1" if levels & wire else "0"
            handle.value = int("".join(value), 2)

    async def _replay(self, model: Replay, run: Callable[[Replay], None]) -> None:
        events: list[tuple[int, int]] = []

        def note(context: object, time_ps: int, before: int, after: int) -> None:
            if not events:
                events.append((0, before))
            events.append((time_ps, after))

        noting = callback("max7219_sim_pins_seen", note)
        lib.max7219_sim_on_pins(model._sim, noting, ffi.NULL)
        run(model)
        lib.max7219_sim_on_pins(model._sim, ffi.NULL, ffi.NULL)
        # The last wait lets the design, and a Monitor, take the last edge.
        events.append((model.time_ps + PS_PER_US, events[-1][1] if events else LOAD))

        async with self._bus:
            step = -1
            for time_ps, levels in events:
                wait = max(time_ps * self._steps_per_second // PS_PER_S - step, 1)
                await Timer(wait, "step")
                step += wait
                if levels != self._levels:
                    self._drive(levels)
