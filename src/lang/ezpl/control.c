/* Commands that act on the printer at once. */
#include "lang/ezpl/interpreter.h"

void pl_ezpl_move(pl_env *env, const pl_ezpl_settings *settings, pl_work_type type, int32_t dots,
                  pl_pos pos) {
    pl_submit(env, (pl_work){.type = type,
                             .pos = pos,
                             .setup = pl_ezpl_setup(env->model, settings),
                             .dots = dots});
}

void pl_ezpl_form_feed(pl_env *env, const pl_ezpl_settings *settings, pl_pos pos) {
    pl_ezpl_move(env, settings, PL_WORK_FORM_FEED, pl_ezpl_label_size(env, settings).h, pos);
}

static void feed(void *context, const pl_command *command, pl_args *args) {
    (void)command;
    const pl_ezpl_parser *parser = context;
    const pl_ezpl_settings settings = pl_ezpl_view_all(&parser->view);
    if (pl_mech_status(parser->env->mech).state == PL_STATE_READY) {
        pl_ezpl_form_feed(parser->env, &settings, args->line.pos);
    } else {
        pl_mech_press(parser->env->mech, PL_BUTTON_FEED);
    }
}

static void cut(void *context, const pl_command *command, pl_args *args) {
    (void)command;
    const pl_ezpl_parser *parser = context;
    const pl_model *model = parser->env->model;
    pl_args_int(args, "n", 1, 1);
    if (pl_args_end(args) && pl_ezpl_fitted(args, model, model->cutter, "cutter")) {
        const pl_ezpl_settings settings = pl_ezpl_view_all(&parser->view);
        pl_ezpl_move(parser->env, &settings, PL_WORK_CUT, 0, args->line.pos);
    }
}

static void calibrate(void *context, const pl_command *command, pl_args *args) {
    (void)command;
    pl_ezpl_parser *parser = context;
    pl_ezpl_view_yield(&parser->view);
    pl_ezpl_settings settings = pl_ezpl_view_all(&parser->view);
    settings.values[PL_EZPL_SENSE] = PL_SENSE_ANY;
    pl_ezpl_move(parser->env, &settings, PL_WORK_CALIBRATE,
                 pl_ezpl_label_size(parser->env, &settings).h, args->line.pos);
}

static void set_paused(void *context, const pl_command *command, pl_args *args) {
    (void)args;
    const pl_ezpl_parser *parser = context;
    pl_mech_pause(parser->env->mech, command->value != 0);
}

static void cancel(void *context, const pl_command *command, pl_args *args) {
    (void)command;
    (void)args;
    const pl_ezpl_parser *parser = context;
    parser->firmware->error = PL_EZPL_READY;
    pl_mech_press(parser->env->mech, PL_BUTTON_CANCEL);
}

static void clear_buffer(void *context, const pl_command *command, pl_args *args) {
    (void)command;
    (void)args;
    pl_ezpl_parser *parser = context;
    parser->firmware->error = PL_EZPL_READY;
    parser->recording.on = false;
    pl_ezpl_drop_label(parser);
    pl_mech_cancel(parser->env->mech, true);
}

static void reset(void *context, const pl_command *command, pl_args *args) {
    (void)args;
    pl_ezpl_parser *parser = context;
    pl_env *env = parser->env;
    pl_ezpl_view_publish(&parser->view, false);
    pl_ezpl_config_flush(&parser->firmware->config);
    if ((command->flags & PL_EZPL_IMMEDIATE) != 0 || pl_mech_status(env->mech).queue_length == 0) {
        env->host->restart(env);
    } else {
        parser->firmware->reset_when_idle = true;
    }
}

static void begin_dump(void *context, const pl_command *command, pl_args *args) {
    (void)command;
    pl_ezpl_parser *parser = context;
    pl_ezpl_abandon_label(parser, args);
    parser->firmware->dumping = true;
    pl_report(parser->env->sink, PL_NOTE, PL_CODE_DUMP_MODE, args->line.pos,
              "from here on commands are printed and not obeyed, until %s",
              parser->dialect->feed_ends_dump ? "FEED is pressed" : "the power is cycled");
}

static void begin_graphic_mode(void *context, const pl_command *command, pl_args *args) {
    (void)command;
    pl_ezpl_parser *parser = context;
    if (parser->mode != PL_EZPL_IN_LABEL) {
        pl_ezpl_begin_label(parser, args->line.pos);
    }
    parser->graphic_mode = true;
}

static void set_clock(void *context, const pl_command *command, pl_args *args) {
    enum { CENTURY = 2000, YEARS = 100 };
    (void)command;
    const pl_ezpl_parser *parser = context;
    pl_date date;
    date.month = pl_args_int(args, "the month", 1, 12);
    date.day = pl_args_int(args, "the day", 1, 31);
    date.year = pl_args_int(args, "the year", 0, CENTURY + YEARS - 1);
    if (date.year >= YEARS && date.year < CENTURY) {
        pl_args_fail(args, "the year must be from 00 to 99, not %d", date.year);
    } else if (date.year >= YEARS) {
        pl_args_warn(args, PL_CODE_SLOPPY_SYNTAX, "the year takes its last two digits only");
    }
    date.year = CENTURY + date.year % YEARS;
    date.hour = pl_args_int(args, "the hour", 0, 23);
    date.minute = pl_args_int(args, "the minute", 0, 59);
    date.second = pl_args_int(args, "the second", 0, 59);
    if (!pl_date_valid(date)) {
        pl_args_fail(args, "month %d of %d has no day %d", date.month, date.year, date.day);
    }
    if (pl_args_end(args)) {
        pl_mech_set_clock(parser->env->mech, pl_date_to_time(date));
    }
}

static const pl_command rows[] = {
    {"~S,CHECK", .syntax = "",
     .summary = "Answers with the status code and the labels that remain, as 00,00000. Current "
                "firmware gives the code alone.",
     .needs = "status_query", .run = pl_ezpl_answer_status,
     .flags = PL_EZPL_IMMEDIATE | PL_EZPL_QUERY},
    {"~S,STATUS", .syntax = "", .summary = "Always answers in the long form.",
     .needs = "later_commands", .run = pl_ezpl_answer_status, .value = true,
     .flags = PL_EZPL_IMMEDIATE | PL_EZPL_QUERY},
    {"~S,FEED", .syntax = "", .summary = "Presses FEED.", .run = feed, .flags = PL_EZPL_IMMEDIATE},
    {"~S,PAUSE", .syntax = "", .summary = "Pauses after the label in hand.", .run = set_paused,
     .value = true, .flags = PL_EZPL_IMMEDIATE},
    {"~S,UNPAUSE", .syntax = "", .summary = "Goes on printing.", .run = set_paused,
     .flags = PL_EZPL_IMMEDIATE},
    {"~S,CANCEL", .syntax = "", .summary = "Presses CANCEL.", .needs = "tpl_commands",
     .run = cancel, .flags = PL_EZPL_IMMEDIATE},
    {"~S,BUFCLR", .syntax = "",
     .summary = "Discards the whole queue, and a label that is half sent.",
     .needs = "later_commands", .run = clear_buffer, .flags = PL_EZPL_IMMEDIATE},
    {"~S,SENSOR", .syntax = ",[length,gap,percent]",
     .summary = "Calibrates the sensor, and takes the measured label as the label's length. Platen "
                "needs no parameters, and ignores them.",
     .needs = "tpl_commands", .run = calibrate, .flags = PL_EZPL_IMMEDIATE},
    {"^XSETCUT,DOCUTTING", .syntax = ",1", .summary = "Cuts once.", .needs = "later_commands",
     .run = cut, .flags = PL_EZPL_ACTION},
    {"~S,RESET", .syntax = "", .summary = "Restarts the printer at once; the queue is lost.",
     .needs = "tpl_commands", .run = reset, .flags = PL_EZPL_IMMEDIATE},
    {"~Z", .syntax = "", .summary = "Restarts the printer once the queue is empty.", .run = reset,
     .flags = PL_EZPL_ACTION},
    {"~S,DUMP", .syntax = "",
     .summary = "Prints what is received in place of obeying it, until the power is cycled or, in "
                "EZPL, FEED is pressed.",
     .run = begin_dump, .flags = PL_EZPL_IMMEDIATE},
    {"~S,ESG",
     {"~S,ESA", "~S,ES"},
     .syntax = "",
     .summary =
         "Selects EZPL, or lets the printer choose. Platen has none of the emulations that it "
         "would choose from.",
     .support = PL_IGNORED,
     .needs = "later_commands",
     .flags = PL_EZPL_IMMEDIATE},
    {"~D", .syntax = "month,day,year,hour,minute,second", .summary = "Sets the clock.",
     .run = set_clock, .flags = PL_EZPL_ACTION | PL_EZPL_IN_LABEL_TOO},
    {"~G", .syntax = "", .summary = "Begins a label of G rows.", .run = begin_graphic_mode},
};

PL_EZPL_TABLE(pl_ezpl_control_table, "Control", rows);
