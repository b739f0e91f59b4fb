/* Stored forms, and printing a format again. A form is stored as the bytes that were sent. */
#include "lang/ezpl/interpreter.h"

#include <inttypes.h>

enum { MOST_AUTO_PAGES = 30000, MOST_VALUES = PL_EZPL_COUNTERS + PL_EZPL_VARIABLES };

static void store_form(void *context, const pl_command *command, pl_args *args) {
    (void)command;
    pl_ezpl_parser *parser = context;
    pl_ezpl_recording *recording = &parser->recording;
    if (parser->recall.depth > 0) {
        pl_args_fail(args, "a stored form cannot store another");
        return;
    }
    if (recording->on) {
        pl_report(parser->env->sink, PL_ERROR, PL_CODE_UNTERMINATED_JOB, recording->pos,
                  "the form has no %s before the next ^F, and is dropped", parser->dialect->end);
    } else {
        pl_ezpl_abandon_label(parser, args);
    }
    pl_ezpl_drop_label(parser);
    pl_buf_clear(&recording->name);
    pl_buf_clear(&recording->text);
    pl_buf_add(&recording->name, pl_ezpl_take_name(args));
    if (!recording->on) {
        recording->date = parser->date;
        recording->time = parser->time;
    }
    recording->on = recording->paused = true;
    recording->ended = false;
    recording->refused = args->failed;
    recording->pos = args->line.pos;
}

static void finish_recording(pl_ezpl_parser *parser) {
    pl_ezpl_recording *recording = &parser->recording;
    pl_buf *text = &recording->text;
    recording->on = false;
    pl_ezpl_drop_label(parser);
    parser->date = recording->date;
    parser->time = recording->time;
    if (!recording->refused) {
        const uint8_t last = text->data[text->len - 1];
        pl_buf_truncate(text, text->len - (last == '\r' || last == '\n' ? 1 : 0));
        pl_buf_add_text(text, "\r\n");
        pl_ezpl_store(parser, pl_ezpl_area(parser), PL_EZPL_FORM, pl_buf_span(&recording->name),
                      pl_buf_span(text), recording->pos);
    }
}

void pl_ezpl_record(pl_ezpl_parser *parser, pl_span bytes) {
    pl_ezpl_recording *recording = &parser->recording;
    while (recording->text.len == 0 &&
           (pl_span_starts(bytes, "\r") || pl_span_starts(bytes, "\n"))) {
        bytes = pl_span_skip(bytes, 1);
    }
    if (!recording->paused && !recording->refused) {
        recording->refused = !pl_allow_download(parser->env, recording->pos,
                                                (int64_t)(recording->text.len + bytes.len));
        pl_buf_add(&recording->text, pl_span_head(bytes, recording->refused ? 0 : bytes.len));
    }
    if (recording->ended) {
        finish_recording(parser);
    }
}

/* Whether ^K takes a line for the variable. Firmware also prompts for one that is calculated, and
 * senders leave those out; the number of lines shows which this one does. */
static bool is_prompted(const pl_ezpl_variable *variable, bool with_computed) {
    return variable->defined && !variable->unprompted && (with_computed || !variable->computed);
}

static bool is_recalled(const pl_ezpl_counter *counter) {
    return counter->defined && !counter->unprompted && counter->file.len == 0;
}

static size_t count_prompts(const pl_ezpl_format *format, bool with_computed) {
    size_t count = 0;
    for (size_t i = 0; i < PL_EZPL_COUNTERS; i++) {
        count += is_recalled(&format->counters[i]) ? 1 : 0;
    }
    for (size_t i = 0; i < format->variable_count; i++) {
        count += is_prompted(&format->variables[i], with_computed) ? 1 : 0;
    }
    return count;
}

static void give_counter(pl_env *env, pl_ezpl_counter *counter, pl_span value, pl_pos pos) {
    if (value.len > 0 && !pl_ezpl_counter_start(counter, value)) {
        pl_report(env->sink, PL_ERROR, PL_CODE_BAD_VALUE, pos,
                  "'%s' is no number in base %d, so the counter keeps the form's start",
                  pl_span_show(value).text, counter->base);
    }
}

/* Gives the value to the prompt that is `order` in the form. False if that is no prompt. */
static bool give(pl_ezpl_parser *parser, size_t order, bool with_computed, pl_span value,
                 pl_pos pos) {
    pl_ezpl_format *format = parser->format;
    for (size_t i = 0; i < PL_EZPL_COUNTERS; i++) {
        if (is_recalled(&format->counters[i]) && format->counters[i].order == order) {
            give_counter(parser->env, &format->counters[i], value, pos);
            return true;
        }
    }
    for (size_t i = 0; i < format->variable_count; i++) {
        pl_ezpl_variable *variable = &format->variables[i];
        if (is_prompted(variable, with_computed) && variable->order == order) {
            if (value.len > 0 || !variable->given) {
                pl_ezpl_variable_give(parser->env, variable, value, pos);
            }
            return true;
        }
    }
    return false;
}

static void give_values(pl_ezpl_parser *parser) {
    const pl_ezpl_recall *recall = &parser->recall;
    const bool with_computed = recall->count > count_prompts(parser->format, false);
    pl_span values = pl_buf_span(&recall->values);
    pl_pos pos = recall->first;
    size_t order = 0;
    for (size_t i = 0; i < recall->count; i++, pos.line++) {
        const pl_span value = pl_span_cut(&values, '\n');
        bool given = false;
        while (!given && order < parser->format->definitions) {
            given = give(parser, order++, with_computed, value, pos);
        }
        if (!given && pl_span_trim(value).len > 0) {
            pl_report(parser->env->sink, PL_WARNING, PL_CODE_BAD_VALUE, pos,
                      "the form takes %zu values, so '%s' is ignored",
                      count_prompts(parser->format, true), pl_span_show(value).text);
        }
    }
}

static void finish_recall(pl_ezpl_parser *parser, uint64_t pages) {
    if (parser->format == NULL) {
        parser->auto_pages = 0;
        pl_ezpl_drop_label(parser);
        return;
    }
    give_values(parser);
    parser->recall.unprinted = true;
    pl_ezpl_finish_format(parser, pages, parser->recall.pos);
}

void pl_ezpl_finish_recall(pl_ezpl_parser *parser) {
    finish_recall(parser, 0);
}

void pl_ezpl_report_unprinted(pl_ezpl_parser *parser, bool replaced) {
    pl_ezpl_recall *recall = &parser->recall;
    if (recall->unprinted && !recall->standby) {
        pl_report(parser->env->sink, replaced ? PL_WARNING : PL_NOTE, PL_CODE_NOTHING_PRINTED,
                  recall->pos,
                  "the recalled form %s; send ~P1 after its %s, or put ^PA1 in the form",
                  replaced ? "is replaced before it has printed" : "has not printed",
                  parser->dialect->end);
    }
    recall->unprinted = false;
}

static void print_if_complete(pl_ezpl_parser *parser) {
    if (parser->auto_pages > 0 && parser->format != NULL &&
        parser->recall.count >= count_prompts(parser->format, true)) {
        pl_ezpl_finish_recall(parser);
        parser->recall.end_is_open = true;
    }
}

void pl_ezpl_take_value(pl_ezpl_parser *parser, const pl_line *line) {
    pl_ezpl_recall *recall = &parser->recall;
    if (recall->count > MOST_VALUES) {
        return;
    }
    if (recall->count++ == 0) {
        recall->first = line->pos;
    }
    pl_buf_add(&recall->values, line->text);
    pl_buf_add_byte(&recall->values, '\n');
    print_if_complete(parser);
}

/* Leaves the form as the format being built, or none if it cannot be had. */
static void load(pl_ezpl_parser *parser, pl_span name, pl_pos pos) {
    pl_ezpl_recall *recall = &parser->recall;
    const int64_t deepest = parser->env->limits->nesting;
    const pl_object *form = NULL;
    pl_ezpl_report_unprinted(parser, true);
    recall->pos = pos;
    recall->loaded = false;
    recall->standby = pl_span_is(name, parser->dialect->boot_form);
    parser->firmware->error = PL_EZPL_READY;
    if (recall->depth < deepest) {
        form = pl_ezpl_need(parser->firmware, PL_EZPL_FORM, name, pos, "nothing is recalled");
    } else {
        pl_report(parser->env->sink, PL_ERROR, PL_CODE_LIMIT_EXCEEDED, pos,
                  "forms recall each other more than %" PRId64 " deep (nesting)", deepest);
    }
    if (form != NULL) {
        pl_ezpl_run_form(parser, pl_blob_span(form->data), pos);
    }
    if (form == NULL || !recall->loaded || parser->mode == PL_EZPL_IN_SETUP) {
        pl_ezpl_drop_label(parser);
    }
    /* A form that recalls another ends there. */
    recall->loaded = true;
    recall->count = 0;
    pl_buf_clear(&recall->values);
    parser->mode = PL_EZPL_IN_VALUES;
    parser->graphic_mode = false;
    if (parser->format == NULL) {
        pl_ezpl_format_assign(&parser->last, NULL);
        pl_ezpl_format_assign(&parser->firmware->last, NULL);
    }
}

static void recall_form(void *context, const pl_command *command, pl_args *args) {
    (void)command;
    pl_ezpl_parser *parser = context;
    pl_ezpl_abandon_label(parser, args);
    load(parser, pl_span_trim(pl_args_text(args)), args->line.pos);
    if (parser->recall.depth == 0) {
        print_if_complete(parser);
    }
}

void pl_ezpl_run_automatic_form(void *context, const pl_command *command, pl_args *args) {
    pl_ezpl_parser *parser = context;
    pl_ezpl_abandon_label(parser, args);
    load(parser, pl_span_of(command->name), args->line.pos);
    if (parser->recall.depth > 0) {
        return;
    }
    bool prompts = false;
    for (size_t i = 0; parser->format != NULL && i < parser->format->variable_count; i++) {
        const pl_ezpl_variable *variable = &parser->format->variables[i];
        prompts = prompts || (is_prompted(variable, false) && !variable->given);
    }
    parser->auto_pages = prompts ? 0 : parser->auto_pages;
    finish_recall(parser, prompts ? 0 : (uint64_t)pl_ezpl_get(parser, PL_EZPL_PAGES));
}

void pl_ezpl_boot(void *context, pl_buf *job) {
    const pl_ezpl_firmware *firmware = context;
    const char *name = firmware->dialect->boot_form;
    if (pl_ezpl_find(firmware, PL_EZPL_FORM, pl_span_of(name)) != NULL) {
        pl_buf_add_text(job, firmware->dialect->boot_job);
    }
}

static void set_auto_print(void *context, const pl_command *command, pl_args *args) {
    pl_ezpl_parser *parser = context;
    const uint64_t pages = command->max > 0
                               ? (uint64_t)pl_args_clamped(args, "n", command->min, command->max)
                               : PL_ENDLESS;
    if (!pl_args_end(args) || parser->recording.on) {
        return;
    }
    if (parser->recall.unprinted && parser->recall.depth == 0 && parser->last != NULL) {
        pl_ezpl_print(parser, parser->last, pages, args->line.pos);
    } else {
        parser->auto_pages = pages;
    }
}

static void print_last(void *context, const pl_command *command, pl_args *args) {
    pl_ezpl_parser *parser = context;
    const int32_t pages = pl_args_clamped(args, "n", command->min, command->max);
    pl_ezpl_format *format = parser->last != NULL ? parser->last : parser->firmware->last;
    if (!pl_args_end(args)) {
        return;
    }
    if (format == NULL) {
        pl_report(parser->env->sink, PL_ERROR, PL_CODE_NOTHING_PRINTED, args->line.pos,
                  "~P has no label to print; send one, or recall a form with ^K");
        return;
    }
    pl_ezpl_print(parser, format, (uint64_t)pages, args->line.pos);
}

static const pl_command rows[] = {
    {"^F", .syntax = "name",
     .summary =
         "Stores what follows, up to the end of the label, as a form. Power-on prints EZPL's "
         "form AUTOFR, and recalls TPL's form DEFAULT.",
     .run = store_form, .flags = PL_EZPL_WORD},
    {"^K", .syntax = "name",
     .summary = "Recalls a form. A line for each counter and prompted variable follows, then the "
                "end of the label. ~P prints it.",
     .run = recall_form, .flags = PL_EZPL_WORD | PL_EZPL_ACTION | PL_EZPL_IN_LABEL_TOO},
    {"^PA", .syntax = "n",
     .summary = "Prints n pages of a recalled form as soon as it has its values, or else of the "
                "next label.",
     .run = set_auto_print, .min = 1, .max = MOST_AUTO_PAGES, .flags = PL_EZPL_SETTING},
    {"^PI", .syntax = "", .summary = "The same without end, until it is cancelled.",
     .run = set_auto_print, .flags = PL_EZPL_SETTING},
    {"~P", .syntax = "n",
     .summary =
         "Prints n more pages of the last format with the settings now in force. Counters go on.",
     .run = print_last, .min = 1, .max = PL_EZPL_MOST_LABELS, .flags = PL_EZPL_ACTION},
    {"^XSET,UNPROMPT", .syntax = ",Vnn", .summary = "The same as V#SET,UNPROMPT.",
     .needs = "tpl_commands", .run = pl_ezpl_hide_variable, .flags = PL_EZPL_ANYWHERE},
    {"^XSET,INVISIBLE", .syntax = ",Vnn",
     .summary = "The variable takes part in calculations, and prints as nothing.",
     .needs = "tpl_commands", .run = pl_ezpl_hide_variable, .value = true,
     .flags = PL_EZPL_ANYWHERE},
};

PL_EZPL_TABLE(pl_ezpl_form_table, "Stored forms and reprints", rows);
