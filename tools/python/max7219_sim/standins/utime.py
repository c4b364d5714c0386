"""MicroPython's time functions, on the connected display's clock."""

import threading
from time import sleep as _real_sleep

from .._native import PS_PER_MS, PS_PER_US
from ._board import GPIO_WRITE_PS, board, connected

__all__ = ["sleep", "sleep_ms", "sleep_us", "ticks_add", "ticks_diff", "ticks_ms", "ticks_us"]


def sleep(seconds: float) -> None:
    """This replaces time.sleep for everybody, so any other thread still sleeps in real time."""
    if connected and board().thread == threading.get_ident():
        board().display.wait(seconds * 1000)
    else:
        _real_sleep(seconds)


def sleep_ms(ms: float) -> None:
    sleep(max(ms, 0) / 1e3)


def sleep_us(us: float) -> None:
    sleep(max(us, 0) / 1e6)


def _now_ps() -> int:
    # Reading the clock takes time, or a loop that waits for it would never end.
    board().display.wait(GPIO_WRITE_PS / PS_PER_MS)
    return board().display.time_ps


def ticks_ms() -> int:
    return _now_ps() // PS_PER_MS


def ticks_us() -> int:
    return _now_ps() // PS_PER_US


def ticks_add(ticks: int, delta: int) -> int:
    return ticks + delta


def ticks_diff(later: int, earlier: int) -> int:
    return later - earlier
