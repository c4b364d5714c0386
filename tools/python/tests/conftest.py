from pathlib import Path

import pytest

from max7219_sim import Display

pytest_plugins = "pytester"


@pytest.fixture(scope="session")
def root():
    return Path(__file__).parents[3]


@pytest.fixture
def awake():
    """Makes a display that is set up, with eight dark digits on each chip."""

    def make(chips=1, **settings):
        display = Display(chips=chips, **settings)
        for word in 0x0F00, 0x0B07, 0x0A0F, *range(0x0100, 0x0900, 0x0100), 0x0C01:
            display.send(*[word] * chips)
        return display

    return make
