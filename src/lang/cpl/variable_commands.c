/* DEFINE_VAR, DELIMIT, ADJUST and the prompts for variables. */
#include "lang/cpl/parser.h"

enum { STEP_DIGITS_MAX = 64 };

bool pl_cpl_take_answer(cpl_parser *parser, cpl_variable *variable, const pl_line *line) {
    const pl_span value = pl_span_head(line->text, (size_t)variable->length);
    const pl_shown name = pl_span_show(pl_cpl_variable_name(variable));
    const char *lack = value.len > 0 ? pl_cpl_variable_refuses(variable, value) : NULL;
    if (lack != NULL) {
        pl_report(parser->env->sink, PL_ERROR, PL_CODE_BAD_PARAMETER, line->pos,
                  "the variable %s takes %s, not '%s'; the printer asks again", name.text, lack,
                  pl_span_show(value).text);
        pl_cpl_prompt(parser, pl_buf_span(&variable->prompt), parser->on_answer);
        return false;
    }
    if (value.len < line->text.len) {
        pl_report(parser->env->sink, PL_WARNING, PL_CODE_BAD_PARAMETER, line->pos,
                  "the variable %s keeps only %d characters", name.text, variable->length);
    }
    variable->answered = true;
    if (value.len > 0) {
        pl_buf_clear(&variable->value);
        pl_buf_add(&variable->value, value);
    }
    if (value.len > 0 && variable->type != 'T') {
        pl_cpl_variable_save(variable, parser->env, line->pos, value);
    }
    return true;
}

static void take_recalled(cpl_parser *parser, const pl_line *line) {
    if (pl_cpl_take_answer(parser, &parser->asked, line)) {
        pl_cpl_variable_close(&parser->asked);
    }
}

void pl_cpl_run_recall_variable(void *self, const pl_command *command, pl_args *args) {
    (void)command;
    cpl_parser *parser = self;
    const pl_span name = pl_cpl_name(args);
    if (pl_args_end(args) &&
        pl_cpl_recall(&parser->checks, args, CPL_TYPE_VARIABLE, name) != NULL &&
        pl_cpl_variable_load(&parser->asked, parser->env->store, name)) {
        pl_cpl_prompt(parser, pl_buf_span(&parser->asked.prompt), take_recalled);
    }
}

static void check_definition(const cpl_variable *variable, pl_area area, const pl_args *args) {
    const bool prompted = variable->type == 'D' || variable->type == 'T';
    if (variable->type != 'P' && prompted != (area == PL_AREA_RAM)) {
        pl_args_warn(args, PL_CODE_BAD_PARAMETER, "a variable of type %c belongs in area %s",
                     variable->type, prompted ? "0" : "2 or 3");
    }
    const char *lack = variable->value.len > 0
                           ? pl_cpl_variable_refuses(variable, pl_buf_span(&variable->value))
                           : NULL;
    if (lack != NULL) {
        pl_args_warn(args, PL_CODE_BAD_PARAMETER,
                     "the variable takes %s, which its initial value is not", lack);
    }
}

static void run_define(void *self, const pl_command *command, pl_args *args) {
    (void)command;
    cpl_parser *parser = self;
    const pl_area area = pl_cpl_area(args);
    const pl_span name = pl_cpl_name(args);
    if (name.len > 0 && (!pl_is_alpha(name.data[0]) || pl_span_is(name, "TIME"))) {
        pl_args_fail(args, "a variable's name begins with a letter, and TIME is the printer's own");
    }
    cpl_variable variable = {0};
    if (pl_cpl_variable_read(&variable, args)) {
        check_definition(&variable, area, args);
        pl_buf text = {0};
        pl_cpl_variable_write(&variable, pl_buf_span(&variable.value), &text);
        const cpl_target target =
            pl_cpl_target(area, CPL_TYPE_VARIABLE, name, parser->statement.pos);
        pl_cpl_store(parser, &target, pl_buf_span(&text));
        pl_buf_close(&text);
    }
    pl_cpl_variable_close(&variable);
}

static void run_delimit(void *self, const pl_command *command, pl_args *args) {
    (void)command;
    const pl_span word = pl_args_word(args, "the delimiter");
    if (word.len != 1 || word.data[0] < ' ') {
        pl_args_fail(args, "the delimiter is one visible character, not '%s'",
                     pl_span_show(word).text);
    } else if (pl_args_end(args)) {
        ((cpl_parser *)self)->plot.pen.delimiter = word.data[0];
    }
}

static void adjust_variable(cpl_parser *parser, pl_args *args, pl_span name, pl_span step) {
    cpl_batch *batch = parser->format.batch;
    cpl_variable *variable = pl_cpl_variables_use(&batch->variables, parser->env->store, name);
    if (variable == NULL) {
        pl_cpl_recall(&parser->checks, args, CPL_TYPE_VARIABLE, name);
    } else if (variable->type == 'P') {
        pl_args_fail(args, "'%s' is protected; define a counter with type C",
                     pl_span_show(name).text);
    } else {
        pl_buf_clear(&variable->step);
        pl_buf_add(&variable->step, step);
        variable->adjusted_lines = batch->line_count;
    }
}

static void adjust_line(cpl_parser *parser, pl_args *args, pl_span step) {
    cpl_statement *previous = &parser->previous;
    if (previous->row == NULL) {
        pl_report(args->sink, PL_ERROR, PL_CODE_MISPLACED_COMMAND, args->line.pos,
                  "ADJUST must follow the line of the field that it changes");
        return;
    }
    if (parser->format.header == CPL_REUSE) {
        pl_args_warn(args, PL_CODE_MISPLACED_COMMAND,
                     "a printer does not count properly in a format that begins with !+");
    }
    /* The line's variables are filled in already. */
    cpl_pen pen = parser->plot.pen;
    pen.delimiter = 0;
    cpl_live_line *line = pl_cpl_batch_keep(parser->format.batch, previous, &pen,
                                            parser->plot.label->field_count - 1);
    pl_buf_add(&line->step, step);
    if (pl_cpl_adjust_text(previous->data.len > 0 ? &previous->data : &previous->line, step) ==
        CPL_NOT_A_NUMBER) {
        pl_args_warn(args, PL_CODE_BAD_PARAMETER,
                     "the line before does not end in a digit; add a 0 to the step for each "
                     "character after the number");
    }
    previous->row = NULL;
}

void pl_cpl_run_adjust(void *self, const pl_command *command, pl_args *args) {
    (void)command;
    const pl_span first = pl_args_peek(args);
    const pl_span name =
        first.len > 0 && pl_is_alpha(first.data[0]) ? pl_cpl_name(args) : (pl_span){0};
    const pl_span step = pl_args_word(args, "the step");
    int64_t number = 0;
    if (!pl_span_int(step, &number) || step.len > STEP_DIGITS_MAX) {
        pl_args_fail(args, "the step must be a whole number of up to %d digits, not '%s'",
                     STEP_DIGITS_MAX, pl_span_show(step).text);
    }
    if (pl_args_end(args) && name.len > 0) {
        adjust_variable(self, args, name, step);
    } else if (!args->failed) {
        adjust_line(self, args, step);
    }
}

static const pl_command ROWS[] = {
    {"DEFINE_VAR",
     {"DR", "DEFINE VAR"},
     "area name length P|C|D|T A|N|X|# [\"min\" \"max\"] L|R|C|N[pad] \"prompt\" \"initial\"",
     "Stores a variable: protected, a counter, dynamic or temporary. The last two are prompted for "
     "after the END of a format that uses them, and an empty line keeps the value.",
     .needs = "storage",
     .run = run_define,
     .flags = CPL_HEADLESS | CPL_VERBATIM},
    {"DELIMIT",
     {NULL},
     "character",
     "Sets what stands around a variable, the time or a byte in this format: ~lot~, ~TIME %x~, "
     "~0x0D~.",
     .needs = "storage",
     .run = run_delimit,
     .flags = CPL_HEADLESS | CPL_VERBATIM},
};

const pl_command_table pl_cpl_variable_table = {"Variables", ROWS, PL_COUNT(ROWS)};
