"""Turns keywords into the flags of `max7219-sim run`, and pictures into expectations."""

import difflib
import itertools
import os
from collections.abc import Sequence

from ._native import from_c, lib

Setting = str | int | float | bool | os.PathLike[str] | Sequence[str | int] | None
Picture = str | Sequence[str]


def _switches() -> dict[str, bool]:
    """Each setting's name, and whether it may be given with no value."""
    rows = itertools.takewhile(bool, map(lib.max7219_sim_setting_at, itertools.count()))
    return {from_c(row.name): from_c(row.value)[:1] in ("", "[") for row in rows}


_IS_SWITCH = _switches()


def as_flag(keyword: str, value: Setting) -> tuple[str, str | None] | None:
    """The flag's name and value, or None if it is left at its default."""
    name = keyword.rstrip("_").replace("_", "-")
    if name not in _IS_SWITCH:
        near = difflib.get_close_matches(name, _IS_SWITCH, 1)
        hint = f" Did you mean {near[0].replace('-', '_')!r}?" if near else ""
        raise TypeError(f"{keyword!r} is not a setting.{hint}")
    if value is None:
        return None
    if isinstance(value, bool):
        if _IS_SWITCH[name]:
            return (name, None) if value else None
        if name not in ("seg-on", "dig-on"):
            raise TypeError(f"{keyword!r} needs a value, not {value}.")
        return name, str(int(value))
    if isinstance(value, os.PathLike):
        return name, os.fspath(value)
    items = [value] if isinstance(value, str | int | float) else list(value)
    # The one setting whose numbers are hex.
    form = "04X" if name == "set-up" else ""
    texts = [format(item, form) if isinstance(item, int) else str(item) for item in items]
    return (name, ",".join(texts)) if texts else None


def _quoted(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def as_expectation(picture: Picture) -> str:
    """One line is text. Several lines, or a list of rows, are art."""
    if isinstance(picture, str) and "\n" not in picture:
        return f"text {_quoted(picture)}"
    rows = (picture if isinstance(picture, str) else "\n".join(picture)).splitlines()
    return "\n".join(f"art {_quoted(row.strip())}" for row in rows if row.strip()) or "art"
