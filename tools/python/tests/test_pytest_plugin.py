import pytest

SHOWS_1 = """
from max7219_sim import Display

def test_it():
    d = Display()
    d.send(0x0130)
    d.send(0x0C01)
"""


def output_of(pytester, *lines):
    pytester.makepyfile(SHOWS_1 + "".join(f"    {line}\n" for line in lines))
    result = pytester.runpytest_subprocess()
    result.assert_outcomes(failed=1)
    return result.stdout


@pytest.mark.parametrize(
    "assertion",
    [
        'assert d.shows("2")',
        'assert d.text == "       2"',
        r'assert "########\n" * 8 == d.art',
        "d.expect('\"2\"')",
    ],
)
def test_a_failed_assertion_draws_expected_beside_actual(pytester, assertion):
    output_of(pytester, assertion).fnmatch_lines(["*expected  *actual*", "*+--*", "*+--*"])


def test_strings_of_the_same_leds_are_explained(pytester):
    output_of(pytester, 'assert d.text == "1"').fnmatch_lines(["*light the same LEDs*"])


def test_another_failure_gets_no_drawing(pytester):
    output = output_of(pytester, 'assert not d.shows("2")', "assert d.loads == 0")
    output.no_fnmatch_line("*MAX7219 display*")
