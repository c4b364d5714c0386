#include "sim/simulation/watch_pins.h"

#include "sim/base/text.h"
#include "sim/simulation/state.h"
#include "sim/simulation/watch_wave.h"

#include <stdlib.h>

typedef struct {
    max7219_sim *sim;
    pin_judge *judge;
    const pin_result *result;
} pins_watch;

// The findings that are about the recording, and not about one check.
enum { NOT_JUDGED, LATE_START, DUTY_UNSURE, REMARK_COUNT };
static const char *const REMARKS[REMARK_COUNT] = {"pins-not-judged", "pins-late-start",
                                                  "pins-duty-unsure"};

static const char *rule_name(size_t index) {
    if (index < PIN_CHECK_COUNT)
        return pin_check_name((pin_check)index);
    return index - PIN_CHECK_COUNT < REMARK_COUNT ? REMARKS[index - PIN_CHECK_COUNT] : NULL;
}

static void on_fault(void *context, const pin_fault *fault) {
    max7219_sim *sim = context;
    if (!settings_ignore(&sim->settings, pin_check_name(fault->check)))
        simulation_occurred(sim, pin_check_name(fault->check), fault->time_ps);
}

static void *start(max7219_sim *sim) {
    const settings *s = &sim->settings;
    const source_facts *f = sim->facts;
    if (!f->recorded) {
        if (s->seg || s->dig || s->dout)
            error_set(&sim->error, "--seg, --dig and --dout need a capture to read them from.");
        return NULL;
    }
    if (s->pins_of >= f->chips) {
        error_set(&sim->error,
                  "%s: --pins-of %u is beyond the chain of %u chip%s. The first is chip 0.",
                  f->name, s->pins_of, f->chips, plural(f->chips));
        return NULL;
    }
    pins_watch *w = error_calloc(&sim->error, 1, sizeof *w);
    pin_options options = {.part = s->part,
                           .chip = s->pins_of,
                           .start = s->start,
                           .first_pins = f->first_pins,
                           .recorded = f->recorded,
                           .seg_on = s->seg_on,
                           .dig_on = s->dig_on,
                           .sample_period_ps = f->sample_period_ps,
                           .is_simulated = f->is_simulated,
                           .on_fault = on_fault,
                           .context = sim};
    if (w)
        *w = (pins_watch){.sim = sim, .judge = pin_judge_create(&options, &sim->error)};
    return w;
}

static void after_event(void *state, max7219_event event) {
    pin_judge_host(((pins_watch *)state)->judge, event);
}

void pins_watch_outputs(max7219_sim *sim, const source_item *item) {
    pins_watch *w = sim->watching[WATCH_PINS];
    wave_watch_recorded(sim, item->time_ps, item->outputs);
    if (item->is_paused)
        pin_judge_pause(w->judge, item->time_ps);
    else
        pin_judge_outputs(w->judge, item->time_ps, item->outputs);
}

static void finish(void *state, uint64_t end_ps) {
    pins_watch *w = state;
    w->result = pin_judge_finish(w->judge, end_ps);
}

const pin_result *pins_result_of(const max7219_sim *sim) {
    const pins_watch *w = sim->watching[WATCH_PINS];
    return w ? w->result : NULL;
}

static max7219_sim_finding finding_of(const pins_watch *w, const char *rule, uint64_t time_ps) {
    return (max7219_sim_finding){.rule = rule,
                                 .severity = MAX7219_SIM_ERROR,
                                 .subject = MAX7219_SIM_PINS,
                                 .count = 1,
                                 .time_ps = time_ps,
                                 .chip = (int)w->sim->settings.pins_of};
}

// Returns whether any check failed.
static bool add_faults(const pins_watch *w, findings *all) {
    // The outputs answer the traffic that the chip took, which may not be what the model took.
    bool is_explained = findings_count(all, MAX7219_SIM_ERROR) > 0, failed = false;
    for (pin_check check = 0; check < PIN_CHECK_COUNT; check++) {
        const pin_outcome *o = &w->result->outcomes[check];
        findings_add_rule(all, pin_check_name(check), o->why_not_judged);
        if (!o->faults || settings_ignore(all->settings, pin_check_name(check)))
            continue;
        bool is_display = check > PIN_T_DSPD && check < PIN_OFF_LEVEL;
        char advice[MESSAGE_SIZE];
        snprintf(advice, sizeof advice, "%s%s", pin_check_advice(check),
                 is_display && !failed && w->result->assumed_set_up
                     ? " The host had not yet written all of decode mode, intensity and scan "
                       "limit. If the recording began late, or the chip has START_ parameters, "
                       "give their values with --set-up."
                     : "");
        max7219_sim_finding f = finding_of(w, pin_check_name(check), o->first.time_ps);
        f.message = o->first.message;
        f.advice = advice;
        f.count = o->faults;
        f.follows = is_explained && (is_display || !failed);
        f.pin = o->first.pin;
        f.expected = o->first.expected;
        f.seen = o->first.seen;
        findings_add(all, &f);
        is_explained |= check == PIN_WIRING || check == PIN_T_DSPD;
        failed = true;
    }
    return failed;
}

static void remark(const pins_watch *w, findings *all, unsigned which,
                   max7219_sim_severity severity, uint64_t time_ps, const char *message,
                   const char *advice) {
    max7219_sim_finding f = finding_of(w, REMARKS[which], time_ps);
    f.severity = severity;
    f.message = message;
    f.advice = advice;
    findings_add(all, &f);
}

// Dead probes look like a dark display, so darkness alone is no pass for a display that was lit.
static void add_unjudged(const pins_watch *w, findings *all) {
    const pin_result *r = w->result;
    uint32_t display = r->recorded & (ALL_SEG | ALL_DIG);
    const char *longer = "Record for at least 5 ms after the writes that light the display, at "
                         "1 MHz or more.";
    if (display && r->always_dark && !r->outcomes[PIN_SHUTDOWN].why_not_judged)
        remark(w, all, NOT_JUDGED, MAX7219_SIM_WARNING, 0,
               "The chip was never woken, so all that could be judged of SEG and DIG is that they "
               "stay off.",
               "In a chain, check --pins-of.");
    else if (!r->judged)
        remark(w, all, NOT_JUDGED, MAX7219_SIM_ERROR, 0,
               "Nothing could be judged of the recorded outputs.",
               display ? longer : "DOUT shows the host's data only after 16 clocks for each chip.");
    else if (display && !(r->judged & display))
        remark(w, all, NOT_JUDGED, MAX7219_SIM_ERROR, 0,
               "DOUT was judged, but SEG and DIG could not be.", longer);
    else if (r->recorded & ALL_SEG && !(r->judged & ALL_SEG))
        remark(w, all, NOT_JUDGED, MAX7219_SIM_WARNING, 0,
               "DIG was judged, but which LEDs are lit was not.",
               r->outcomes[PIN_LEDS].why_not_judged);
    else if (r->recorded & ~r->judged & ONLY_DOUT)
        remark(w, all, NOT_JUDGED, MAX7219_SIM_WARNING, 0, "Nothing could be judged of DOUT.",
               r->outcomes[PIN_DOUT].why_not_judged);
}

static void judge(void *state, findings *all) {
    const pins_watch *w = state;
    if (!w->result)
        return;
    if (w->result->was_paused)
        remark(w, all, LATE_START, MAX7219_SIM_WARNING, w->result->began_running_ps,
               "The dump goes on after a pause, which may hide writes. From here, each register is "
               "judged only from the next write to it.",
               "To have everything judged, dump without $dumpoff.");
    else if (w->result->began_running)
        remark(w, all, LATE_START, MAX7219_SIM_WARNING, w->result->began_running_ps,
               "The display is on before the host has woken it. Each register is judged only from "
               "the first write to it.",
               "If the recording does begin at power-up, this is a fault: the chip must start shut "
               "down, with display test off. --strict fails it.");
    if (!add_faults(w, all))
        add_unjudged(w, all);
    if (w->result->duty_is_unsure)
        remark(w, all, DUTY_UNSURE, MAX7219_SIM_WARNING, 0,
               "DIG is on for longer than the duty. That is right only if the chip dims with SEG.",
               "Check --part, or record a SEG that the digits light.");
    for (unsigned which = 0; which < REMARK_COUNT; which++)
        findings_add_rule(all, REMARKS[which], NULL);
}

static void destroy(void *state) {
    pin_judge_destroy(((pins_watch *)state)->judge);
    free(state);
}

const watcher PINS_WATCHER = {.start = start,
                              .after_event = after_event,
                              .finish = finish,
                              .judge = judge,
                              .destroy = destroy,
                              .rule_name = rule_name};
