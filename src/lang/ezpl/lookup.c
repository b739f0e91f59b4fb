/* Which command a line is, and which dialect a job is in. */
#include "lang/ezpl/interpreter.h"

#include <string.h>

enum { LONGEST_NAME = 28, MOST_SURVEYED = 40 };

/* The start of a line as the tables spell it, and how far into the line each byte ends. */
typedef struct spelling {
    uint8_t bytes[LONGEST_NAME];
    size_t ends[LONGEST_NAME];
    size_t len;
} spelling;

static bool is_separator(const pl_ezpl_dialect *dialect, uint8_t byte) {
    return byte == ',' || (byte == ';' && dialect->free_layout);
}

bool pl_ezpl_is_prefixed(pl_span text) {
    return text.len > 0 && (text.data[0] == '^' || text.data[0] == '~');
}

/* Drops blanks beside a separator. TPL's manual writes FILEDB in either case. */
static void respell(const pl_ezpl_dialect *dialect, pl_span text, spelling *name) {
    const bool any_case = pl_span_starts_nocase(text, "FILEDB");
    name->len = 0;
    for (size_t at = 0; at < text.len && name->len < LONGEST_NAME; at++) {
        if (pl_is_blank(text.data[at])) {
            const pl_span after = pl_span_trim_left(pl_span_skip(text, at));
            if (after.len == 0 || is_separator(dialect, after.data[0]) ||
                (name->len > 0 && name->bytes[name->len - 1] == ',')) {
                at = text.len - after.len - 1;
                continue;
            }
        }
        const uint8_t byte = text.data[at];
        name->bytes[name->len] = is_separator(dialect, byte) ? ','
                                 : any_case                  ? pl_upper(byte)
                                                             : byte;
        name->ends[name->len++] = at + 1;
    }
}

static const pl_command *match(const pl_command_table *const *tables, const spelling *name,
                               size_t *len) {
    size_t matched = 0;
    const pl_command *row =
        pl_command_find(tables, (pl_span){name->bytes, name->len}, PL_MATCH_PREFIX, &matched);
    if (row == NULL) {
        return NULL;
    }
    const uint8_t next = matched < name->len ? name->bytes[matched] : '\0';
    const bool separated = row->syntax[0] == ',';
    *len = name->ends[matched - (separated && next == ',' ? 0 : 1)];
    if ((row->flags & PL_EZPL_LAYOUT) != 0 && pl_is_alpha(next) &&
        pl_ezpl_layout_check((pl_span){name->bytes + matched, name->len - matched},
                             row->value != 0) == 0) {
        return NULL;
    }
    const bool fits = matched == name->len || (row->flags & PL_EZPL_WORD) != 0 ||
                      (separated ? next == ',' : row->syntax[0] != '\0' && !pl_is_alpha(next));
    return fits ? row : NULL;
}

/* The tables write t for the letter that names a font, as in At, ATt and Vt. */
static bool hide_font_letter(spelling *name) {
    const size_t at = name->len > 3 && name->bytes[1] == 'T' && name->bytes[3] == ',' ? 2 : 1;
    if (name->len < at + 2 || (name->bytes[0] != 'A' && name->bytes[0] != 'V') ||
        name->bytes[at + 1] != ',' || !pl_is_alpha(name->bytes[at]) ||
        (at == 1 && name->bytes[0] == 'A' && (name->bytes[1] == 'T' || name->bytes[1] == 'Z'))) {
        return false;
    }
    name->bytes[at] = 't';
    return true;
}

const pl_command *pl_ezpl_lookup(const pl_ezpl_dialect *dialect, pl_span text, size_t *len) {
    static const pl_command_table *const text_tables[] = {&pl_ezpl_text_table, NULL};
    spelling name;
    respell(dialect, text, &name);
    const pl_command *row = match(pl_ezpl_is_prefixed(text) ? dialect->prefixed
                                  : hide_font_letter(&name) ? text_tables
                                                            : dialect->formatting,
                                  &name, len);
    return row == NULL && dialect->later != NULL ? match(dialect->later, &name, len) : row;
}

bool pl_ezpl_has_parameters(const pl_ezpl_dialect *dialect, pl_span text) {
    pl_args args = pl_args_start(NULL, &(pl_line){.text = text}, 0, dialect->separators);
    pl_args_next(&args);
    pl_args_next(&args);
    return pl_args_more(&args);
}

bool pl_ezpl_is_surely_command(const pl_ezpl_dialect *dialect, const pl_command *row,
                               pl_span text) {
    return row != NULL && pl_is_ascii(pl_span_head(text, strlen(row->name) + 2)) &&
           (pl_ezpl_is_prefixed(text) || (row->flags & PL_EZPL_CLOSES) != 0 ||
            pl_ezpl_has_parameters(dialect, text));
}

const pl_ezpl_dialect *pl_ezpl_dialect_of(pl_span text) {
    const pl_ezpl_dialect *const ezpl = &pl_ezpl_dialect_ezpl;
    if (pl_span_is(text, ezpl->end) || pl_span_is(text, ezpl->other->end)) {
        return pl_span_is(text, ezpl->end) ? ezpl : ezpl->other;
    }
    const bool is_q = pl_span_starts(text, "^Q");
    if (!is_q && !pl_span_starts(text, "^L")) {
        return NULL;
    }
    const pl_span rest = pl_span_trim_left(pl_span_skip(text, 2));
    const uint8_t next = rest.len > 0 ? rest.data[0] : 'I';
    if (pl_is_digit(next) || next == '.' || next == ',' || (is_q && next == 'D')) {
        return is_q ? ezpl : ezpl->other;
    }
    if (next == 'I' || next == 'M' || next == 'R') {
        return is_q ? ezpl->other : ezpl;
    }
    return NULL;
}

/* Takes the next line that is not blank. False if none is whole. */
static bool next_line(pl_span *head, bool complete, pl_span *line) {
    while (head->len > 0) {
        const bool whole = pl_span_line(head, line) || complete;
        *line = pl_span_trim(*line);
        if (line->len > 0) {
            return whole;
        }
    }
    *line = *head;
    return false;
}

static bool is_field(const pl_ezpl_dialect *dialect, pl_span line) {
    size_t len = 0;
    return pl_ezpl_has_parameters(dialect, line) && pl_ezpl_lookup(dialect, line, &len) != NULL;
}

/* What the first lines of a job have shown. */
typedef struct survey {
    int32_t prefixed_lines;
    bool commands;
    bool settings;
    bool comments;
    bool in_label; /* or among a form's values, so that a line may have no prefix */
    bool in_data;
} survey;

/* Settings and stored forms belong to one dialect's firmware, so after one it is worth reading on
 * to see which. False if this line is the same in both and cannot wait, or is in neither. */
static bool reads_on(survey *seen, const pl_ezpl_dialect *dialect, pl_span line) {
    if (seen->in_data || line.data[0] == ';') {
        seen->comments = seen->comments || !seen->in_data;
        return true;
    }
    if (!pl_ezpl_is_prefixed(line)) {
        seen->in_label = seen->in_label || is_field(dialect, line);
        return seen->in_label;
    }
    /* The survey is made anew before each line, so it must be short and cheap. */
    if (++seen->prefixed_lines > MOST_SURVEYED) {
        return false;
    }
    const bool form = pl_span_starts(line, "^F") || pl_span_starts(line, "^K");
    if (seen->settings && !form && line.data[0] == '^' && !pl_span_starts(line, "^XGET")) {
        return true;
    }
    size_t len = 0;
    const pl_command *row = pl_ezpl_lookup(dialect, line, &len);
    if (row == NULL) {
        return true;
    }
    seen->commands = true;
    seen->in_label = seen->in_label || form;
    seen->in_data = (row->flags & PL_EZPL_DOWNLOAD) != 0;
    if (form || (row->flags & (PL_EZPL_SETTING | PL_EZPL_ANYWHERE)) != 0) {
        seen->settings = true;
        return true;
    }
    return seen->settings && (row->flags & (PL_EZPL_QUERY | PL_EZPL_IMMEDIATE)) == 0 &&
           !pl_span_starts(line, "~P");
}

pl_fit pl_ezpl_fit(const pl_ezpl_dialect *dialect, pl_span head, bool complete) {
    survey seen = {0};
    bool open = true;
    pl_span line;
    while (open && next_line(&head, complete, &line)) {
        const pl_ezpl_dialect *owner = pl_ezpl_dialect_of(line);
        if (owner != NULL && (pl_ezpl_is_prefixed(line) || (seen.in_label && !seen.in_data))) {
            return owner == dialect ? PL_FIT_CERTAIN : PL_FIT_NO;
        }
        open = reads_on(&seen, dialect, line);
    }
    if (open && !complete &&
        (seen.in_label || seen.in_data || line.len == 0 || pl_ezpl_is_prefixed(line) ||
         line.data[0] == ';' || (line.data[0] >= 'A' && line.data[0] <= 'Z'))) {
        return PL_FIT_MORE;
    }
    return !seen.commands                           ? PL_FIT_NO
           : seen.comments && !dialect->free_layout ? PL_FIT_POSSIBLE
                                                    : PL_FIT_LIKELY;
}

static bool starts_other_language(pl_span line) {
    enum { ESCAPE = 0x1B };
    return line.data[0] == ESCAPE ||
           (line.data[0] == '!' && line.len > 1 &&
            (line.data[1] == ' ' || pl_is_digit(line.data[1]) || line.data[1] == 'Q'));
}

pl_resume pl_ezpl_resumes(const void *context, pl_span head, bool complete) {
    const pl_ezpl_parser *parser = context;
    const bool in_block = parser->block.done != NULL;
    pl_span line;
    const bool whole = next_line(&head, complete, &line);
    if (line.len == 0) {
        return complete ? PL_RESUME_ASIDE : PL_RESUME_MORE;
    }
    if (in_block && !pl_ezpl_is_prefixed(line) && line.data[0] != '!') {
        return PL_RESUME_YES;
    }
    if (!whole) {
        return PL_RESUME_MORE;
    }
    if (starts_other_language(line)) {
        return PL_RESUME_NO;
    }
    size_t len = 0;
    const pl_command *row = pl_ezpl_lookup(parser->dialect, line, &len);
    if (row != NULL && (row->flags & (PL_EZPL_QUERY | PL_EZPL_IMMEDIATE)) != 0) {
        return PL_RESUME_ASIDE;
    }
    if (in_block) {
        return row != NULL ? PL_RESUME_NO : PL_RESUME_YES;
    }
    const bool begins_forms_label = parser->mode == PL_EZPL_IN_SETUP &&
                                    pl_span_starts(line, parser->dialect->begin) &&
                                    pl_ezpl_dialect_of(line) == parser->dialect;
    return !pl_ezpl_is_prefixed(line) || begins_forms_label ? PL_RESUME_YES : PL_RESUME_NO;
}
