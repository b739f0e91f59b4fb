/* A parser's diagnostics on their way out, and what REPORT_LEVEL makes of them. */
#include "lang/cpl/parser.h"

enum { PAGE_BYTES_MAX = 2048, TO_PORT_AND_LABEL = 2 };

static void tell_host(cpl_parser *parser, const pl_diagnostic *diagnostic) {
    const int32_t *of = parser->firmware->settings.config.of;
    const bool is_error = diagnostic->severity == PL_ERROR;
    const bool both = of[CPL_REPORT_LEVEL] == TO_PORT_AND_LABEL;
    const bool to_port =
        both || (of[CPL_REPORT_LEVEL] > 0 && of[CPL_REPORT_TYPE] == CPL_REPORT_SERIAL);
    const bool to_label = both || of[CPL_REPORT_TYPE] == CPL_REPORT_LABEL;
    if (of[CPL_REPORT_TYPE] == CPL_REPORT_NONE || !(to_port || to_label) ||
        (!is_error && of[CPL_ERRORS_ONLY] != 0)) {
        return;
    }
    pl_buf message = {0};
    pl_buf_printf(&message, "%s in line %u: %s\r\n", is_error ? "ERROR" : "INFO",
                  diagnostic->pos.line, diagnostic->message);
    if (to_port) {
        pl_cpl_reply(parser->firmware, pl_buf_span(&message));
    }
    if (to_label && parser->error_page.len < PAGE_BYTES_MAX) {
        pl_buf_add(&parser->error_page, pl_buf_span(&message));
    }
    pl_buf_close(&message);
}

void pl_cpl_pass_on(void *self, const pl_event *event) {
    cpl_parser *parser = self;
    const cpl_frame *frame = parser->frame;
    pl_event placed = *event;
    pl_buf message = {0};
    if (event->type != PL_EVENT_DIAGNOSTIC) {
        pl_emit(parser->env->sink, event);
        return;
    }
    if (frame != NULL && frame->name[0] != '\0' && !frame->waiting) {
        pl_buf_printf(&message, "in %s", frame->name);
        if (frame->line > 0) {
            pl_buf_printf(&message, ", line %u", frame->line);
        }
        pl_buf_printf(&message, ": %s", event->diagnostic.message);
        placed.diagnostic.message = pl_buf_text(&message);
        placed.diagnostic.pos = parser->origin;
        placed.job = parser->origin.job;
    }
    pl_emit(parser->env->sink, &placed);
    tell_host(parser, &placed.diagnostic);
    pl_buf_close(&message);
}

void pl_cpl_print_errors(cpl_parser *parser) {
    if (parser->error_page.len > 0) {
        const pl_setup setup = pl_cpl_setup(parser->firmware, &parser->firmware->settings.config);
        pl_submit_page(parser->env, parser->origin, pl_buf_span(&parser->error_page),
                       pl_cpl_page_width(parser), &setup);
        pl_buf_clear(&parser->error_page);
    }
}
