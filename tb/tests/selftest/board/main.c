// board CLK_MHZ JUMPERS [EVENT BYTE]
// A board on the desk: the Verilated self-test, its jumpers, and a USB UART whose PC side is the
// pseudo-terminal on standard input. It runs until that is closed.
//
// JUMPERS says what drives the chip's DIN, CLK and LOAD: `dcl` is right. `0` and `1` are an open
// input, and a capital is a wire that is one clock slower than the others.
// EVENT happens at the board's BYTE'th byte to the PC: it is `changed` or `lost`, the board goes
// `silent`, or the LOAD jumper `falls` out.
#include "tb/tests/selftest/board/shim.h"

#include <ctype.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { FRAME_BITS = 10, USB_PACKET_US = 125 };

static int bit_clocks;
static char *jumpers;
static const char *event = "";
static long event_byte;

static struct {
    uint8_t bytes[512];
    size_t next, count;
} from_pc, to_pc;

static uint8_t through_jumpers(uint8_t pins, uint8_t earlier_pins) {
    static const char PLAYER[] = "dcl";
    unsigned out = 0;
    for (int pin = 0; pin < 3; pin++) {
        const char *source = strchr(PLAYER, tolower(jumpers[pin]));
        unsigned levels = isupper(jumpers[pin]) ? earlier_pins : pins;
        out |= (source ? levels >> (source - PLAYER) & 1 : jumpers[pin] == '1') << pin;
    }
    return (uint8_t)out;
}

// The level on the FPGA's uart_rx during the next bit.
static bool send_bit(void) {
    static unsigned frame;
    if (frame == 0 && from_pc.next < from_pc.count)
        frame = 1u << (FRAME_BITS - 1) | (unsigned)from_pc.bytes[from_pc.next++] << 1;
    bool level = frame == 0 || frame & 1;
    frame >>= 1;
    return level;
}

static void deliver(uint8_t byte) {
    static long count;
    bool now = ++count == event_byte;
    if (now && strcmp(event, "falls") == 0)
        jumpers[2] = '1';
    if (now && strcmp(event, "changed") == 0)
        byte ^= 0x20;
    if (now && strcmp(event, "silent") == 0) {
        while (read(STDIN_FILENO, from_pc.bytes, sizeof from_pc.bytes) > 0)
            continue;
        exit(0);
    }
    if (!now || strcmp(event, "lost") != 0)
        to_pc.bytes[to_pc.count++] = byte;
}

static void receive(bool level) {
    static int wait, bits;
    static unsigned frame;
    if (bits == 0 && !level) {
        bits = FRAME_BITS;
        wait = bit_clocks / 2;
    } else if (bits > 0 && --wait == 0) {
        wait = bit_clocks;
        frame = frame >> 1 | (unsigned)level << (FRAME_BITS - 1);
        if (--bits == 0 && level)
            deliver((uint8_t)(frame >> 1));
    }
}

static bool exchange_packets(void) {
    if (write(STDIN_FILENO, to_pc.bytes, to_pc.count) != (ssize_t)to_pc.count)
        return false;
    to_pc.count = 0;
    struct pollfd pc = {.fd = STDIN_FILENO, .events = POLLIN};
    if (from_pc.next < from_pc.count || poll(&pc, 1, 0) == 0)
        return true;
    ssize_t count = read(STDIN_FILENO, from_pc.bytes, sizeof from_pc.bytes);
    from_pc.next = 0;
    from_pc.count = (size_t)count;
    return count > 0;
}

int main(int argc, char **argv) {
    if ((argc != 3 && argc != 5) || strlen(argv[2]) != 3)
        return 2;
    bit_clocks = (int)strtol(argv[1], NULL, 10);
    jumpers = argv[2];
    if (argc == 5) {
        event = argv[3];
        event_byte = strtol(argv[4], NULL, 10);
    }

    fpga_pins in = {.pins = through_jumpers(0, 0)};
    uint8_t played = 0, earlier = 0;
    while (exchange_packets()) {
        for (int bit = 0; bit < USB_PACKET_US; bit++) {
            in.uart = send_bit();
            for (int clock = 0; clock < bit_clocks; clock++) {
                fpga_pins out = fpga_clock(in);
                receive(out.uart);
                if (out.pins != played || played != earlier)
                    in.pins = through_jumpers(out.pins, played);
                earlier = played;
                played = out.pins;
            }
        }
    }
    return 0;
}
