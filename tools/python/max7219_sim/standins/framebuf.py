"""MicroPython's framebuf, on which most matrix drivers draw: with one bit a pixel."""

import itertools

MONO_VLSB = MVLSB = 0
MONO_HLSB, MONO_HMSB = 3, 4

# For `text`, which the test must supply: 8 columns for each character from 32 to 127, bit 0 on top.
font = b""


class FrameBuffer:
    # Drivers inherit from this class, so its own names are mangled to stay out of their way.
    def __init__(
        self, buffer: bytearray, width: int, height: int, format: int, stride: int | None = None
    ) -> None:
        if format not in (MONO_VLSB, MONO_HLSB, MONO_HMSB):
            raise ValueError("The stand-in has only MONO_VLSB, MONO_HLSB and MONO_HMSB.")
        self.__buffer, self.__width, self.__height = buffer, width, height
        self.__format, self.__stride = format, stride or width

    def __place(self, x: int, y: int) -> tuple[int, int]:
        if self.__format == MONO_VLSB:
            return y // 8 * self.__stride + x, 1 << y % 8
        mask = 0x80 >> x % 8 if self.__format == MONO_HLSB else 1 << x % 8
        return y * ((self.__stride + 7) // 8) + x // 8, mask

    def __pixel(self, x: int, y: int, colour: int | None = None) -> int | None:
        if not (0 <= x < self.__width and 0 <= y < self.__height):
            return None
        index, mask = self.__place(x, y)
        if colour is None:
            return int(self.__buffer[index] & mask != 0)
        self.__buffer[index] = self.__buffer[index] & ~mask | (mask if colour else 0)
        return None

    def __fill_rect(self, x: int, y: int, width: int, height: int, colour: int) -> None:
        for column, row in itertools.product(range(x, x + width), range(y, y + height)):
            self.__pixel(column, row, colour)

    def __blit(self, source: "FrameBuffer", x: int, y: int, key: int = -1) -> None:
        places = itertools.product(range(source.__width), range(source.__height))
        for column, row, colour in [(c, r, source.__pixel(c, r)) for c, r in places]:
            if colour != key:
                self.__pixel(x + column, y + row, colour)

    pixel, fill_rect, blit = __pixel, __fill_rect, __blit

    def fill(self, colour: int) -> None:
        self.__fill_rect(0, 0, self.__width, self.__height, colour)

    def hline(self, x: int, y: int, width: int, colour: int) -> None:
        self.__fill_rect(x, y, width, 1, colour)

    def vline(self, x: int, y: int, height: int, colour: int) -> None:
        self.__fill_rect(x, y, 1, height, colour)

    def rect(
        self, x: int, y: int, width: int, height: int, colour: int, fill: bool = False
    ) -> None:
        for row in range(y, y + height) if fill else (y, y + height - 1):
            self.__fill_rect(x, row, width, 1, colour)
        for column in x, x + width - 1:
            self.__fill_rect(column, y, 1, height, colour)

    def line(self, x1: int, y1: int, x2: int, y2: int, colour: int) -> None:
        steps = max(abs(x2 - x1), abs(y2 - y1), 1)

        def along(start: int, end: int, step: int) -> int:
            distance = (2 * abs(end - start) * step + steps) // (2 * steps)
            return start + distance if end > start else start - distance

        for step in range(steps + 1):
            self.__pixel(along(x1, x2, step), along(y1, y2, step), colour)

    def scroll(self, x_step: int, y_step: int) -> None:
        """As in MicroPython, the pixels that are uncovered keep their colour."""
        self.__blit(self, x_step, y_step)

    def text(self, text: str, x: int, y: int, colour: int = 1) -> None:
        if len(font) != 96 * 8:
            raise NotImplementedError(
                "MicroPython's font is not included. Set standins.framebuf.font to its 768 bytes."
            )
        for place, code in enumerate(text.encode()):
            start = 8 * ((code if 32 <= code <= 127 else 127) - 32)
            for column, row in itertools.product(range(8), range(8)):
                if font[start + column] >> row & 1:
                    self.__pixel(x + 8 * place + column, y + row, colour)


def FrameBuffer1(buffer: bytearray, width: int, height: int) -> FrameBuffer:
    return FrameBuffer(buffer, width, height, MONO_VLSB)
