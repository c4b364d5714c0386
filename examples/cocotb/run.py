"""run.py icarus|verilator|ghdl HOST_FILE OUT_DIR: runs test_display.py against that host."""

import sys
from importlib import import_module, metadata
from pathlib import Path

runners = import_module(
    "cocotb.runner" if metadata.version("cocotb") < "2" else "cocotb_tools.runner"
)

simulator, host, out = sys.argv[1:]
runner = runners.get_runner(simulator)
runner.build(
    sources=[Path(host)],
    hdl_toplevel="display_driver",
    build_dir=out,
    build_args=["--timescale", "1ns/1ps"] if simulator == "verilator" else [],
    timescale=("1ns", "1ps"),
    always=True,
)
tests, failures = runners.get_results(
    runner.test(hdl_toplevel="display_driver", test_module="test_display")
)
sys.exit(failures > 0 or tests == 0)
