#include "sim/simulation/settings.h"

#include "sim/power/power.h"

#include <string.h>

const char *engine_name(engine_kind engine) {
    static const char *const NAMES[] = {"both", "rtl", "model"};
    return NAMES[engine];
}

bool settings_ignore(const settings *s, const char *rule) {
    for (size_t i = 0; i < s->ignored_count; i++)
        if (strcmp(s->ignored[i], rule) == 0)
            return true;
    return false;
}

bool settings_settle(settings *s, bool has_rtl, bool plays, error *e) {
    if (!s->engine_chosen)
        s->engine = has_rtl ? ENGINE_BOTH : ENGINE_MODEL;
    bool model = s->engine == ENGINE_MODEL, films = plays || s->gif;
    const struct {
        bool holds;
        const char *message;
    } CONFLICTS[] = {
        {!model && !has_rtl, "This program has no RTL. Use --engine model."},
        {model && s->every_clock,
         "--every-clock steps the RTL, which --engine model leaves out. Give one of them."},
        {model && (s->sampled || s->clk_hz || s->wave_rtl),
         "--port, --clk-rate and --wave-rtl are about the RTL, which --engine model leaves out."},
        {(s->wave_rtl || s->wave_plain) && !s->wave,
         "--wave-rtl and --wave-plain need --wave FILE."},
        {s->wave_rtl && s->wave_plain,
         "--wave-plain leaves out the signals that --wave-rtl adds. Give one of them."},
        {s->vled_v > 0 && s->rset_ohm == 0, "--vled needs --rset."},
        {s->speed > 0 && !films, "--speed needs --play or --gif."},
        {s->from_ps >= s->to_ps, "--from must be earlier than --to."},
        {(s->from_ps > 0 || s->to_ps != MAX7219_NEVER) && !films && !s->wave,
         "--from and --to cut --wave, --gif or --play. Give one of those."},
        {s->record_times > 0 && !s->record, "--record-at needs --record FILE."},
        {s->untimed && !s->record, "--untimed needs --record FILE."},
        {s->untimed && s->record_times > 0,
         "--untimed records no times, so it takes no --record-at."},
    };
    for (size_t i = 0; i < sizeof CONFLICTS / sizeof *CONFLICTS; i++)
        if (CONFLICTS[i].holds)
            return error_set(e, "%s", CONFLICTS[i].message);
    if (s->vled_v == 0)
        s->vled_v = POWER_DEFAULT_VLED;
    if (s->speed == 0)
        s->speed = 1;
    return true;
}
