#include "sim/read/table/analyzer.h"

static void take_event(void *context, max7219_event event) {
    analyzer *a = context;
    *a->levels = (*a->levels & ~(7u << a->shift)) | (uint32_t)event.pins << a->shift;
    a->out->samples[a->out->count++] = (sample){.time_ps = event.time_ps, .levels = *a->levels};
}

void analyzer_start(analyzer *a, reader *r, unsigned bus, uint32_t *levels) {
    host_timing timing = HOST_AT_LIMIT;
    timing.din_spoils = false;
    timing.t_ds_ps = timing.t_dh_ps = timing.t_csh_ps = timing.t_ch_ps;
    a->out = &r->batch;
    a->shift = 3 * bus;
    a->levels = levels;
    host_init(&a->host, timing, take_event, a);
    take_event(a, (max7219_event){.pins = a->host.pins});
}

bool analyzer_add(analyzer *a, transfer row) {
    if (row.kind != TRANSFER_DATA || row.begins_packet)
        a->frames = FRAMES_BY_SELECT;
    if (a->sent == a->queued || a->queued == GAPS_MAX_TRANSFERS)
        a->sent = a->queued = 0;
    a->queue[a->queued++] = row;
    return a->queued < GAPS_MAX_TRANSFERS;
}

bool analyzer_decide(analyzer *a, unsigned chips) {
    if (a->frames == FRAMES_UNKNOWN && gaps_find(a->queue, a->queued, chips, &a->gaps))
        a->frames = FRAMES_BY_GAPS;
    return a->frames != FRAMES_UNKNOWN;
}

static void end_open_frame(analyzer *a) {
    if (a->frame_bits > 0)
        host_load(&a->host);
    a->frame_bits = 0;
}

bool analyzer_send(analyzer *a) {
    if (a->frames == FRAMES_UNKNOWN || a->sent == a->queued)
        return false;
    transfer row = a->queue[a->sent++];
    bool by_gaps = a->frames == FRAMES_BY_GAPS;
    if (row.begins_packet || (by_gaps && row.time_ps - a->last_ps >= a->gaps.gap_ps))
        end_open_frame(a);
    a->last_ps = row.time_ps;
    sender_wait_until(&a->host, row.time_ps);
    if (row.kind == TRANSFER_LOAD) {
        host_load(&a->host);
        a->frame_bits = 0;
        return true;
    }
    host_select(&a->host);
    host_bits(&a->host, row.value, row.bits);
    a->frame_bits += row.bits;
    if (by_gaps && a->gaps.by_count && a->frame_bits >= a->gaps.bits)
        end_open_frame(a);
    return true;
}

void analyzer_flush(analyzer *a, bool loads) {
    if (loads)
        end_open_frame(a);
    host_wait(&a->host, 0);
}
