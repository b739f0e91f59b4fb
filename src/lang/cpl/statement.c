/* One command on its way to its handler: its prompts, its variables and its data. */
#include "lang/cpl/parser.h"

void pl_cpl_display(cpl_parser *parser, pl_span text) {
    const int32_t terminal = parser->terminal != CPL_TERMINAL_DEFAULT
                                 ? parser->terminal
                                 : parser->firmware->settings.config.of[CPL_TERMINAL];
    if (terminal != CPL_TERMINAL_LCD) {
        pl_cpl_reply(parser->firmware, text);
    }
}

void pl_cpl_prompt(cpl_parser *parser, pl_span prompt, cpl_answer_handler on_answer) {
    if (!parser->prompts_off) {
        pl_cpl_display(parser, prompt);
    }
    parser->on_answer = on_answer;
    parser->state = CPL_ANSWER;
}

static cpl_variable *unanswered(cpl_parser *parser) {
    const cpl_statement *statement = &parser->statement;
    cpl_variables *variables = &parser->format.batch->variables;
    cpl_variable *variable =
        pl_cpl_unanswered(variables, &parser->plot, pl_buf_span(&statement->line));
    return variable != NULL || statement->raw_data
               ? variable
               : pl_cpl_unanswered(variables, &parser->plot, pl_buf_span(&statement->data));
}

static void take_variable(cpl_parser *parser, const pl_line *line) {
    cpl_variable *variable = unanswered(parser);
    if (variable == NULL || pl_cpl_take_answer(parser, variable, line)) {
        pl_cpl_run_statement(parser);
    }
}

/* The answers come after the format, so on the connection itself the rest is put aside first. */
static bool waits_for_answer(cpl_parser *parser) {
    const cpl_variable *variable = unanswered(parser);
    if (variable != NULL && parser->frame == NULL) {
        pl_cpl_begin_block(parser, CPL_DEFERRING, parser->statement.pos);
    } else if (variable != NULL) {
        pl_cpl_prompt(parser, pl_buf_span(&variable->prompt), take_variable);
    }
    return variable != NULL;
}

static cpl_expansion expand(cpl_parser *parser, pl_span *line, pl_span *data) {
    cpl_batch *batch = parser->format.batch;
    const cpl_expansion of_line =
        pl_cpl_expand(&batch->variables, &parser->plot, SIZE_MAX, *line, &parser->expanded_line);
    const cpl_expansion of_data = parser->statement.raw_data
                                      ? CPL_UNCHANGED
                                      : pl_cpl_expand(&batch->variables, &parser->plot, SIZE_MAX,
                                                      *data, &parser->expanded_data);
    *line = of_line != CPL_UNCHANGED ? pl_buf_span(&parser->expanded_line) : *line;
    *data = of_data != CPL_UNCHANGED ? pl_buf_span(&parser->expanded_data) : *data;
    return PL_MAX(of_line, of_data);
}

static void keep_for_adjust(cpl_parser *parser, pl_span line, pl_span data) {
    cpl_statement *previous = &parser->previous;
    const cpl_statement old = *previous;
    *previous = parser->statement;
    previous->line = old.line;
    previous->data = old.data;
    pl_buf_clear(&previous->line);
    pl_buf_clear(&previous->data);
    pl_buf_add(&previous->line, line);
    pl_buf_add(&previous->data, data);
}

static void run_plot(cpl_parser *parser, pl_args *args, cpl_expansion expansion) {
    const cpl_statement *statement = &parser->statement;
    cpl_plot *plot = &parser->plot;
    const size_t field = plot->label->field_count;
    plot->has_data = statement->has_data;
    plot->wanted = (cpl_framing){0};
    parser->previous.row = NULL;
    pl_command_run(parser->env, plot, statement->row, args);
    if (plot->wanted.type != CPL_NO_DATA) {
        pl_cpl_begin_block(parser, CPL_DATA, statement->pos);
        parser->block.framing = plot->wanted;
    } else if (plot->label->field_count > field) {
        keep_for_adjust(parser, args->line.text, plot->data);
        if (expansion == CPL_USES_VARIABLES) {
            pl_cpl_batch_keep(parser->format.batch, statement, &plot->pen, field);
        }
    }
}

void pl_cpl_run_statement(cpl_parser *parser) {
    const cpl_statement *statement = &parser->statement;
    const pl_command *row = statement->row;
    cpl_plot *plot = &parser->plot;
    pl_line line = {.text = pl_buf_span(&statement->line), .pos = statement->pos};
    plot->data = pl_buf_span(&statement->data);
    plot->pos = statement->pos;
    cpl_expansion expansion = CPL_UNCHANGED;
    if (plot->pen.delimiter != 0 && parser->format.batch != NULL &&
        (row->flags & CPL_VERBATIM) == 0) {
        if (waits_for_answer(parser)) {
            return;
        }
        expansion = expand(parser, &line.text, &plot->data);
    }
    if (expansion == CPL_TOO_LONG) {
        return;
    }
    pl_args args = pl_args_start(&parser->sink, &line, statement->name_len, NULL);
    if ((row->flags & CPL_PLOTS) != 0) {
        run_plot(parser, &args, expansion);
    } else {
        pl_command_run(parser->env, parser, row, &args);
    }
}
