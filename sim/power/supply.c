// The supply current of a chain, from what its chips show.
#include "sim/power/analog.h"
#include "sim/power/power.h"

#include <math.h>

static void read_chain(power_meter *meter, const max7219_chain *chain) {
    double mean_ma = 0, peak_ma = 0;
    for (size_t i = 0; i < chain->count; i++) {
        max7219_picture picture = max7219_picture_of(&chain->chips[i].registers, meter->part);
        if (picture.scanned == 0) {
            mean_ma += SHUTDOWN_MA;
            peak_ma += SHUTDOWN_MA;
            continue;
        }
        int lit = 0, fullest = 0;
        for (unsigned digit = 0; digit < picture.scanned; digit++) {
            int segments = __builtin_popcount(picture.lit[digit]);
            lit += segments;
            fullest = segments > fullest ? segments : fullest;
        }
        mean_ma += RUNNING_MA + meter->segment_ma * lit * picture.on_32nds / (32 * picture.scanned);
        peak_ma += RUNNING_MA + meter->segment_ma * fullest;
    }
    meter->now_ma = mean_ma;
    meter->peak_ma = fmax(meter->peak_ma, peak_ma);
}

void power_meter_init(power_meter *meter, double rset_ohm, double vled_v, max7219_part part,
                      const max7219_chain *chain, uint64_t start_ps) {
    double segment_ma = analog_segment_ma(rset_ohm, vled_v);
    *meter = (power_meter){.segment_ma = segment_ma,
                           .extrapolated = !analog_in_table(segment_ma, vled_v),
                           .part = part,
                           .start_ps = start_ps,
                           .now_ps = start_ps};
    read_chain(meter, chain);
}

static double charge_ma_ps(const power_meter *meter, uint64_t time_ps) {
    return meter->charge_ma_ps + meter->now_ma * (double)(time_ps - meter->now_ps);
}

void power_meter_load(power_meter *meter, const max7219_chain *chain, uint64_t time_ps) {
    meter->charge_ma_ps = charge_ma_ps(meter, time_ps);
    meter->now_ps = time_ps;
    read_chain(meter, chain);
}

double power_meter_mean_ma(const power_meter *meter, uint64_t end_ps) {
    if (end_ps < meter->now_ps)
        end_ps = meter->now_ps;
    if (end_ps == meter->start_ps)
        return meter->now_ma;
    return charge_ma_ps(meter, end_ps) / (double)(end_ps - meter->start_ps);
}
