// A scrolling banner on a long chain, timed beside release 1.0.0. $RELEASED is that release's
// command.
#ifndef TB_BENCH_BANNER_H
#define TB_BENCH_BANNER_H

void banner_speed(double seconds);

#endif
