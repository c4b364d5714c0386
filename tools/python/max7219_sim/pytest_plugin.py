"""Draws expected beside actual when an assertion about a display fails. pytest loads it itself.

The drawing is a section of the report, because pytest cuts an explanation to eight lines.
"""

from collections.abc import Generator
from typing import Any

import pytest

from ._records import Comparison
from ._settings import as_expectation
from ._simulation import Reading

_DRAWINGS = pytest.StashKey[list[str]]()


def _drawing(reading: Reading, expected: str) -> str | None:
    display = reading.source
    if reading not in (display.text, display.art):
        return None  # the display has changed since it was read
    try:
        comparison = display._compare(as_expectation(expected))
    except ValueError:
        return None  # no display could show that, and pytest's own comparison says enough
    if not comparison:
        return comparison.explanation
    return "The strings differ, but they light the same LEDs. To compare those, use shows()."


def pytest_assertrepr_compare(config: pytest.Config, op: str, left: object, right: object) -> None:
    reading, expected = (left, right) if isinstance(left, Reading) else (right, left)
    if op == "==" and isinstance(reading, Reading) and isinstance(expected, str):
        if drawing := _drawing(reading, expected):
            config.stash.setdefault(_DRAWINGS, []).append(drawing)


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(
    item: pytest.Item, call: pytest.CallInfo[None]
) -> Generator[None, Any, None]:
    report = (yield).get_result()
    drawings = item.config.stash.get(_DRAWINGS, [])[-1:]
    item.config.stash[_DRAWINGS] = []
    if not (call.excinfo and call.excinfo.errisinstance(AssertionError)):
        return
    # A rewritten assertion keeps each value that it computed among the frame's variables.
    for value in call.excinfo.traceback[-1].locals.values():
        if isinstance(value, Comparison) and not value:
            drawings.append(value.explanation)
    if drawings and hasattr(report.longrepr, "addsection"):
        report.longrepr.addsection("MAX7219 display", "\n\n".join(drawings))
