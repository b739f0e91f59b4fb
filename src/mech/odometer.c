/* The lifetime counts of stock, labels and cuts. */
#include "mech/device.h"

/* The most that a kill loses. */
enum { SAVE_DELAY_MS = 1000 };

static uint64_t saved(const pl_mech *mech, const char *key) {
    return (uint64_t)pl_saved_int(mech, key, 0, 0, INT64_MAX / 2);
}

static pl_odometer saved_counts(const pl_mech *mech) {
    return (pl_odometer){saved(mech, "odometer_um"), saved(mech, "odometer_labels"),
                         saved(mech, "odometer_cuts"), PL_NEVER};
}

void pl_odometer_load(pl_mech *mech) {
    mech->odometer = saved_counts(mech);
}

void pl_odometer_add(pl_mech *mech, int64_t length, uint64_t labels, uint64_t cuts) {
    pl_odometer *odometer = &mech->odometer;
    odometer->length += (uint64_t)length;
    odometer->labels += labels;
    odometer->cuts += cuts;
    /* A virtual clock gets no timer, which would move its RTC on; its run ends with a save. */
    if (odometer->save_at == PL_NEVER && mech->config.backend != NULL &&
        mech->config.pace_endless) {
        odometer->save_at = mech->now + SAVE_DELAY_MS;
    }
}

void pl_odometer_save(pl_mech *mech) {
    pl_odometer *odometer = &mech->odometer;
    pl_odometer before = saved_counts(mech);
    odometer->save_at = PL_NEVER;
    if (odometer->length == before.length && odometer->labels == before.labels &&
        odometer->cuts == before.cuts) {
        return;
    }
    pl_props settings = pl_saved_copy(mech);
    pl_props_set_int(&settings, "odometer_um", (int64_t)odometer->length);
    pl_props_set_int(&settings, "odometer_labels", (int64_t)odometer->labels);
    pl_props_set_int(&settings, "odometer_cuts", (int64_t)odometer->cuts);
    pl_saved_commit(mech, &settings);
}
