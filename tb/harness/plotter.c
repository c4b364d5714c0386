#include "tb/harness/plotter.h"

#include "tb/harness/trace.h"

#include <stdlib.h>

typedef struct {
    uint64_t due_ps; // of the change at which its lane has stopped
    uint16_t word;
    bool differs, dout;
    // Only with the RTL's own signals.
    trace *trace;
    rtl_chip time_base;
    bool clk_high;
} shown_chip;

struct plotter {
    const lockstep_options *options;
    const max7219_chain *model;
    lane *lanes;
    wave *wave;
    bool traced, has_new_words, lagging;
    uint8_t wires;
    uint64_t idle_before_ps;    // no chip has an edge to step before this
    lockstep_stepping stepping; // outside the window
    size_t differing;
    shown_chip chips[];
};

plotter *plotter_create(const lockstep_options *options, const max7219_chain *model, lane *lanes) {
    plotter *p = calloc(1, sizeof *p + model->count * sizeof p->chips[0]);
    if (!p)
        return NULL;
    *p = (plotter){options, model, lanes, options->wave, .traced = wave_has_probes(options->wave)};
    for (size_t i = 0; p->traced && i < model->count; i++) {
        if (!(p->chips[i].trace = calloc(1, sizeof(trace)))) {
            plotter_destroy(p);
            return NULL;
        }
        if (options->time_base)
            p->chips[i].time_base = options->time_base->create();
    }
    return p;
}

void plotter_destroy(plotter *p) {
    for (size_t i = 0; p && i < p->model->count; i++) {
        free(p->chips[i].trace);
        if (p->chips[i].time_base.verilated)
            p->options->time_base->destroy(&p->chips[i].time_base);
    }
    free(p);
}

// ---- Values ----

// The flag is up while any difference, of any chip, has begun and not ended.
static void show_difference(plotter *p, size_t chip) {
    const lane *n = &p->lanes[chip];
    bool differs = (n->pins_differ || n->registers_differ) && !p->options->rtl_only;
    if (differs == p->chips[chip].differs)
        return;
    p->chips[chip].differs = differs;
    p->differing += differs ? 1 : SIZE_MAX;
    wave_mismatch(p->wave, p->differing != 0);
}

static void show_inside(plotter *p, size_t chip) {
    shown_chip *c = &p->chips[chip];
    trace_read(c->trace->chip, p->lanes[chip].design, &p->lanes[chip].rtl);
    if (c->time_base.verilated)
        trace_read(c->trace->time_base, p->options->time_base, &c->time_base);
    wave_probes(p->wave, chip, c->trace);
}

static void show_dout(plotter *p, size_t chip, bool dout) {
    p->chips[chip].dout = dout;
    wave_dout(p->wave, chip, WAVE_RTL, dout);
}

// Whether a DOUT changes is a coin toss, which a processor cannot predict. So this first lists
// those that do, without a branch.
static void show_lagging_douts(plotter *p) {
    for (size_t chip = 1; chip < p->model->count;) {
        size_t changed[64], count = 0;
        for (; chip < p->model->count && count < 64; chip++) {
            changed[count] = chip;
            count += p->chips[chip].dout != max7219_chain_dout(p->model, chip);
        }
        for (size_t i = 0; i < count; i++)
            show_dout(p, changed[i], !p->chips[changed[i]].dout);
    }
}

static void show_chip(plotter *p, size_t chip, bool with_registers) {
    const lane *n = &p->lanes[chip];
    wave_outputs(p->wave, chip, WAVE_RTL, n->outputs);
    wave_outputs(p->wave, chip, WAVE_MODEL, n->expected[0]);
    if (chip == 0 || !p->lagging)
        show_dout(p, chip, n->dout);
    show_difference(p, chip);
    if (!with_registers)
        return;
    wave_registers(p->wave, chip, WAVE_MODEL, &n->model.registers);
    if (!n->design->probe)
        return;
    max7219_registers rtl;
    n->design->probe(&n->rtl, &rtl);
    wave_registers(p->wave, chip, WAVE_RTL, &rtl);
}

void plotter_latch(plotter *p) {
    for (size_t i = 0; i < p->model->count; i++)
        p->chips[i].word = max7219_chain_word(p->model, i);
    p->has_new_words = true;
}

void plotter_pins(plotter *p, uint8_t wires, size_t chips) {
    wave_serial(p->wave, p->model, wires);
    for (size_t i = 0; p->has_new_words && i < p->model->count; i++)
        wave_latched(p->wave, i, p->chips[i].word);
    p->has_new_words = false;
    for (size_t i = 0; i < chips; i++) {
        show_dout(p, i, p->lanes[i].dout);
        show_difference(p, i);
        if (p->traced)
            show_inside(p, i);
    }
    if (p->lagging && p->wires & ~wires & MAX7219_CLK)
        show_lagging_douts(p);
    p->wires = wires;
}

// ---- Moving one chip to its next change ----

static void stop_at_change(plotter *p, size_t chip) {
    lane *n = &p->lanes[chip];
    p->chips[chip].due_ps = lane_run(n) ? lane_time_of(n, n->change_clock) : MAX7219_NEVER;
}

static void plan_half_clock(plotter *p, size_t chip) {
    const lane *n = &p->lanes[chip];
    uint64_t rise_ps = lane_time_of(n, n->clock + 1);
    p->chips[chip].due_ps =
        p->chips[chip].clk_high ? (lane_time_of(n, n->clock) + rise_ps) / 2 : rise_ps;
}

// The prescaler's `tick` is high from the edge before the one on which it acts.
static void step_half_clock(plotter *p, size_t chip) {
    shown_chip *c = &p->chips[chip];
    lane *n = &p->lanes[chip];
    c->clk_high = !c->clk_high;
    if (c->clk_high)
        lane_run_to(n, n->clock + 1);
    n->design->set_clk(&n->rtl, c->clk_high, n->rst, n->next_tick == n->clock + 1);
    if (c->time_base.verilated)
        p->options->time_base->set_clk(&c->time_base, c->clk_high, n->rst, false);
    show_chip(p, chip, n->wrote);
    show_inside(p, chip);
    plan_half_clock(p, chip);
}

static void run_together(plotter *p, uint64_t time_ps) {
    size_t count = p->model->count;
    uint64_t due_ps = MAX7219_NEVER;
    for (size_t i = 0; i < count; i++) {
        if (p->traced) {
            plan_half_clock(p, i);
        } else {
            lane_aim(&p->lanes[i], lane_clock_at(&p->lanes[i], time_ps));
            stop_at_change(p, i);
        }
        due_ps = p->chips[i].due_ps < due_ps ? p->chips[i].due_ps : due_ps;
    }
    while (due_ps <= time_ps) {
        uint64_t now_ps = due_ps;
        wave_time(p->wave, now_ps);
        due_ps = MAX7219_NEVER;
        for (size_t i = 0; i < count; i++) {
            if (p->chips[i].due_ps == now_ps && p->traced) {
                step_half_clock(p, i);
            } else if (p->chips[i].due_ps == now_ps) {
                show_chip(p, i, p->lanes[i].wrote);
                stop_at_change(p, i);
            }
            due_ps = p->chips[i].due_ps < due_ps ? p->chips[i].due_ps : due_ps;
        }
    }
}

void plotter_run(plotter *p, uint64_t time_ps, bool lagging) {
    // Chips that lag share one rate of `clk`, so the first can tell the time for all.
    const lane *first = p->lanes;
    p->lagging = lagging;
    if (!lagging || time_ps >= p->idle_before_ps) {
        run_together(p, time_ps);
        uint64_t next = MAX7219_NEVER;
        for (const lane *n = first; lagging && n < first + p->model->count; n++)
            next = lane_next_step(n) - n->origin < next ? lane_next_step(n) - n->origin : next;
        p->idle_before_ps = lagging ? edge_time_ps(first->clk_hz, next) : 0;
    }
    wave_time(p->wave, time_ps);
}

// ---- Its ends ----

static void start_tracing(plotter *p, size_t chip) {
    lane *n = &p->lanes[chip];
    n->stepping = LOCKSTEP_EVERY_CLOCK;
    n->falls_late = true;
    n->design->set_pins(&n->rtl, n->pins);
    n->design->set_clk(&n->rtl, false, n->rst, n->next_tick == n->clock + 1);
    if (p->chips[chip].time_base.verilated)
        for (uint64_t edge = n->next_tick - n->tick_clocks; edge < n->clock; edge++)
            p->options->time_base->run(&p->chips[chip].time_base, false, false, 1);
}

void plotter_open(plotter *p, uint64_t time_ps, uint8_t wires) {
    p->stepping = p->lanes[0].stepping;
    wave_time(p->wave, time_ps);
    for (size_t i = 0; i < p->model->count; i++) {
        if (p->traced)
            start_tracing(p, i);
        p->lanes[i].watched = !p->traced;
        show_chip(p, i, true);
    }
    plotter_pins(p, wires, p->model->count);
}

void plotter_close(plotter *p) {
    for (lane *n = p->lanes; n < p->lanes + p->model->count; n++) {
        n->watched = false;
        if (!p->traced)
            continue;
        n->stepping = p->stepping;
        n->falls_late = p->options->clk_falls_late;
        n->design->set_clk(&n->rtl, false, n->rst, false);
    }
}
