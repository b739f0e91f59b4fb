/* The real-time clock. It has a battery of its own, so the power switch does not touch it. Across
 * runs, what is kept is how far it was set from the time of day. */
#include "mech/device.h"

static const char offset_key[] = "clock_offset_ms";
/* Ten thousand years. */
static const int64_t max_offset = 315576000000000;

void pl_rtc_load(pl_mech *mech) {
    mech->rtc = (pl_rtc){.reading = mech->config.clock, .read_at = mech->now};
    if (mech->config.clock_is_local) {
        mech->rtc.reading += mech->now + pl_saved_int(mech, offset_key, 0, -max_offset, max_offset);
    }
}

pl_time pl_mech_clock(const pl_mech *mech) {
    return mech->rtc.reading + (mech->rtc.frozen ? 0 : mech->now - mech->rtc.read_at);
}

bool pl_mech_clock_frozen(const pl_mech *mech) {
    return mech->rtc.frozen;
}

void pl_mech_set_clock(pl_mech *mech, pl_time clock) {
    mech->rtc.reading = clock;
    mech->rtc.read_at = mech->now;
    if (mech->config.clock_is_local) {
        pl_props settings = pl_saved_copy(mech);
        pl_props_set_int(&settings, offset_key, clock - mech->config.clock - mech->now);
        pl_saved_commit(mech, &settings);
    }
}

void pl_mech_freeze_clock(pl_mech *mech, bool frozen) {
    mech->rtc = (pl_rtc){.reading = pl_mech_clock(mech), .read_at = mech->now, .frozen = frozen};
}
