/* The layouts of the D and T commands. */
#ifndef PL_LANG_EZPL_DATES_H
#define PL_LANG_EZPL_DATES_H

#include "base/buf.h"
#include "base/calendar.h"

enum { PL_EZPL_CALENDAR_LANGUAGES = 5 };

typedef struct pl_ezpl_calendar {
    int32_t language; /* English, German, French, Spanish, Italian */
    bool iso_weeks;
    bool capitals; /* in the abbreviations of w1 and m1 */
} pl_ezpl_calendar;

/* How far into `layout` the first thing is that is neither an item nor a separator, or its length.
 */
size_t pl_ezpl_layout_check(pl_span layout, bool time);
/* Appends UTF-8. The layout has passed the check. */
void pl_ezpl_layout_print(pl_span layout, bool time, pl_date date, pl_ezpl_calendar calendar,
                          pl_buf *out);

#endif
