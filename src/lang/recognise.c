#include "lang/recognise.h"

bool pl_recognise_best(pl_span head, bool complete, const pl_language *latest,
                       const pl_language **found) {
    pl_fit best = latest->fit(head, complete);
    *found = latest;
    for (size_t i = 0; pl_languages[i] != NULL && best != PL_FIT_MORE && best != PL_FIT_CERTAIN;
         i++) {
        const pl_fit fit = pl_languages[i]->fit(head, complete);
        if (fit == PL_FIT_MORE || fit > best) {
            best = fit;
            *found = pl_languages[i];
        }
    }
    return best != PL_FIT_MORE || complete;
}

bool pl_recognise_other(pl_span head, bool complete, const pl_language *own,
                        const pl_language **found) {
    const pl_fit own_fit = own->fit(head, complete);
    *found = own;
    if (own_fit >= PL_FIT_LIKELY) {
        return true;
    }
    for (size_t i = 0; pl_languages[i] != NULL; i++) {
        const pl_fit fit =
            pl_languages[i] != own ? pl_languages[i]->fit(head, complete) : PL_FIT_NO;
        if (fit == PL_FIT_MORE && !complete) {
            return false;
        }
        if (fit == PL_FIT_CERTAIN) {
            *found = pl_languages[i];
            return own_fit != PL_FIT_MORE || complete;
        }
    }
    return true;
}

bool pl_recognise_stranger(pl_span head, bool complete, const pl_language *own,
                           const pl_language **found) {
    pl_span rest = head;
    pl_span line;
    if (pl_span_line(&rest, &line) &&
        own->fit(pl_span_head(head, line.len + 1), true) >= PL_FIT_LIKELY) {
        *found = own;
        return true;
    }
    return pl_recognise_other(head, complete, own, found);
}
