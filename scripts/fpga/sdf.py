"""The delays of a routed design, as nextpnr writes them in SDF. Times are in nanoseconds."""

import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

Pin = tuple[str, str]  # cell, port


@dataclass(frozen=True)
class Span:
    """The shortest and the longest delay to a pin."""

    least: float
    most: float

    def after(self, delay: float) -> "Span":
        return Span(self.least + delay, self.most + delay)


@dataclass(frozen=True)
class Check:
    """An input of a flip-flop or a RAM, and the clock that samples it."""

    data: Pin
    clock: Pin
    setup: float
    hold: float


Arrivals = dict[Pin, Span]

_DELAY = r"\([^)]*:(-?[\d.]+)\)"  # the last of least, typical and most
_WIRE = re.compile(rf"\(INTERCONNECT (\S+)/(\S+) (\S+)/(\S+) {_DELAY}")
_ARC = re.compile(rf"\(IOPATH (\S+) (\S+) {_DELAY}")
_CHECK = re.compile(rf"\(SETUPHOLD \(posedge (\S+)\) \(\w+ (\S+)\) {_DELAY} {_DELAY}")
_INSTANCE = re.compile(r"\(INSTANCE (\S*)\)")


class Design:
    def __init__(self, path: Path) -> None:
        text = path.read_text().replace("\\", "")
        if "(TIMESCALE 1ps)" not in text:
            raise ValueError(f"{path}: not an SDF file from nextpnr")
        self._arcs: dict[Pin, list[tuple[Pin, float]]] = defaultdict(list)
        self.checks: list[Check] = []

        for source, output, sink, port, ps in _WIRE.findall(text):
            self._arcs[source, output].append(((sink, port), float(ps) / 1000))
        parts = _INSTANCE.split(text)
        for cell, body in zip(parts[1::2], parts[2::2], strict=True):
            if cell.endswith(
                "_passthrough_lut$"
            ):  # Gowin's way into a flip-flop has no delay given
                self._arcs[cell, "I3"].append(((cell, "F"), 0))
            for port, output, ps in _ARC.findall(body):
                self._arcs[cell, port].append(((cell, output), float(ps) / 1000))
            for data, clock, setup, hold in _CHECK.findall(body):
                self.checks.append(
                    Check((cell, data), (cell, clock), float(setup) / 1000, float(hold) / 1000)
                )
        self._clocks = {check.clock for check in self.checks}

    def reach(self, starts: Arrivals) -> Arrivals:
        """All that `starts` drive, as far as the next clock pin or flip-flop input."""
        found: Arrivals = {}
        pending = list(starts.items())
        while pending:
            pin, span = pending.pop()
            for sink, delay in self._arcs.get(pin, []):
                new = span.after(delay)
                old = found.get(sink, new)
                found[sink] = Span(min(old.least, new.least), max(old.most, new.most))
                if sink not in self._clocks:
                    pending.append((sink, new))
        return found

    def pad(self, port: str) -> str:
        """The cell of a port of the top, as nextpnr names it for iCE40, ECP5 or Gowin."""
        name = re.compile(rf"{port}\$(sb|tr)_io|(.*[._])?{port}(_late)?_[IO]BUF_[IO]")
        sinks = [sink for arcs in self._arcs.values() for sink, _ in arcs]
        for cell, _ in [*self._arcs, *sinks]:
            if name.fullmatch(cell):
                return cell
        raise ValueError(f"the design has no pin `{port}`: is this a DEMO build?")

    def from_pad(self, port: str, delay: float) -> Arrivals:
        """All that an input drives, where its pad takes `delay`."""
        cell = self.pad(port)
        return self.reach({pin: Span(delay, delay) for pin in self._arcs if pin[0] == cell})

    def to_pad(self, port: str, arrivals: Arrivals) -> float:
        """The latest arrival at an output's pad."""
        cell = self.pad(port)
        return max(span.most for pin, span in arrivals.items() if pin[0] == cell)

    def launch(self, arrivals: Arrivals) -> Arrivals:
        """All that is driven by the flip-flops which `arrivals` clock."""
        return self.reach({pin: span for pin, span in arrivals.items() if pin in self._clocks})
