"""Prints what a routed design asks of a host, beside the datasheet's limits.

With the direct port, exits with 1 if a limit is missed. The sampled port may ask for more than the
datasheet. docs/boards.md explains the method.
"""

import argparse
import sys
from collections.abc import Iterable
from pathlib import Path

from sdf import Arrivals, Check, Design, Span
from silicon import Silicon, read_silicon

INPUTS = ("sclk", "din", "load")
LIMITS_NS = {
    "tCP": 100,
    "tCH": 50,
    "tCL": 50,
    "tDS": 25,
    "tDH": 0,
    "tDO": 25,
    "tCSS": 25,
    "tCSH": 0,
    "tLDCK": 50,
    "tCSW": 50,
}

# The SDF has each element's slower edge. Wherever an early signal is the danger, a path counts for
# this much of that: the faster edge of a LUT's input multiplexers takes 0.70 to 0.94 of the slower.
EARLY = 2 / 3

# nextpnr has no delays for the pads of other families. Equal input pads cancel out of every figure
# of the sampled port but tDO.
NO_PADS = Silicon(pad_in=0, pad_out=0, clear_to_output=0, recovery=0, fast_corner=0)

# A limit's name, a delay, and the periods of `clk` that add to that delay.
Need = tuple[str, float, int]


def window(checks: Iterable[Check], arrivals: Arrivals) -> Span:
    """How long before its clock's edge a change must start to be taken (most) or not (least)."""
    reached = [(arrivals[check.data], check) for check in checks if check.data in arrivals]
    if not reached:
        raise ValueError("a path of the serial port is missing: is this a DEMO build?")
    return Span(
        min(span.least * EARLY - check.hold for span, check in reached),
        max(span.most + check.setup for span, check in reached),
    )


def direct_needs(design: Design, silicon: Silicon) -> list[Need]:
    sclk, din, load = (design.from_pad(port, silicon.pad_in) for port in INPUTS)
    serial = [check for check in design.checks if check.clock in sclk]
    # `clk` is on a global network, which reaches all of these at once.
    system = [c for c in design.checks if c.clock not in sclk and c.clock not in load]

    data = window(serial, din)
    edges = [sclk[check.clock] for check in serial]
    edge = Span(min(span.least for span in edges) * EARLY, max(span.most for span in edges))
    shifted = design.launch(sclk)
    word = window(system, shifted)
    toggle = window(system, design.launch(load))

    # The word is sampled one to two periods after the toggle reaches the synchronizer.
    needs = [
        ("tDS", data.most - edge.least, 0),
        ("tDH", edge.most - data.least, 0),
        ("tDO", design.to_pad("dout", shifted) + silicon.pad_out, 0),
        ("tCSH", word.most - toggle.least, -1),
        ("tLDCK", toggle.most - word.least, 2),
    ]
    if any(check.data in load for check in system):
        # MAX7221: CS sets the shift register's enable at once, and `clk` clears it as much later.
        clear = window(system, load)
        enable = window(serial, design.reach({check.clock: Span(0, 0) for check in system}))
        needs += [
            ("tCSS", clear.most + silicon.clear_to_output + enable.most - edge.least, 0),
            ("tCSH", edge.most - clear.least - enable.least, -1),
            ("tLDCK", clear.most + silicon.recovery + enable.most - edge.least, 2),
        ]
    return needs


def sampled_needs(design: Design, silicon: Silicon, samples: int, part: int) -> list[Need]:
    """The formulas of docs/rtl.md for clean edges, with the skew of the pins' paths added."""
    paths = {port: design.from_pad(port, silicon.pad_in) for port in INPUTS}
    sclk, din, load = (window(design.checks, paths[port]) for port in INPUTS)
    distortion = sclk.most - sclk.least
    needs = [
        ("tCP", distortion, 2 * samples),
        ("tCH", distortion, samples),
        ("tCL", distortion, samples),
        ("tDS", din.most - sclk.least, samples),
        ("tDH", sclk.most - din.least, 1 - samples),
        ("tCSH", sclk.most - load.least, 1 - samples),
        ("tLDCK", load.most - sclk.least, samples),
        ("tCSW", load.most - load.least, samples),
    ]
    if part == 7221:
        needs.append(("tCSS", load.most - sclk.least, 1))
    if silicon != NO_PADS:
        # Either CLK's fall selects the next bit, or that bit is still on its way from the rise.
        launched = design.reach({check.clock: Span(0, 0) for check in design.checks})
        needs += [
            ("tDO", design.to_pad("dout", paths["sclk"]) + silicon.pad_out, 0),
            ("tDO", sclk.most + design.to_pad("dout", launched) + silicon.pad_out, 0),
        ]
    return needs + [("DOUT", distortion, samples + 2)]


def print_table(figures: dict[str, float], past_limit: str) -> list[str]:
    """Returns the names of the figures that are past their limits."""
    past = [name for name, limit in LIMITS_NS.items() if figures.get(name, limit) > limit]
    print(f"  {'ns':<6}{'At the pins':>12}{'Datasheet':>11}")
    for name, limit in LIMITS_NS.items():
        if name in figures:
            verdict = past_limit if name in past else "met"
            print(f"  {name:<6}{figures[name]:12.1f}{limit:11}  {verdict}")
    return past


def print_sampled(figures: dict[str, float], filter_ns: int) -> None:
    past = print_table(figures, "the host must allow this")
    ringing = min(filter_ns, -figures["tDH"], -figures["tCSH"])
    print(
        f"  DOUT follows CLK's fall only if CLK is high and low for {figures['DOUT']:.1f} ns each."
    )
    if ringing > 0:
        print(f"  Edges of CLK and LOAD may ring for up to {ringing:.1f} ns.", end=" ")
        print("Add yours to all but tDS and tDO.")
    if past or figures["DOUT"] > LIMITS_NS["tCH"]:
        print("This build needs a slower host than the datasheet's fastest.")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sdf", type=Path)
    parser.add_argument("clk_hz", type=int)
    parser.add_argument("--ice40", metavar="DEVICE")
    parser.add_argument("--sampled", nargs=2, type=int, metavar=("FILTER_NS", "PART"))
    options = parser.parse_args()

    design = Design(options.sdf)
    silicon = read_silicon(options.ice40) if options.ice40 else NO_PADS
    if options.sampled:
        filter_ns, part = options.sampled
        samples = 1 + (filter_ns * options.clk_hz + 999_999_999) // 1_000_000_000
        needs = sampled_needs(design, silicon, samples, part)
    else:
        needs = direct_needs(design, silicon)

    figures: dict[str, float] = {}
    for name, delay, periods in needs:
        worst = max(delay, delay * silicon.fast_corner) + periods * 1e9 / options.clk_hz
        figures[name] = max(worst, figures.get(name, worst))

    if options.sampled:
        print_sampled(figures, filter_ns)
        return 0
    missed = print_table(figures, "MISSED")
    if missed:
        print(f"Missed: {', '.join(missed)}. See 'When timing is missed' in docs/boards.md.")
    return 1 if missed else 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (OSError, ValueError) as error:
        print(f"pin_timing.py: {error}", file=sys.stderr)
        sys.exit(2)
