#include "lang/ezpl/dates.h"

#include "base/charset.h"

#include <string.h>

enum { WEEK = 7, MONTHS = 12, DECADE = 10, CENTURY = 100, ABBREVIATION = 3 };

typedef enum item_type {
    YEAR,
    YEAR_OF_CENTURY,
    MONTH,
    DAY,
    YEARDAY,
    YEARDAY_OF_DECADE,
    YEARDAY_OF_CENTURY,
    WEEK_OF_YEAR,
    WEEKDAY,
    HOUR,
    MINUTE,
    SECOND,
    MONTH_CAPITALS,
    MONTH_SHORT,
    MONTH_NAME,
    WEEKDAY_SHORT,
    WEEKDAY_NAME,
} item_type;

typedef struct item {
    const char *name;
    item_type type;
    int32_t digits;
} item;

/* A name stands before those that it starts with. */
static const item date_items[] = {
    {"y4", YEAR, 4},
    {"y2", YEAR_OF_CENTURY, 2},
    {"mn1", MONTH, 1},
    {"mn", MONTH, 2},
    {"me", MONTH_CAPITALS, 0},
    {"m1", MONTH_SHORT, 0},
    {"m2", MONTH_NAME, 0},
    {"dd1", DAY, 1},
    {"dd", DAY, 2},
    {"jj1", YEARDAY_OF_DECADE, 4},
    {"jj2", YEARDAY_OF_CENTURY, 5},
    {"jj", YEARDAY, 3},
    {"wy1", WEEK_OF_YEAR, 1},
    {"wy2", WEEK_OF_YEAR, 2},
    {"wn", WEEKDAY, 1},
    {"w1", WEEKDAY_SHORT, 0},
    {"w2", WEEKDAY_NAME, 0},
    {0},
};

static const item time_items[] = {{"h", HOUR, 2}, {"m", MINUTE, 2}, {"s", SECOND, 2}, {0}};

static const char *const months[PL_EZPL_CALENDAR_LANGUAGES][MONTHS] = {
    {"January", "February", "March", "April", "May", "June", "July", "August", "September",
     "October", "November", "December"},
    {"Januar", "Februar", "März", "April", "Mai", "Juni", "Juli", "August", "September", "Oktober",
     "November", "Dezember"},
    {"Janvier", "Février", "Mars", "Avril", "Mai", "Juin", "Juillet", "Août", "Septembre",
     "Octobre", "Novembre", "Décembre"},
    {"Enero", "Febrero", "Marzo", "Abril", "Mayo", "Junio", "Julio", "Agosto", "Septiembre",
     "Octubre", "Noviembre", "Diciembre"},
    {"Gennaio", "Febbraio", "Marzo", "Aprile", "Maggio", "Giugno", "Luglio", "Agosto", "Settembre",
     "Ottobre", "Novembre", "Dicembre"},
};

static const char *const weekdays[PL_EZPL_CALENDAR_LANGUAGES][WEEK] = {
    {"Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"},
    {"Sonntag", "Montag", "Dienstag", "Mittwoch", "Donnerstag", "Freitag", "Samstag"},
    {"Dimanche", "Lundi", "Mardi", "Mercredi", "Jeudi", "Vendredi", "Samedi"},
    {"Domingo", "Lunes", "Martes", "Miércoles", "Jueves", "Viernes", "Sábado"},
    {"Domenica", "Lunedì", "Martedì", "Mercoledì", "Giovedì", "Venerdì", "Sabato"},
};

static const item *item_at(pl_span layout, bool time) {
    const item *candidate = time ? time_items : date_items;
    while (candidate->name != NULL && !pl_span_starts(layout, candidate->name)) {
        candidate++;
    }
    return candidate->name != NULL ? candidate : NULL;
}

size_t pl_ezpl_layout_check(pl_span layout, bool time) {
    size_t at = 0;
    while (at < layout.len) {
        const item *found = item_at(pl_span_skip(layout, at), time);
        if (found == NULL && (layout.data[at] < ' ' || layout.data[at] > '?')) {
            break;
        }
        at += found != NULL ? strlen(found->name) : 1;
    }
    return at;
}

static int32_t number_of(item_type type, pl_date date, bool iso_weeks) {
    enum { YEARDAY_SCALE = 1000 };
    switch (type) {
    case YEAR:
        return date.year;
    case YEAR_OF_CENTURY:
        return date.year % CENTURY;
    case MONTH:
        return date.month;
    case DAY:
        return date.day;
    case YEARDAY:
        return pl_date_yearday(date);
    case YEARDAY_OF_DECADE:
        return date.year % DECADE * YEARDAY_SCALE + pl_date_yearday(date);
    case YEARDAY_OF_CENTURY:
        return date.year % CENTURY * YEARDAY_SCALE + pl_date_yearday(date);
    case WEEK_OF_YEAR:
        return iso_weeks ? pl_date_iso_week(date) : (pl_date_yearday(date) - 1) / WEEK + 1;
    case WEEKDAY:
        return iso_weeks && pl_date_weekday(date) == 0 ? WEEK : pl_date_weekday(date);
    case HOUR:
        return date.hour;
    case MINUTE:
        return date.minute;
    default:
        return date.second;
    }
}

/* The names hold letters of Latin-1 only, whose cases differ in one bit. */
static void abbreviate(const char *name, bool capitals, pl_buf *out) {
    enum { CASE_BIT = 0x20 };
    pl_span rest = pl_span_of(name);
    for (int32_t i = 0; i < ABBREVIATION; i++) {
        const uint32_t letter = pl_utf8_next(&rest);
        pl_utf8_add(out, capitals ? letter & ~(uint32_t)CASE_BIT : letter);
    }
}

static void print_item(const item *found, pl_date date, pl_ezpl_calendar calendar, pl_buf *out) {
    const item_type type = found->type;
    const char *name = type == WEEKDAY_SHORT || type == WEEKDAY_NAME
                           ? weekdays[calendar.language][pl_date_weekday(date)]
                           : months[calendar.language][date.month - 1];
    if (found->digits > 0) {
        pl_buf_printf(out, "%0*d", found->digits, number_of(type, date, calendar.iso_weeks));
    } else if (type == MONTH_NAME || type == WEEKDAY_NAME) {
        pl_buf_add_text(out, name);
    } else {
        abbreviate(name, type == MONTH_CAPITALS || calendar.capitals, out);
    }
}

void pl_ezpl_layout_print(pl_span layout, bool time, pl_date date, pl_ezpl_calendar calendar,
                          pl_buf *out) {
    while (layout.len > 0) {
        const item *found = item_at(layout, time);
        if (found != NULL) {
            print_item(found, date, calendar, out);
        } else {
            pl_buf_add_byte(out, layout.data[0]);
        }
        layout = pl_span_skip(layout, found != NULL ? strlen(found->name) : 1);
    }
}
