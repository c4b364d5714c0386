#include "tools/max7219-avr/mcu.h"

#include "tools/max7219-avr/program.h"

#include <simavr/avr_spi.h>
#include <simavr/avr_uart.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

// Data addresses and bits, from the ATmega328P's register summary. Ports C and D follow B, 3
// bytes apart, and each has its DDR just below it.
enum { PORTB = 0x25, SPCR = 0x4C, SPSR = 0x4D, SPDR = 0x4E };
enum { SPE = 0x40, DORD = 0x20, MSTR = 0x10, CPOL = 0x08, CPHA = 0x04, SPR = 0x03 };
enum { SPIF = 0x80, WCOL = 0x40, SPI2X = 0x01 };

static const char *const PIN_NAMES[] = {"PD0", "PD1", "PD2", "PD3", "PD4", "PD5", "PD6", "PD7",
                                        "PB0", "PB1", "PB2", "PB3", "PB4", "PB5", "PC0", "PC1",
                                        "PC2", "PC3", "PC4", "PC5", "PB6", "PB7"};
enum { PINS = sizeof PIN_NAMES / sizeof *PIN_NAMES, PIN_A0 = 14, ARDUINO_PINS = 20, EDGES = 16 };

static avr_t *avr;
static mcu_wiring wiring;
static uint8_t levels;
static struct {
    uint8_t byte;
    unsigned edges_left; // of SCK
    bool mosi;
    uint8_t flags_read; // SPIF and WCOL, if SPSR was read while they were set
} spi;

bool mcu_pin_named(const char *name, unsigned *pin) {
    for (*pin = 0; *pin < PINS; ++*pin) {
        char digital[16], analog[16];
        snprintf(digital, sizeof digital, "D%u", *pin);
        snprintf(analog, sizeof analog, "A%u", *pin - PIN_A0);
        bool numbered = !strcasecmp(name, digital) || !strcmp(name, digital + 1) ||
                        (*pin >= PIN_A0 && !strcasecmp(name, analog));
        if (!strcasecmp(name, PIN_NAMES[*pin]) || (*pin < ARDUINO_PINS && numbered))
            return true;
    }
    return false;
}

// ---- The pins ----

static uint64_t time_ps(uint64_t cycle) {
    return (uint64_t)((unsigned __int128)cycle * PS_PER_S / wiring.hz);
}

static bool spi_is_master(void) {
    return (avr->data[SPCR] & (SPE | MSTR)) == (SPE | MSTR);
}

// An input counts as low, so a driver that forgets the DDR sends nothing.
static bool level(unsigned pin) {
    const char *name = PIN_NAMES[pin];
    const uint8_t *port = &avr->data[PORTB + 3 * (name[1] - 'B')];
    int bit = name[2] - '0';
    if (!(port[-1] >> bit & 1))
        return false;
    if (pin == MCU_MOSI && spi_is_master())
        return spi.mosi;
    if (pin == MCU_SCK && spi_is_master())
        return spi.edges_left % 2 != ((avr->data[SPCR] & CPOL) != 0);
    return *port >> bit & 1;
}

static void send_changes(uint64_t cycle) {
    uint8_t now = (uint8_t)(level(wiring.din) * MAX7219_DIN | level(wiring.clk) * MAX7219_CLK |
                            level(wiring.load) * MAX7219_LOAD);
    if (now != levels)
        wiring.sink(wiring.context, (max7219_event){time_ps(cycle), levels = now});
}

// ---- The SPI master ----
// simavr's own moves no pin, and takes 100 µs for any byte. This one has the real edges.

static uint64_t spi_half_period(void) {
    static const unsigned cycles[] = {2, 8, 32, 64};
    return cycles[avr->data[SPCR] & SPR] >> (avr->data[SPSR] & SPI2X);
}

// A bit goes out before its leading edge, or with CPHA on it.
static void spi_drive_mosi(void) {
    unsigned edges = EDGES - spi.edges_left, bit = edges / 2;
    if (edges % 2 == ((avr->data[SPCR] & CPHA) != 0) && bit < 8)
        spi.mosi = spi.byte >> (avr->data[SPCR] & DORD ? bit : 7 - bit) & 1;
}

static avr_cycle_count_t spi_edge(avr_t *unused, avr_cycle_count_t cycle, void *param) {
    (void)unused, (void)param;
    spi.edges_left--;
    spi_drive_mosi();
    send_changes(cycle);
    if (spi.edges_left > 0)
        return cycle + spi_half_period();
    avr_raise_irq(avr_io_getirq(avr, AVR_IOCTL_SPI_GETIRQ(0), SPI_IRQ_INPUT), 0); // sets SPIF
    return 0;
}

// SPIF and WCOL are cleared by a read of SPSR that finds them set, and then any use of SPDR.
static uint8_t spi_read_status(avr_t *unused, avr_io_addr_t address, void *param) {
    (void)unused, (void)param;
    spi.flags_read = avr->data[address] & (SPIF | WCOL);
    return avr->data[address];
}

static void spi_write_status(avr_t *unused, avr_io_addr_t address, uint8_t byte, void *param) {
    (void)unused, (void)param;
    avr->data[address] = (uint8_t)((avr->data[address] & ~SPI2X) | (byte & SPI2X));
}

static void spi_clear_flags(void) {
    avr->data[SPSR] &= (uint8_t)~spi.flags_read;
    spi.flags_read = 0;
}

// MISO is low.
static uint8_t spi_read(avr_t *unused, avr_io_addr_t address, void *param) {
    (void)unused, (void)address, (void)param;
    spi_clear_flags();
    return 0;
}

static void spi_write(avr_t *unused, avr_io_addr_t address, uint8_t byte, void *param) {
    (void)unused, (void)address;
    spi_clear_flags();
    if (avr_cycle_timer_status(avr, spi_edge, param) > 0) {
        avr->data[SPSR] |= WCOL; // and the byte is lost
    } else if (spi_is_master()) {
        spi.byte = byte;
        spi.edges_left = EDGES;
        spi_drive_mosi();
        avr_cycle_timer_register(avr, 1 + spi_half_period(), spi_edge, param); // after this `out`
    }
}

// ---- simavr ----

static void log_errors(avr_t *unused, int severity, const char *format, va_list arguments) {
    (void)unused;
    if (severity == LOG_ERROR)
        vfprintf(stderr, format, arguments);
}

// The caller keeps real time, if it wants to.
static void sleep_not(avr_t *unused, avr_cycle_count_t cycles) {
    (void)unused, (void)cycles;
}

bool mcu_start(const char *elf_path, mcu_wiring chosen, error *e) {
    wiring = chosen;
    avr_global_logger_set(log_errors);
    avr = avr_make_mcu_by_name("atmega328p");
    avr_init(avr);
    avr->frequency = (uint32_t)wiring.hz;
    avr->vcc = avr->avcc = avr->aref = 5000; // mV

    uint32_t quiet = 0; // neither print nor sleep
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &quiet);
    avr->sleep = sleep_not;
    avr->io[AVR_DATA_TO_IO(SPDR)].w.c = spi_write;
    avr->io[AVR_DATA_TO_IO(SPDR)].r.c = spi_read;
    avr->io[AVR_DATA_TO_IO(SPSR)].w.c = spi_write_status;
    avr->io[AVR_DATA_TO_IO(SPSR)].r.c = spi_read_status;
    return program(avr, elf_path, e);
}

mcu_state mcu_run(uint64_t until_ps) {
    uint64_t last_cycle = (uint64_t)((unsigned __int128)until_ps * wiring.hz / PS_PER_S);
    while (avr->cycle <= last_cycle) {
        int state = avr_run(avr);
        send_changes(avr->cycle);
        if (state == cpu_Done || state == cpu_Crashed)
            return state == cpu_Done ? MCU_HALTED : MCU_CRASHED;
    }
    return MCU_RUNNING;
}

uint64_t mcu_now_ps(void) {
    return time_ps(avr->cycle);
}
