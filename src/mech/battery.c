/* A mobile printer's battery. Printing drains it, and the operator changes it in good time unless
 * battery-low is in force: then it runs flat and holds the printer. */
#include "mech/device.h"

enum { CHANGE_AT_PERCENT = 25 };
static const int64_t um_per_percent = 3000000;

int32_t pl_battery_percent(const pl_mech *mech) {
    if (!mech->model->battery) {
        return -1;
    }
    return (int32_t)PL_MAX(PL_PERCENT - mech->battery_used / um_per_percent, 0);
}

bool pl_battery_is_flat(const pl_mech *mech) {
    return pl_battery_percent(mech) == 0;
}

void pl_battery_drain(pl_mech *mech, int64_t length) {
    if (!mech->model->battery) {
        return;
    }
    mech->battery_used += length;
    if (pl_battery_percent(mech) < CHANGE_AT_PERCENT && !pl_in_force(mech, PL_FAULT_BATTERY_LOW)) {
        pl_battery_set(mech, PL_PERCENT);
    }
}

void pl_battery_set(pl_mech *mech, int32_t percent) {
    mech->battery_used = (PL_PERCENT - percent) * um_per_percent;
}
