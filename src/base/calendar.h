/* Time without a clock or a time zone: the proleptic Gregorian calendar as arithmetic. */
#ifndef PL_BASE_CALENDAR_H
#define PL_BASE_CALENDAR_H

#include "base/span.h"

/* Milliseconds: on the driver's monotonic clock, or since 1970-01-01T00:00:00 on the RTC. */
typedef int64_t pl_time;
#define PL_NEVER INT64_MAX

typedef struct pl_date {
    int32_t year, month, day; /* month and day count from 1 */
    int32_t hour, minute, second;
} pl_date;

typedef struct pl_date_text {
    char text[40];
} pl_date_text;

pl_date pl_date_from_time(pl_time time);
/* Members out of range carry, so that adding to one and converting is date arithmetic. */
pl_time pl_date_to_time(pl_date date);
bool pl_date_valid(pl_date date);
/* 0 is Sunday. */
int32_t pl_date_weekday(pl_date date);
/* 1 is the first of January. */
int32_t pl_date_yearday(pl_date date);
int32_t pl_date_iso_week(pl_date date);
/* Reads 2026-01-15T10:20:30, with a space for the T, or without seconds or time. */
bool pl_time_parse(pl_span text, pl_time *time);
/* 2026-01-15T10:20:30.000 */
pl_date_text pl_time_format(pl_time time);

#endif
