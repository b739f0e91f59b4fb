/* The TIME commands. */
#include "lang/cpl/parser.h"

enum { FIRST_YEAR = 1970, LAST_YEAR = 2069, LAST_PRINTABLE_YEAR = 9999, INTERVAL_MAX = 99999 };

static pl_date read_date(pl_args *args, int32_t min) {
    static const char *const names[] = {"the year", "the month",  "the day",
                                        "the hour", "the minute", "the second"};
    pl_date date = {0};
    int32_t *const parts[] = {&date.year, &date.month,  &date.day,
                              &date.hour, &date.minute, &date.second};
    for (size_t i = 0; i < PL_COUNT(parts); i++) {
        *parts[i] = pl_args_int(args, names[i], min, INTERVAL_MAX);
    }
    return date;
}

static void run_set(void *self, const pl_command *command, pl_args *args) {
    (void)command;
    const pl_date date = read_date(args, 0);
    if (!pl_date_valid(date) || date.year < FIRST_YEAR || date.year > LAST_YEAR) {
        pl_args_fail(args, "this is no time from %d to %d", FIRST_YEAR, LAST_YEAR);
    }
    if (pl_args_end(args)) {
        pl_mech_set_clock(((cpl_parser *)self)->env->mech, pl_date_to_time(date));
    }
}

static void run_get(void *self, const pl_command *command, pl_args *args) {
    (void)command;
    cpl_parser *parser = self;
    pl_args_end(args);
    parser->plot.pen.time = parser->firmware->time = pl_mech_clock(parser->env->mech);
    parser->plot.pen.time_read = true;
}

static void run_add(void *self, const pl_command *command, pl_args *args) {
    (void)command;
    cpl_parser *parser = self;
    const pl_date by = read_date(args, -INTERVAL_MAX);
    const pl_date date = pl_date_from_time(parser->format.batch != NULL ? parser->plot.pen.time
                                                                        : parser->firmware->time);
    const pl_time sum = pl_date_to_time(
        (pl_date){date.year + by.year, date.month + by.month, date.day + by.day,
                  date.hour + by.hour, date.minute + by.minute, date.second + by.second});
    const int32_t year = pl_date_from_time(sum).year;
    if (year < 1 || year > LAST_PRINTABLE_YEAR) {
        pl_args_fail(args, "the result is not in the years 1 to %d", LAST_PRINTABLE_YEAR);
    }
    if (pl_args_end(args)) {
        parser->plot.pen.time = parser->firmware->time = sum;
    }
}

static void run_query(void *self, const pl_command *command, pl_args *args) {
    (void)command;
    cpl_parser *parser = self;
    pl_args_end(args);
    const pl_time now = pl_mech_clock(parser->env->mech);
    const pl_date date = pl_date_from_time(now);
    pl_buf reply = {0};
    pl_cpl_format_time(now, PL_SPAN("%A"), &reply);
    pl_buf_printf(&reply, " %d/%d/", date.month, date.day);
    pl_cpl_format_time(now, PL_SPAN("%Y %X\r\n"), &reply);
    pl_cpl_reply(parser->firmware, pl_buf_span(&reply));
    pl_buf_close(&reply);
}

#define ROW(ACTION, SYNTAX, SUMMARY, ...)                                                          \
    {                                                                                              \
        .name = "TIME " ACTION,                                                                    \
        .aliases = {"TE " ACTION, "VARIABLE TIME " ACTION, "V TIME " ACTION}, .syntax = (SYNTAX),  \
        .summary = (SUMMARY), .needs = "clock", __VA_ARGS__                                        \
    }
#define DATE_SYNTAX "year month day hour minute second"

static const pl_command ROWS[] = {
    ROW("SET", DATE_SYNTAX, "Sets the clock, from 1970 to 2069.", .run = run_set,
        .flags = CPL_HEADLESS),
    ROW("GET", "",
        "Reads the clock into the variable TIME, which a line prints with the codes %a %A %b %B %c "
        "%C %d %H %I %j %m %M %p %S %U %w %W %x %X %y %Y and %%.",
        .run = run_get, .flags = CPL_HEADLESS),
    ROW("ADD", DATE_SYNTAX, "Adds to the variable TIME. Any part may be negative.", .run = run_add,
        .flags = CPL_HEADLESS),
    ROW("?", "", "Answers with the clock's time, such as `Friday 3/6/2026 08:05:00`.",
        .run = run_query, .flags = CPL_HEADLESS),
};

const pl_command_table pl_cpl_clock_table = {"The clock", ROWS, PL_COUNT(ROWS)};
