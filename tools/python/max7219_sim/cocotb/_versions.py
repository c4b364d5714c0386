"""All that differs between cocotb 1.9 and cocotb 2, or is not public in them."""

import importlib
import logging
from collections.abc import Callable
from typing import Any

import cocotb
from cocotb.triggers import Edge, Event

_IS_1 = cocotb.__version__.startswith("1.")


def change_of(handle: Any) -> Any:
    return Edge(handle) if _IS_1 else handle.value_change


def reader_of(handle: Any) -> Callable[[], str]:
    """Gives the signal's bits as text. The public way is several times slower."""
    return getattr(handle._handle, "get_signal_val_binstr", lambda: str(handle.value))


def declared_range(handle: Any) -> tuple[int, int]:
    """The indices of a signal's leftmost and rightmost bits."""
    if _IS_1:
        return handle._range or (len(handle) - 1, 0)
    return getattr(handle, "left", len(handle) - 1), getattr(handle, "right", 0)


def at_end_of_test(conclude: Callable[[], None]) -> None:
    """Calls `conclude` as the running test ends. If it raises, the test fails."""

    def conclude_aloud() -> None:
        try:
            conclude()
        except Exception as exception:
            # cocotb 2 reports only the type of an exception from a task that it has cancelled.
            logging.getLogger("cocotb.max7219").error("%s", exception)
            raise

    async def wait_for_the_end() -> None:
        try:
            await Event().wait()
        finally:
            if not _IS_1:
                conclude_aloud()

    task: Any = cocotb.start_soon(wait_for_the_end())
    if not _IS_1:
        return

    # cocotb 1.9 kills a task without resuming it, and has no public way to fail a test so late.
    kill, outcomes = task.kill, importlib.import_module("cocotb.outcomes")

    def conclude_and_kill() -> None:
        task.kill = kill
        kill()
        test = vars(cocotb)["scheduler"]._test
        try:
            conclude()
        except Exception as exception:
            if isinstance(test._outcome, outcomes.Value):
                test._outcome = outcomes.Error(exception)

    task.kill = conclude_and_kill
