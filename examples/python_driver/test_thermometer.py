from thermometer import Thermometer

from max7219_sim import Display, standins


def test_a_frost_has_a_minus_sign():
    # Leaving the block fails the test on a timing error. With strict, so does a warning.
    with Display(digits=4, strict=True) as display, standins.connect(display):
        Thermometer().show(-3.5)
        assert display.shows("-3.5")
        assert display.chips[0].intensity == 7
