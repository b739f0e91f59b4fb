/* The commands for the mechanism, and the setup that they add up to. */
#include "lang/cpcl/parser.h"

enum {
    FASTEST_LEVEL = 5,
    MS_PER_SECOND = 1000,
    MOST_EIGHTHS = 65535,
    MOST_ATTEMPTS = 255,
    LIGHTEST_TONE = -99,
    DARKEST_TONE = 200,
    DARKEST_CONTRAST = 3,
    LONGEST_SKIP = 50,
};

pl_setup pl_cpcl_setup(const pl_cpcl_settings *settings, const pl_model *model, bool form) {
    const pl_cpcl_value *of = settings->of;
    const int32_t level = of[PL_CPCL_SPEED].number;
    const pl_sense sense = (pl_sense)of[PL_CPCL_SENSE].number;
    const bool journal = of[PL_CPCL_JOURNAL].number != 0;
    pl_setup setup = {
        /* FORM looks for a mark on journal stock too, but finding none is no fault. */
        .sense = journal && !form ? PL_SENSE_NONE : sense,
        .search = of[PL_CPCL_SEARCH].number,
        .search_is_soft = journal || of[PL_CPCL_SEARCH].number > 0,
        .top_offset = of[PL_CPCL_TOP_OF_FORM].number + of[PL_CPCL_SKIP].number,
        .stay = !form,
        .rewind = model->rewinder && of[PL_CPCL_REWIND].number != 0,
        .pace = of[PL_CPCL_PACE].number == PL_CPCL_BY_KEY,
        .peel = of[PL_CPCL_PACE].number == PL_CPCL_BY_TAKING,
        .stop_position = of[PL_CPCL_PRESENT_AT].number,
        .feed_before = of[PL_CPCL_PREFEED].number,
        .feed_after = of[PL_CPCL_POSTFEED].number,
        .wait_ms = of[PL_CPCL_WAIT].number * PL_CPCL_MS_PER_EIGHTH,
        .recovery = (pl_recovery)of[PL_CPCL_RECOVERY].number,
        .attempts = of[PL_CPCL_ATTEMPTS].number,
    };
    if (level != PL_CPCL_UNSET) {
        setup.speed =
            model->min_speed + (model->max_speed - model->min_speed) * level / FASTEST_LEVEL;
    }
    const int32_t tension = of[PL_CPCL_PRE_TENSION].number + of[PL_CPCL_POST_TENSION].number;
    if (model->rewinder && tension > 0) {
        setup.rewind = true;
        setup.wait_ms += tension * MS_PER_SECOND / PL_MAX(model->speed * model->dots_per_mm, 1);
    }
    return setup;
}

/* How far a form feed goes on stock that has no marks. */
static int32_t form_length(const pl_cpcl_settings *settings, const pl_model *model) {
    const int32_t page = settings->of[PL_CPCL_PAGE_HEIGHT].number;
    const int32_t search = settings->of[PL_CPCL_SEARCH].number;
    return page > 0 ? page : search > 0 ? search : model->dpi;
}

void pl_cpcl_apply_idle_setup(pl_cpcl_firmware *firmware) {
    const pl_model *model = firmware->env->model;
    const pl_setup setup = pl_cpcl_setup(&firmware->settings, model, true);
    pl_mech_set_idle_setup(firmware->env->mech, &setup, form_length(&firmware->settings, model));
}

static void submit(pl_cpcl_parser *parser, pl_work_type type, int32_t dots, pl_pos pos) {
    pl_work work = {.type = type, .pos = pos, .dots = dots};
    work.setup = pl_cpcl_setup(&parser->now, parser->env->model, true);
    pl_submit(parser->env, work);
}

void pl_cpcl_form_feed(pl_cpcl_parser *parser, pl_pos pos) {
    submit(parser, PL_WORK_FORM_FEED, form_length(&parser->now, parser->env->model), pos);
}

bool pl_cpcl_button(void *context, pl_button button) {
    pl_cpcl_firmware *firmware = context;
    const int32_t action = firmware->settings.of[PL_CPCL_ON_FEED].number;
    if (button != PL_BUTTON_FEED || action == PL_CPCL_KEY_FEEDS ||
        pl_mech_status(firmware->env->mech).state != PL_STATE_READY) {
        return false;
    }
    return action == PL_CPCL_KEY_IGNORED || pl_cpcl_reprint(firmware, (pl_pos){0});
}

static void set_sense(void *context, const pl_command *command, pl_args *args) {
    pl_args_optional(args, "threshold", 0, UINT8_MAX, 0);
    if (pl_args_end(args)) {
        pl_cpcl_set(context, PL_CPCL_SENSE, command->value);
    }
}

static void set_bar_sense(void *context, const pl_command *command, pl_args *args) {
    if (pl_span_is(pl_args_peek(args), "LEFT") || pl_span_is(pl_args_peek(args), "RIGHT")) {
        pl_args_next(args);
    }
    set_sense(context, command, args);
}

static void set_form_feed(void *context, const pl_command *command, pl_args *args) {
    (void)command;
    const int32_t search = pl_cpcl_length(context, args, "max-feed", 0, PL_CPCL_LONGEST_FEED);
    const int32_t skip =
        pl_args_more(args) ? pl_cpcl_length(context, args, "skip-length", 0, LONGEST_SKIP) : 0;
    if (pl_args_end(args)) {
        pl_cpcl_set(context, PL_CPCL_SEARCH, search);
        pl_cpcl_set(context, PL_CPCL_SKIP, skip);
    }
}

static void set_present_at(void *context, const pl_command *command, pl_args *args) {
    const int32_t dots = pl_cpcl_length(context, args, "length", 0, command->max);
    pl_args_optional(args, "delay", 0, MOST_EIGHTHS, 0);
    if (pl_args_end(args)) {
        pl_cpcl_set(context, PL_CPCL_PRESENT_AT, dots);
    }
}

static void set_out_of_paper(void *context, const pl_command *command, pl_args *args) {
    (void)command;
    const bool waits = pl_args_choice(args, "action", "PURGE|WAIT") == 1;
    const int32_t attempts = pl_args_optional(args, "attempts", 0, MOST_ATTEMPTS,
                                              pl_cpcl_get(context, PL_CPCL_ATTEMPTS));
    if (pl_args_end(args)) {
        pl_cpcl_set(context, PL_CPCL_RECOVERY, waits ? PL_RECOVER_REPRINT : PL_RECOVER_PURGE);
        pl_cpcl_set(context, PL_CPCL_ATTEMPTS, attempts);
    }
}

static void set_on_feed(void *context, const pl_command *command, pl_args *args) {
    const int32_t action = pl_args_choice(args, "action", command->syntax);
    if (pl_args_end(args)) {
        pl_cpcl_set(context, PL_CPCL_ON_FEED, action);
    }
}

static void set_contrast(void *context, const pl_command *command, pl_args *args) {
    static const int32_t tones[DARKEST_CONTRAST + 1] = {0, 100, 150, DARKEST_TONE};
    const int32_t level = pl_args_clamped(args, command->syntax, 0, DARKEST_CONTRAST);
    if (pl_args_end(args)) {
        pl_cpcl_set(context, PL_CPCL_TONE, tones[level]);
    }
}

static void beep(void *context, const pl_command *command, pl_args *args) {
    pl_cpcl_parser *parser = context;
    const int32_t eighths = pl_args_clamped(args, command->syntax, 0, MOST_EIGHTHS);
    if (pl_args_end(args) && eighths > 0) {
        pl_beep(parser->env, args->line.pos, eighths * PL_CPCL_MS_PER_EIGHTH);
    }
}

static void cut(void *context, const pl_command *command, pl_args *args) {
    pl_cpcl_parser *parser = context;
    pl_args_end(args);
    if (!parser->env->model->cutter) {
        pl_report(args->sink, PL_NOTE, PL_CODE_UNSUPPORTED_COMMAND, args->line.pos,
                  "%s has no cutter, and ignores %s", parser->env->model->name, command->name);
    } else if (parser->session == PL_CPCL_LABEL) {
        parser->page.cut = true;
        parser->page.cut_partial = command->value != 0;
    } else {
        pl_cpcl_receipt_end(parser, false);
        pl_submit(parser->env, (pl_work){.type = PL_WORK_CUT,
                                         .pos = args->line.pos,
                                         .setup = {.cut_partial = command->value != 0}});
    }
}

static void feed(void *context, const pl_command *command, pl_args *args) {
    pl_cpcl_parser *parser = context;
    const int32_t dots = pl_cpcl_length(parser, args, command->syntax, command->min, command->max);
    if (pl_args_end(args) && dots != 0) {
        pl_cpcl_receipt_end(parser, false);
        submit(parser, PL_WORK_FEED, command->value * dots, args->line.pos);
    }
}

static void reprint(void *context, const pl_command *command, pl_args *args) {
    pl_cpcl_parser *parser = context;
    /* In a label, the word comes as a switch for printing again after a fault, which always
     * happens. */
    if (parser->session == PL_CPCL_LABEL || pl_args_more(args)) {
        return;
    }
    pl_cpcl_receipt_end(parser, false);
    if (!pl_cpcl_reprint(parser->firmware, args->line.pos)) {
        pl_report(args->sink, PL_WARNING, PL_CODE_NOTHING_PRINTED, args->line.pos,
                  "%s: nothing has been printed since the power came on", command->name);
    }
}

#define CONSTANT(setting, number) .run = pl_cpcl_set_constant, .value = (setting), .min = (number)
#define LENGTH(setting, least)                                                                     \
    .syntax = "length", .run = pl_cpcl_set_length, .value = (setting), .min = (least),             \
    .max = PL_CPCL_LONGEST_FEED

static const pl_command ROWS[] = {
    {"JOURNAL", .summary = "The stock is continuous: finding no mark is no fault.",
     CONSTANT(PL_CPCL_JOURNAL, true)},
    {"LABEL", .summary = "The stock has marks or gaps, which undoes JOURNAL.",
     CONSTANT(PL_CPCL_JOURNAL, false)},
    {"GAP-SENSE", .syntax = "[threshold]",
     .summary = "FORM looks for a gap. The threshold is ignored.", .run = set_sense,
     .value = PL_SENSE_GAP},
    {"BAR-SENSE", .syntax = "[threshold]",
     .summary = "FORM looks for a black mark. The threshold is ignored.", .run = set_bar_sense,
     .value = PL_SENSE_MARK},
    {"SETFF", .syntax = "max-feed skip-length",
     .summary = "How far a form feed looks for a mark before it stops without a fault, and how far "
                "past the mark it goes.",
     .run = set_form_feed},
    {"SET-TOF", .summary = "The distance from the mark or gap to the top of the form.",
     LENGTH(PL_CPCL_TOP_OF_FORM, -PL_CPCL_LONGEST_FEED)},
    {"PREFEED", .summary = "Feeds before each label.", .needs = "prefeed",
     LENGTH(PL_CPCL_PREFEED, -PL_CPCL_LONGEST_FEED)},
    {"POSTFEED",
     {"POSFEED"},
     .summary = "Feeds after each label. HPRT's SDK sends the shorter name.",
     LENGTH(PL_CPCL_POSTFEED, -PL_CPCL_LONGEST_FEED)},
    {"FEED", .syntax = "length",
     .summary = "Moves the stock at once, backwards if the length is negative.", .run = feed,
     .min = -PL_CPCL_LONGEST_FEED, .max = PL_CPCL_LONGEST_FEED, .value = 1},
    {"BACKFEED", .syntax = "length", .summary = "Pulls the stock back, at once.", .run = feed,
     .value = -1, .max = PL_CPCL_LONGEST_FEED},
    {"PRESENT-AT", .syntax = "length [delay]",
     .summary = "Feeds out after a batch, and back before the next. The delay is ignored.",
     .run = set_present_at, .max = PL_CPCL_LONGEST_FEED},
    {"PRE-TENSION", .summary = "Runs the rewinder before each label, on a model that has one.",
     LENGTH(PL_CPCL_PRE_TENSION, 0)},
    {"POST-TENSION", .summary = "Runs the rewinder after each label, on a model that has one.",
     LENGTH(PL_CPCL_POST_TENSION, 0)},
    {"REWIND-ON", .summary = "Uses the rewinder, on a model that has one.",
     CONSTANT(PL_CPCL_REWIND, true)},
    {"REWIND-OFF", .summary = "Stops using the rewinder.", CONSTANT(PL_CPCL_REWIND, false)},
    {"PACE", .summary = "Waits for the FEED key between the labels of a batch, until NO-PACE.",
     CONSTANT(PL_CPCL_PACE, PL_CPCL_BY_KEY)},
    {"AUTO-PACE", .summary = "Waits until each label is taken, until NO-PACE.",
     CONSTANT(PL_CPCL_PACE, PL_CPCL_BY_TAKING)},
    {"NO-PACE", .summary = "Prints batches without waiting.",
     CONSTANT(PL_CPCL_PACE, PL_CPCL_NO_PACE)},
    {"WAIT", .syntax = "eighths", .summary = "Pauses after each label, in eighths of a second.",
     .run = pl_cpcl_set_number, .max = MOST_EIGHTHS, .value = PL_CPCL_WAIT},
    {"SPEED", .syntax = "level",
     .summary = "The speed, from 0 (the model's lowest) to 5 (its highest).",
     .run = pl_cpcl_set_number, .max = FASTEST_LEVEL, .value = PL_CPCL_SPEED},
    {"TONE", .syntax = "tone",
     .summary = "The darkness, from -99 to 200. It is the variable print.tone.",
     .support = PL_STORED, .run = pl_cpcl_set_number, .min = LIGHTEST_TONE, .max = DARKEST_TONE,
     .value = PL_CPCL_TONE},
    {"CONTRAST", .syntax = "level",
     .summary = "The darkness, from 0 to 3, as a TONE of 0, 100, 150 or 200.", .support = PL_STORED,
     .run = set_contrast},
    {"ON-OUT-OF-PAPER", .syntax = "PURGE|WAIT [attempts]",
     .summary = "When the paper runs out, PURGE discards the batch after this many attempts, and "
                "WAIT keeps it. The default is PURGE 2.",
     .needs = "out_of_paper_choice", .run = set_out_of_paper},
    {"ON-FEED", .syntax = "FEED|IGNORE|REPRINT",
     .summary = "What the FEED key does while the printer is idle.", .run = set_on_feed},
    {"REPRINT",
     .summary = "Outside a label, prints the last label again. In a label, or with a parameter, it "
                "has no effect.",
     .run = reprint},
    {"CUT",
     .summary = "Cuts after each label, or outside a label at once, on a model with a cutter.",
     .run = cut},
    {"PARTIAL-CUT", .summary = "CUT, leaving a bridge.", .run = cut, .value = 1},
    {"CUT-AT", .syntax = "length", .summary = "The distance from the head to the cutter.",
     .support = PL_IGNORED},
    {"BEEP", .syntax = "eighths", .summary = "Sounds the beeper, in eighths of a second.",
     .run = beep},
};

const pl_command_table pl_cpcl_device_table = {"The mechanism", ROWS, PL_COUNT(ROWS)};
