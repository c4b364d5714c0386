import threading
import time

import pytest

from max7219_sim import Display, standins
from max7219_sim.standins import framebuf
from max7219_sim.standins.machine import Pin, SoftSPI
from max7219_sim.standins.spidev import SpiDev

SHOW_7 = [b"\x0f\x00", b"\x09\x01", b"\x01\x07", b"\x0c\x01"]


def through_spidev(address=(0, 0), part=7219, **attributes):
    with standins.connect(Display(part=part), spidev=(0, 0)) as display, SpiDev(*address) as spi:
        for name, value in attributes.items():
            setattr(spi, name, value)
        for frame in SHOW_7:
            spi.writebytes(frame)
    return display


@pytest.mark.parametrize("part", [7219, 7221])
@pytest.mark.parametrize("attributes", [{}, {"mode": 3}, {"max_speed_hz": 10_000_000}])
def test_spidev_within_the_chips_limits(part, attributes):
    display = through_spidev(part=part, **attributes)
    assert display.shows("7") and display.findings == []


@pytest.mark.parametrize(
    ("mistake", "rule"),
    [
        ({"max_speed_hz": 10_100_000}, "tCP"),
        ({"mode": 1}, "spi-mode"),
        ({"mode": 2}, "spi-mode"),
        ({"lsbfirst": True}, "bit-order"),
        ({"no_cs": True}, "no-load"),
        ({"address": (0, 1)}, "no-load"),
        ({"address": (1, 0)}, "no-traffic"),
    ],
)
def test_spidev_set_up_wrongly_is_found(mistake, rule):
    assert rule in [f.rule for f in through_spidev(**mistake).findings]


def test_spidev_reads_dout_and_must_be_open():
    with standins.connect(Display()):
        spi = SpiDev()
        with pytest.raises(OSError):
            spi.xfer([0, 0])
        spi.open_path("/dev/spidev0.0")
        assert spi.xfer([0x12, 0x34, 0x56, 0x78]) == [0, 0, 0x12, 0x34]
        assert spi.readbytes(2) == [0x56, 0x78]
    with pytest.raises(RuntimeError, match="connect"):
        spi.xfer([0, 0])


MATRIX_DRIVER = """
import framebuf, utime
from machine import Pin, SPI
from micropython import const

WAKE = const(12)

class Matrix(framebuf.FrameBuffer):
    def __init__(self, spi, cs, count):
        self.spi, self.cs, self.count, self.buffer = spi, cs, count, bytearray(8 * count)
        super().__init__(self.buffer, 8 * count, 8, framebuf.MONO_HLSB)
        cs.init(cs.OUT, True)
        for register, value in (15, 0), (11, 7), (9, 0), (WAKE, 1):
            self.write(register, [value] * count)

    def write(self, register, values):
        self.cs(0)
        for value in values:
            self.spi.write(bytearray([register, value]))
        self.cs(1)

    def show(self):
        for y in range(8):
            self.write(y + 1, self.buffer[y * self.count : (y + 1) * self.count])

matrix = Matrix(SPI(1, baudrate=10_000_000, sck=Pin(2), mosi=Pin(3)), Pin(5), 2)
matrix.rect(0, 0, 4, 4, 1)
matrix.line(8, 7, 15, 4, 1)
matrix.scroll(0, 1)
matrix.show()
utime.sleep_ms(60_000)
"""


def test_a_micropython_matrix_driver():
    with Display(chips=2, wiring="fc16", strict=True) as display, standins.connect(display, load=5):
        exec(MATRIX_DRIVER, {})
        assert display.time_ps > 60 * 10**12
        assert display.shows("""
            ####............
            ####............
            #..#............
            #..#............
            ####............
            ..............##
            ............##..
            ..........##....
        """)


def bang_bits(mode=Pin.OUT, load_pin="Y3"):
    with standins.connect(Display(), din="Y1", clk="Y2", load="Y3") as display:
        din, clk, load = Pin("Y1", Pin.OUT), Pin("Y2", Pin.OUT), Pin(load_pin, mode, value=1)
        for frame in SHOW_7:
            load.off()
            for bit in f"{int.from_bytes(frame, 'big'):016b}":
                din.value(int(bit))
                clk.on()
                clk.toggle()
            load.high()
    return display


def test_bits_banged_on_pins_reach_only_outputs_that_are_wired():
    assert bang_bits().shows("7") and bang_bits().findings == []
    assert bang_bits(mode=Pin.IN).loads == 0
    assert bang_bits(load_pin="Y4").loads == 0


@pytest.mark.parametrize(
    ("settings", "works"),
    [({}, True), ({"polarity": 1, "phase": 1}, True), ({"phase": 1}, False), ({"sck": 9}, False)],
)
def test_soft_spi_follows_its_settings(settings, works):
    with standins.connect(Display(), clk=2, load=5) as display:
        spi, cs = SoftSPI(**{"sck": Pin(2), **settings}), Pin(5, Pin.OUT, value=1)
        for frame in SHOW_7:
            cs.off()
            spi.write(frame)
            cs.on()
    assert bool(display.shows("7")) == works


@pytest.mark.parametrize(
    ("format", "expected"),
    [
        (framebuf.MONO_HLSB, {2: 0x40}),
        (framebuf.MONO_HMSB, {2: 0x02}),
        (framebuf.MONO_VLSB, {1: 0x04}),
    ],
)
def test_a_frame_buffer_puts_a_pixel_where_micropython_does(format, expected):
    buffer = bytearray(8)
    frame = framebuf.FrameBuffer(buffer, 8, 8, format)
    frame.pixel(1, 2, 1)
    frame.pixel(8, 0, 1)
    assert {at: byte for at, byte in enumerate(buffer) if byte} == expected
    assert (frame.pixel(1, 2), frame.pixel(2, 1), frame.pixel(-1, 0)) == (1, 0, None)


def test_text_needs_a_font(monkeypatch):
    buffer = bytearray(16)
    frame = framebuf.FrameBuffer(buffer, 16, 8, framebuf.MONO_VLSB)
    with pytest.raises(NotImplementedError, match="font"):
        frame.text("!", 0, 0)
    monkeypatch.setattr(framebuf, "font", bytes(8) + bytes(range(1, 9)) + bytes(94 * 8))
    frame.text(" !", -1, 1)
    assert list(buffer) == [0] * 7 + [2, 4, 6, 8, 10, 12, 14, 16, 0]


def test_only_the_connecting_thread_sleeps_in_simulated_time():
    with standins.connect(Display()) as display:
        time.sleep(3600)
        other = threading.Thread(target=time.sleep, args=[0.001])
        other.start()
        other.join()
        assert display.time_ps == 3600 * 10**12
        start = time.ticks_us()
        while time.ticks_diff(time.ticks_us(), start) < 100:
            pass
    began = time.monotonic()
    time.sleep(0.01)
    assert time.monotonic() - began >= 0.01
