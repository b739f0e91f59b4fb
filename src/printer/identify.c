/* Whose bytes are these: the rest of an unfinished job, a foreign language, or one of ours. */
#include "printer/internal.h"

#include "lang/recognise.h"

enum { CTRL_Z = 0x1A, LOOKAHEAD_BYTES = 4096 };

typedef enum verdict { VERDICT_WAIT, VERDICT_SETTLED, VERDICT_OPEN } verdict;

pl_span pl_skip_blank_lines(pl_span bytes) {
    size_t line_start = 0;
    for (size_t i = 0; i < bytes.len; i++) {
        const uint8_t byte = bytes.data[i];
        if (byte == '\r' || byte == '\n' || byte == CTRL_Z) {
            line_start = i + 1;
        } else if (!pl_is_blank(byte)) {
            return pl_span_skip(bytes, line_start);
        }
    }
    return pl_span_skip(bytes, bytes.len);
}

static verdict resume_parked(pl_link *link, pl_span head, bool complete) {
    pl_printer *printer = link->printer;
    const pl_parser parked = printer->parked;
    if (!link->job.may_resume || parked.state == NULL) {
        link->job.may_resume = false;
        return VERDICT_OPEN;
    }
    const pl_language *language = parked.firmware->language;
    const pl_resume answer = language->resumes(parked.state, head, complete);
    if (answer == PL_RESUME_MORE && !complete) {
        return VERDICT_WAIT;
    }
    link->job.may_resume = answer == PL_RESUME_ASIDE;
    if (answer == PL_RESUME_NO) {
        pl_parser_drop(printer, &printer->parked, "a new job has begun");
    }
    if (answer == PL_RESUME_NO || answer == PL_RESUME_ASIDE) {
        return VERDICT_OPEN;
    }
    pl_parser_drop(printer, &link->parser, NULL);
    link->parser = parked;
    link->job.language = language;
    printer->parked = (pl_parser){0};
    pl_firmware_select(printer, language);
    return VERDICT_SETTLED;
}

static void begin_skipping(pl_link *link, pl_span head, const char *title, const char *end,
                           const char *printer_name) {
    const pl_printer *printer = link->printer;
    pl_input_take(&link->input, (size_t)(head.data - pl_input_peek(&link->input).data));
    if (!link->job.named_foreign) {
        pl_report(&printer->sink, PL_ERROR, PL_CODE_FOREIGN_LANGUAGE, pl_input_pos(&link->input),
                  "this is %s, which %s does not understand, so it prints nothing%s%s", title,
                  printer->config.model != NULL ? printer->model->name : "Platen",
                  printer_name != NULL ? "; try --printer " : "",
                  printer_name != NULL ? printer_name : "");
    }
    link->job.named_foreign = link->job.skipping = true;
    link->job.skip_to = end;
}

/* False if the foreign part goes on past the bytes that are here. */
static bool skip_foreign(pl_link *link) {
    const pl_span unread = pl_input_peek(&link->input);
    const pl_span end = pl_span_of(link->job.skip_to);
    const size_t at = end.len > 0 ? pl_span_find(unread, end) : PL_NOT_FOUND;
    const size_t kept = link->input.ended ? 0 : PL_MIN(end.len, unread.len);
    link->job.skipping = at == PL_NOT_FOUND;
    pl_input_take(&link->input, link->job.skipping ? unread.len - kept : at + end.len);
    return !link->job.skipping;
}

static void use_language(pl_link *link, const pl_language *language) {
    pl_firmware *firmware = pl_firmware_select(link->printer, language);
    if (link->parser.firmware != firmware) {
        pl_parser_drop(link->printer, &link->parser, NULL);
        link->parser = (pl_parser){firmware, language->open(firmware->state)};
    }
    link->job.language = language;
}

static verdict choose_language(pl_link *link, pl_span head, bool complete) {
    const pl_printer *printer = link->printer;
    const bool job_start = link->job.language == NULL;
    const pl_foreign *foreign = NULL;
    const pl_fit fit = pl_foreign_find(head, complete, job_start, &foreign);
    if (fit == PL_FIT_MORE) {
        return VERDICT_WAIT;
    }
    if (fit == PL_FIT_CERTAIN) {
        begin_skipping(link, head, foreign->title, foreign->end, NULL);
        return VERDICT_OPEN;
    }
    const pl_language *latest =
        job_start ? pl_language_find(printer->model->language) : link->job.language;
    const pl_language *found = latest;
    const bool automatic = printer->config.model == NULL;
    bool decided = true;
    if (automatic) {
        decided = job_start ? pl_recognise_best(head, complete, latest, &found)
                            : pl_recognise_other(head, complete, latest, &found);
    } else if (job_start) {
        decided = pl_recognise_stranger(head, complete, latest, &found);
    }
    if (!decided) {
        return VERDICT_WAIT;
    }
    if (found != latest && !automatic) {
        begin_skipping(link, head, found->title, NULL, found->name);
        return VERDICT_OPEN;
    }
    use_language(link, found);
    return VERDICT_SETTLED;
}

/* Blank lines mean nothing between labels, but feed the paper of a line printer. */
static verdict take_blank_end(pl_link *link, pl_span blanks) {
    const pl_printer *printer = link->printer;
    const bool has_mark = pl_span_find_byte(blanks, CTRL_Z) != PL_NOT_FOUND;
    if (!has_mark && (link->parser.state != NULL || printer->config.model != NULL)) {
        if (link->parser.state == NULL) {
            use_language(link, pl_language_find(printer->model->language));
        }
        return VERDICT_SETTLED;
    }
    pl_input_take(&link->input, blanks.len);
    return VERDICT_OPEN;
}

static verdict judge(pl_link *link) {
    if (link->job.skipping) {
        return skip_foreign(link) ? VERDICT_OPEN : VERDICT_WAIT;
    }
    const pl_span unread = pl_span_head(pl_input_peek(&link->input), LOOKAHEAD_BYTES);
    const bool complete =
        unread.len == LOOKAHEAD_BYTES || link->input.ended || link->input.silent_ms >= PL_IDLE_MS;
    verdict result = resume_parked(link, unread, complete);
    if (result == VERDICT_OPEN) {
        const pl_span head = pl_skip_blank_lines(unread);
        result = head.len > 0 ? choose_language(link, head, complete)
                 : complete   ? take_blank_end(link, unread)
                              : VERDICT_WAIT;
    }
    if (result == VERDICT_WAIT) {
        pl_input_silent(&link->input, PL_IDLE_MS);
    }
    return result;
}

bool pl_job_identify(pl_link *link) {
    verdict result = link->boot ? VERDICT_SETTLED : VERDICT_OPEN;
    while (result == VERDICT_OPEN && pl_input_peek(&link->input).len > 0) {
        result = judge(link);
    }
    return result == VERDICT_SETTLED;
}
