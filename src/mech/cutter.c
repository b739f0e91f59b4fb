/* The cutter. Its count runs on from batch to batch for as long as the interval stays the same. */
#include "mech/device.h"

enum { CUT_MS = 300 };

void pl_cutter_cut(pl_mech *mech, const pl_work *work) {
    if (!work->model->cutter) {
        return;
    }
    pl_event event = {.type = PL_EVENT_CUT, .job = work->pos.job};
    event.cut.partial = work->setup.cut_partial;
    pl_emit(&mech->config.sink, &event);
    mech->cutter.uncut = 0;
    pl_odometer_add(mech, 0, 0, 1);
    pl_motor_wait(mech, CUT_MS);
}

static bool cut_label(pl_mech *mech, const pl_work *work) {
    if (work->setup.double_cut > 0) {
        pl_cutter_cut(mech, work);
    }
    pl_cutter_cut(mech, work);
    return work->model->cutter;
}

bool pl_cutter_after_batch(pl_mech *mech, const pl_work *work) {
    return work->setup.cut_batch && mech->cutter.uncut > 0 && cut_label(mech, work);
}

bool pl_cutter_after_label(pl_mech *mech, const pl_work *work, bool last) {
    pl_cutter *cutter = &mech->cutter;
    if (cutter->every != work->setup.cut_every) {
        *cutter = (pl_cutter){.every = work->setup.cut_every};
    }
    cutter->uncut++;
    if (cutter->every > 0 && cutter->uncut >= cutter->every) {
        return cut_label(mech, work);
    }
    return last && pl_cutter_after_batch(mech, work);
}
