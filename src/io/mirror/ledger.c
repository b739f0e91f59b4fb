#include "io/mirror/ledger.h"

#include <string.h>

typedef struct mark {
    uint32_t len, job;
} mark;

void pl_ledger_close(pl_ledger *ledger) {
    pl_buf_close(&ledger->own);
    pl_buf_close(&ledger->theirs);
    pl_buf_close(&ledger->marks);
}

void pl_ledger_add_own(pl_ledger *ledger, uint32_t job, pl_span reply) {
    const mark added = {(uint32_t)reply.len, job};
    memcpy(pl_buf_extend(&ledger->marks, sizeof added), &added, sizeof added);
    pl_buf_add(&ledger->own, reply);
}

static bool begins(pl_span bytes, pl_span start) {
    return pl_span_equal(pl_span_head(bytes, start.len), start);
}

/* The length of the printer's reply in the place of Platen's, or 0 if it is not all there. It has
 * as many line ends, NULs or quotes if Platen's ends in one, and else as many bytes. */
static size_t counterpart(pl_span reply, pl_span theirs) {
    const uint8_t last = reply.data[reply.len - 1];
    if (reply.len == 1 || (last != '\n' && last != '\0' && last != '"')) {
        return theirs.len >= reply.len ? reply.len : 0;
    }
    size_t len = 0;
    for (size_t i = 0; i < reply.len; i++) {
        if (reply.data[i] == last) {
            const size_t at = pl_span_find_byte(pl_span_skip(theirs, len), last);
            if (at == PL_NOT_FOUND) {
                return 0;
            }
            len += at + 1;
        }
    }
    return len;
}

/* The length of a line of the printer's that Platen has nothing for, or 0. There are enough replies
 * without it, and the next one fits better. */
static size_t surplus_line(pl_span reply, pl_span own, pl_span theirs) {
    pl_span rest = theirs;
    pl_span_cut(&rest, '\n');
    const bool fits = begins(rest, reply) || (counterpart(reply, rest) == reply.len &&
                                              counterpart(reply, theirs) != reply.len);
    return rest.len >= own.len && fits ? theirs.len - rest.len : 0;
}

void pl_ledger_compare(pl_ledger *ledger, pl_ledger_reach reach, pl_ledger_differs *differs,
                       void *context) {
    pl_span own = pl_buf_span(&ledger->own);
    pl_span theirs = pl_buf_span(&ledger->theirs);
    size_t done = 0;
    while (own.len > 0) {
        mark next;
        memcpy(&next, ledger->marks.data + done, sizeof next);
        const pl_span reply = pl_span_head(own, next.len);
        const pl_span later = pl_span_skip(own, next.len);
        size_t len = reply.len;
        if (!begins(theirs, reply)) {
            /* The start of the same reply may be all that has come so far. */
            if (reach == PL_LEDGER_EQUAL || (reach != PL_LEDGER_ALL && begins(reply, theirs))) {
                break;
            }
            const size_t surplus = surplus_line(reply, own, theirs);
            if (surplus > 0) {
                differs(context, 0, (pl_span){0}, pl_span_head(theirs, surplus));
                theirs = pl_span_skip(theirs, surplus);
                continue;
            }
            len = counterpart(reply, theirs);
            if (later.len > 0 && pl_span_equal(later, theirs)) {
                len = 0;
            } else if ((reach == PL_LEDGER_ALL || (reach == PL_LEDGER_PAUSE && theirs.len > 0)) &&
                       (len == 0 || later.len == 0)) {
                len = theirs.len;
            } else if (len == 0) {
                break;
            }
            differs(context, next.job, reply, pl_span_head(theirs, len));
        }
        own = later;
        theirs = pl_span_skip(theirs, len);
        done += sizeof next;
    }
    if (reach == PL_LEDGER_ALL && theirs.len > 0) {
        differs(context, 0, (pl_span){0}, theirs);
        theirs.len = 0;
    }
    pl_buf_drop(&ledger->marks, done);
    pl_buf_drop(&ledger->own, ledger->own.len - own.len);
    pl_buf_drop(&ledger->theirs, ledger->theirs.len - theirs.len);
}
