/* The VARIABLE command, and what all settings have in common. */
#include "lang/cpl/setting_commands.h"

#include <string.h>

#define ACK "\x06"
#define NAK "\x15"

bool pl_cpl_masked(const cpl_parser *parser, const pl_args *args, uint32_t mask) {
    const bool masked =
        ((uint32_t)parser->firmware->settings.config.of[CPL_COMMAND_MASK] & mask) != 0;
    if (masked) {
        pl_report(args->sink, PL_NOTE, PL_CODE_COMMAND_LOCKED, args->line.pos,
                  "%s is ignored, because VARIABLE CPL_COMMAND_MASK locks it out", args->command);
    }
    return masked;
}

bool pl_cpl_read_pitch(const cpl_parser *parser, pl_args *args) {
    const pl_model *model = parser->env->model;
    const int32_t full = pl_cpl_full_pitch(model);
    const int32_t pitch = pl_args_int(args, "the pitch", 1, CPL_COORDINATE_MAX);
    if (pitch == model->dpi && pitch != full) {
        pl_args_warn(args, PL_CODE_SLOPPY_SYNTAX, "CPL calls this head's pitch %d", full);
    } else if (pitch != full && 2 * pitch != full) {
        pl_args_fail(args,
                     "the %d dpi head of %s has the pitches %d and %d, not %d; the job may be for "
                     "a model of another resolution",
                     model->dpi, model->name, full, full / 2, pitch);
    }
    return 2 * pitch == full;
}

void pl_cpl_save_at_once(cpl_firmware *firmware, const pl_command *row) {
    pl_props saved = {0};
    pl_props_merge(&saved, pl_store_settings(firmware->env->store, CPL_GROUP));
    pl_cpl_setting_save(&firmware->settings, row, &saved);
    pl_store_save_settings(firmware->env->store, CPL_GROUP, &saved);
    pl_props_close(&saved);
}

static void take_up(cpl_parser *parser, const pl_command *row, const cpl_config *before) {
    cpl_firmware *firmware = parser->firmware;
    const cpl_config *now = &firmware->settings.config;
    for (int32_t slot = 0; slot < CPL_SLOT_COUNT; slot++) {
        if (slot == row->value || now->of[slot] != before->of[slot]) {
            parser->config.of[slot] = now->of[slot];
            parser->own[slot] = (row->flags & CPL_SHAPES_LABEL) != 0;
        }
    }
    if (row->value == CPL_WIDTH && parser->format.batch != NULL) {
        parser->format.batch->sheet->width = now->of[CPL_WIDTH];
    }
    if ((row->flags & CPL_SAVED_AT_ONCE) != 0) {
        pl_cpl_save_at_once(firmware, row);
    }
    pl_cpl_apply(firmware, before);
    pl_cpl_dip_pen(parser);
}

void pl_cpl_change_setting(cpl_parser *parser, const char *name, const char *text) {
    const pl_command *row = pl_cpl_setting_row(name);
    const cpl_config before = parser->firmware->settings.config;
    pl_cpl_setting_set(&parser->firmware->settings, row, text);
    take_up(parser, row, &before);
}

void pl_cpl_check_bluetooth_mode(const cpl_parser *parser, const pl_args *args) {
    if (!parser->firmware->bluetooth_open) {
        pl_args_warn(args, PL_CODE_MISPLACED_COMMAND,
                     "a printer takes this only after VARIABLE BLUETOOTH CONFIGURE");
    }
}

bool pl_cpl_is_query(const pl_args *args) {
    return pl_span_is(pl_span_trim(args->rest), "?");
}

static bool is_locked(const cpl_parser *parser, const pl_command *row, const pl_args *args) {
    if ((row->flags & CPL_PROTECTED) != 0 &&
        parser->firmware->settings.config.of[CPL_UNPROTECTED] == 0) {
        pl_report(args->sink, PL_WARNING, PL_CODE_COMMAND_LOCKED, args->line.pos,
                  "%s is ignored until VARIABLES ON", row->name);
        return true;
    }
    return pl_cpl_masked(parser, args, row->flags & CPL_MASK_ALL);
}

static bool change(cpl_parser *parser, const pl_command *row, pl_args *args) {
    cpl_firmware *firmware = parser->firmware;
    const cpl_config before = firmware->settings.config;
    pl_buf old = {0};
    pl_buf now = {0};
    pl_cpl_setting_text(&firmware->settings, row, &old);
    const bool valid = pl_cpl_setting_read(&firmware->settings, row, args);
    if (!valid && (row->flags & CPL_FALLS_BACK) != 0) {
        pl_cpl_setting_set(&firmware->settings, row, ((const cpl_setting *)row->data)->initial);
    }
    if (valid) {
        take_up(parser, row, &before);
    }
    if ((row->flags & CPL_RESIZES_MEMORY) != 0) {
        pl_cpl_setting_text(&firmware->settings, row, &now);
        if (!pl_span_equal(pl_buf_span(&old), pl_buf_span(&now))) {
            pl_cpl_clear_ram(firmware, true);
        }
    }
    pl_buf_close(&old);
    pl_buf_close(&now);
    return valid;
}

bool pl_cpl_setting_command(cpl_parser *parser, const pl_command *row, pl_args *args) {
    if (pl_cpl_is_query(args)) {
        pl_buf reply = {0};
        pl_cpl_setting_line(&parser->firmware->settings, row, &reply);
        pl_cpl_reply(parser->firmware, pl_buf_span(&reply));
        pl_buf_close(&reply);
        return false;
    }
    if ((row->flags & CPL_BLUETOOTH) != 0) {
        pl_cpl_check_bluetooth_mode(parser, args);
    }
    const bool changed = !is_locked(parser, row, args) && change(parser, row, args);
    if ((row->flags & CPL_ACKNOWLEDGED) != 0) {
        pl_cpl_reply(parser->firmware, changed ? PL_SPAN(ACK) : PL_SPAN(NAK));
    }
    return changed;
}

void pl_cpl_run_setting(void *self, const pl_command *command, pl_args *args) {
    pl_cpl_setting_command(self, command, args);
}

void pl_cpl_run_buffer_sizes(void *self, const pl_command *command, pl_args *args) {
    enum { RESERVE = 1024 };
    pl_args sizes = *args;
    int64_t text = 0;
    int64_t overflow = 0;
    if (pl_span_int(pl_args_next(&sizes), &text) && pl_span_int(pl_args_next(&sizes), &overflow) &&
        text >= RESERVE && overflow > text - RESERVE) {
        *args = sizes;
        pl_args_fail(args, "the overflow must be at least %d bytes less than the buffer", RESERVE);
        return;
    }
    pl_cpl_run_setting(self, command, args);
}

static uint8_t folded(uint8_t byte) {
    return byte == '_' ? ' ' : pl_upper(byte);
}

/* The manual itself is unsure where a name has a space and where an underscore. */
static const pl_command *find_loosely(const pl_command_table *const *tables, pl_span line,
                                      size_t *len) {
    const pl_command *best = NULL;
    for (; *tables != NULL; tables++) {
        for (size_t i = 0; i < (*tables)->count; i++) {
            const pl_span name = pl_span_of((*tables)->rows[i].name);
            size_t at = 0;
            while (at < PL_MIN(name.len, line.len) &&
                   folded(name.data[at]) == folded(line.data[at])) {
                at++;
            }
            if (at == name.len && at > *len && (at == line.len || pl_is_blank(line.data[at]))) {
                best = &(*tables)->rows[i];
                *len = at;
            }
        }
    }
    return best;
}

/* The rows have the long name in front, whichever form the line has. */
static const pl_command *find_setting(cpl_parser *parser, pl_args *args) {
    static const pl_command_table *const tables[] = {&pl_cpl_setting_table,
                                                     &pl_cpl_port_setting_table, NULL};
    const pl_span rest = pl_span_trim_left(args->rest);
    if (pl_span_is(pl_args_peek(args), "ON") || pl_span_is(pl_args_peek(args), "OFF")) {
        return pl_cpl_setting_row("VARIABLES");
    }
    pl_buf *line = &parser->plot.text;
    pl_buf_clear(line);
    pl_buf_add_text(line, CPL_SETTING_PREFIX);
    pl_buf_add(line, rest);
    const size_t prefix = strlen(CPL_SETTING_PREFIX);
    size_t len = 0;
    const pl_command *row =
        pl_command_find(tables, pl_buf_span(line), PL_MATCH_WORD | PL_MATCH_NOCASE, &len);
    const pl_command *misspelt = find_loosely(tables, pl_buf_span(line), &len);
    row = misspelt != NULL ? misspelt : row;
    if (row == NULL) {
        pl_span words = rest;
        const pl_span first = pl_span_word(&words);
        const bool grouped = pl_span_is(first, "ETHERNET") || pl_span_is(first, "BLUETOOTH");
        const size_t extra = grouped ? pl_span_word(&words).len + 1 : 0;
        pl_command_unknown(&parser->checks, tables,
                           pl_span_head(pl_buf_span(line), prefix + first.len + extra),
                           pl_args_pos(args, rest));
        return NULL;
    }
    args->last = pl_span_head(rest, len - prefix);
    args->rest = pl_span_skip(rest, len - prefix);
    if (misspelt != NULL || pl_cpl_has_small_letter(args->last)) {
        pl_args_warn(args, PL_CODE_SLOPPY_SYNTAX, "write this as %s", row->name);
    }
    return row;
}

/* A setting that the model ignores is still answered. */
static bool is_available(cpl_parser *parser, const pl_command *row, pl_args *args) {
    const bool ignored =
        row->needs != NULL &&
        strcmp(pl_props_text(&parser->env->model->firmware, row->needs, "no"), "ignored") == 0;
    const bool available = (ignored && row->data != NULL && pl_cpl_is_query(args)) ||
                           pl_command_allowed(&parser->checks, row, args->line.pos);
    args->failed = !available && !ignored;
    return available;
}

void pl_cpl_run_variable(void *self, const pl_command *command, pl_args *args) {
    (void)command;
    cpl_parser *parser = self;
    const pl_command *row = find_setting(parser, args);
    if (row != NULL && row->data == NULL && strchr(row->syntax, '?') == NULL &&
        pl_cpl_is_query(args)) {
        pl_args_fail(args, "%s has no value to ask for", row->name);
    } else if (row != NULL && is_available(parser, row, args)) {
        pl_command_run(parser->env, parser, row, args);
    }
    cpl_format *format = &parser->format;
    if ((row == NULL || args->failed) && format->batch != NULL && !format->refused &&
        parser->config.of[CPL_SKIP_BAD_SETTINGS] == 0) {
        format->refused = true;
        pl_report(args->sink, PL_ERROR, PL_CODE_NOTHING_PRINTED, args->line.pos,
                  "with VARIABLE COMPATIBLE LX_VAR_ERROR OFF, a wrong setting stops its label");
    }
}
