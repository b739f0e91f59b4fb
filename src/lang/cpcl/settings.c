#include "lang/cpcl/parser.h"

#include <string.h>

enum { DECIMAL_SCALE = 10000, MM_PER_CM = 10, DEFAULT_LINE_HEIGHT = 24, DEFAULT_ATTEMPTS = 2 };

_Static_assert(PL_CPCL_SETTING_COUNT <= 64, "a set of settings is a 64-bit mask");

static uint64_t bit(size_t setting) {
    return (uint64_t)1 << setting;
}

void pl_cpcl_settings_init(pl_cpcl_settings *settings, const pl_model *model) {
    *settings = (pl_cpcl_settings){.of = {
                                       [PL_CPCL_LINE_FONT] = {.font = "7"},
                                       [PL_CPCL_LINE_HEIGHT] = {.number = DEFAULT_LINE_HEIGHT},
                                       [PL_CPCL_LINE_ALIGN_END] = {.number = PL_CPCL_UNSET},
                                       [PL_CPCL_RECOVERY] = {.number = PL_RECOVER_PURGE},
                                       [PL_CPCL_ATTEMPTS] = {.number = DEFAULT_ATTEMPTS},
                                       [PL_CPCL_PAGE_WIDTH] = {.number = model->head_dots},
                                       [PL_CPCL_SPEED] = {.number = PL_CPCL_UNSET},
                                   }};
}

void pl_cpcl_settings_fetch(pl_cpcl_parser *parser, pl_pos pos) {
    if (pos.job != parser->job) {
        parser->job = pos.job;
        parser->own = parser->unpublished;
    }
    for (size_t i = 0; i < PL_CPCL_SETTING_COUNT; i++) {
        if ((parser->own & bit(i)) == 0) {
            parser->lasting.of[i] = parser->firmware->settings.of[i];
        }
    }
    parser->now = parser->lasting;
}

void pl_cpcl_settings_publish(pl_cpcl_parser *parser) {
    if (parser->unpublished == 0) {
        return;
    }
    for (size_t i = 0; i < PL_CPCL_SETTING_COUNT; i++) {
        if ((parser->unpublished & bit(i)) != 0) {
            parser->firmware->settings.of[i] = parser->lasting.of[i];
        }
    }
    parser->unpublished = 0;
    pl_cpcl_apply_idle_setup(parser->firmware);
}

int32_t pl_cpcl_get(const pl_cpcl_parser *parser, pl_cpcl_setting setting) {
    return parser->now.of[setting].number;
}

static bool ends_with_label(const pl_cpcl_parser *parser, pl_cpcl_setting setting) {
    if (setting == PL_CPCL_PAGE_WIDTH) {
        return !pl_cpcl_profile_flag(parser->env, "page_width_lasts");
    }
    return setting >= PL_CPCL_PAGE_HEIGHT;
}

static void store(pl_cpcl_parser *parser, pl_cpcl_setting setting, pl_cpcl_value value) {
    const bool in_label = parser->session == PL_CPCL_LABEL;
    value.left_by = in_label || pl_cpcl_receipt_is_open(parser) ? parser->job : 0;
    parser->now.of[setting] = value;
    if (!in_label || !ends_with_label(parser, setting)) {
        parser->lasting.of[setting] = value;
        parser->own |= bit(setting);
        parser->unpublished |= bit(setting);
    }
}

void pl_cpcl_set(pl_cpcl_parser *parser, pl_cpcl_setting setting, int32_t number) {
    store(parser, setting, (pl_cpcl_value){.number = number});
}

void pl_cpcl_set_font(pl_cpcl_parser *parser, pl_cpcl_setting setting, pl_span font, int32_t size) {
    pl_cpcl_value value = {.number = size};
    memcpy(value.font, font.data, PL_MIN(font.len, sizeof value.font - 1));
    store(parser, setting, value);
}

void pl_cpcl_check_leak(pl_cpcl_parser *parser, pl_cpcl_setting setting, pl_pos pos,
                        const char *what, const char *cure) {
    pl_cpcl_value *value = &parser->now.of[setting];
    if (value->left_by != 0 && value->left_by != parser->job) {
        pl_report(parser->env->sink, PL_WARNING, PL_CODE_LEAKED_SETTING, pos,
                  "%s is still in force from an earlier job; set it in this job, or end that one "
                  "with %s",
                  what, cure);
        value->left_by = parser->lasting.of[setting].left_by = 0;
        parser->own |= bit(setting);
    }
}

int32_t pl_cpcl_page_width(const pl_cpcl_parser *parser) {
    return pl_cpcl_get(parser, PL_CPCL_PAGE_WIDTH);
}

void pl_cpcl_set_constant(void *context, const pl_command *command, pl_args *args) {
    pl_args_end(args);
    pl_cpcl_set(context, (pl_cpcl_setting)command->value, command->min);
}

void pl_cpcl_set_number(void *context, const pl_command *command, pl_args *args) {
    const int32_t number = pl_args_clamped(args, command->syntax, command->min, command->max);
    if (pl_args_end(args)) {
        pl_cpcl_set(context, (pl_cpcl_setting)command->value, number);
    }
}

void pl_cpcl_set_length(void *context, const pl_command *command, pl_args *args) {
    const int32_t dots = pl_cpcl_length(context, args, command->syntax, command->min, command->max);
    if (pl_args_end(args)) {
        pl_cpcl_set(context, (pl_cpcl_setting)command->value, dots);
    }
}

int64_t pl_cpcl_to_dots(const pl_cpcl_parser *parser, int64_t length) {
    const int64_t longest = (int64_t)UINT32_MAX * DECIMAL_SCALE;
    const pl_model *model = parser->env->model;
    const int64_t dots_per_unit[] = {
        [PL_CPCL_DOTS] = 1,
        [PL_CPCL_INCHES] = model->dpi,
        [PL_CPCL_CENTIMETERS] = (int64_t)model->dots_per_mm * MM_PER_CM,
        [PL_CPCL_MILLIMETERS] = model->dots_per_mm,
    };
    const int64_t scaled = PL_CLAMP(length, -longest, longest) * dots_per_unit[parser->unit];
    return (scaled + (scaled < 0 ? -DECIMAL_SCALE : DECIMAL_SCALE) / 2) / DECIMAL_SCALE;
}

/* A template that has been copied into many programs has the letter O for a zero. */
static int64_t read_decimal(pl_args *args, const char *name) {
    if (!pl_span_is(pl_args_peek(args), "O")) {
        return pl_args_fixed(args, name, PL_CPCL_DECIMALS);
    }
    pl_report(args->sink, PL_WARNING, PL_CODE_SLOPPY_SYNTAX, pl_args_pos(args, pl_args_next(args)),
              "%s: %s is the letter O; using 0", args->command, name);
    return 0;
}

int32_t pl_cpcl_length(const pl_cpcl_parser *parser, pl_args *args, const char *name, int32_t min,
                       int32_t max) {
    const int64_t dots = pl_cpcl_to_dots(parser, read_decimal(args, name));
    const int32_t allowed = (int32_t)PL_CLAMP(dots, min, max);
    if (allowed != dots && !args->failed) {
        pl_report(args->sink, PL_WARNING, PL_CODE_BAD_PARAMETER, pl_args_pos(args, args->last),
                  "%s: %s must be from %d to %d dots, not %s%s; using %d", args->command, name, min,
                  max, pl_span_show(args->last).text,
                  parser->unit == PL_CPCL_DOTS ? "" : " in the units in force", allowed);
    }
    return allowed;
}

int32_t pl_cpcl_coordinate(const pl_cpcl_parser *parser, pl_args *args, const char *name) {
    return pl_cpcl_length(parser, args, name, -PL_DOTS_MAX, PL_DOTS_MAX);
}
