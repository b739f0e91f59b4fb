/* Handing a label over: the stop position, the peeler's label-taken sensor, and pacing by FEED. */
#include "mech/device.h"

enum { OPERATOR_MS = 500 };

bool pl_peeler_waits(const pl_mech *mech) {
    return mech->peeler.label_waiting || mech->peeler.feed_awaited;
}

void pl_peeler_backfeed(pl_mech *mech, const pl_work *work) {
    pl_motor_run(mech, work, pl_dots_to_um(work->model, mech->peeler.presented));
    mech->peeler.presented = 0;
}

/* Only the difference between the two ways moves the web; the rest just takes time. */
static void present(pl_mech *mech, const pl_work *work) {
    const pl_setup *setup = &work->setup;
    mech->peeler.presented = setup->stop_position - PL_MAX(setup->not_fed_back, 0);
    pl_motor_run(mech, work, pl_dots_to_um(work->model, mech->peeler.presented));
    pl_web_feed(mech, work, pl_dots_to_um(work->model, setup->not_fed_back), "postfeed");
    if (setup->present_ms > 0) {
        pl_motor_wait(mech, setup->present_ms);
        pl_peeler_backfeed(mech, work);
    }
}

void pl_peeler_after_label(pl_mech *mech, const pl_work *work, bool cut, bool last) {
    const pl_setup *setup = &work->setup;
    bool peel = setup->peel && work->model->peeler;
    bool pace = setup->pace && !last;
    /* With smart backfeed the next label prints during this movement, which so costs no time. */
    if (last || ((cut || peel || pace) && !setup->smart_backfeed)) {
        present(mech, work);
    }
    if (!peel && !pace) {
        return;
    }
    if (mech->config.manual_operator) {
        mech->peeler.label_waiting = peel;
        mech->peeler.feed_awaited = pace;
        pl_notify(mech, PL_NOTICE_WAITING, work);
    } else {
        pl_motor_wait(mech, OPERATOR_MS);
    }
}
