# hatch_build.py writes the module itself, from the library's headers.
from typing import Any

ffi: Any
