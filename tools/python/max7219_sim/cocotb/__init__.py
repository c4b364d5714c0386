"""A MAX7219 chain in a cocotb 1.9 or cocotb 2 bench. It needs three signals, and no clock."""

from ._host import Host
from ._monitor import Monitor
from ._wires import Signal

__all__ = ["Host", "Monitor", "Signal"]
