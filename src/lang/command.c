#include "lang/command.h"

#include <string.h>

enum { LONGEST_GUESS = 32 };

static bool is_word_byte(uint8_t byte) {
    return pl_is_alpha(byte) || pl_is_digit(byte) || byte == '_';
}

static bool same_byte(uint8_t a, uint8_t b, uint32_t match) {
    return a == b || ((match & PL_MATCH_NOCASE) != 0 && pl_upper(a) == pl_upper(b));
}

/* How many bytes of `text` the name covers, or 0. */
static size_t match_name(const char *name, pl_span text, uint32_t match) {
    const bool word = (match & PL_MATCH_WORD) != 0;
    size_t at = 0;
    for (; *name != '\0'; name++) {
        if (at < text.len && word && *name == ' ' && pl_is_blank(text.data[at])) {
            at = text.len - pl_span_trim_left(pl_span_skip(text, at)).len;
        } else if (at < text.len && same_byte((uint8_t)*name, text.data[at], match)) {
            at++;
        } else {
            return 0;
        }
    }
    return word && at < text.len && is_word_byte(text.data[at]) ? 0 : at;
}

static const char *spelling(const pl_command *row, size_t index) {
    return index == 0                        ? row->name
           : index <= PL_COUNT(row->aliases) ? row->aliases[index - 1]
                                             : NULL;
}

const pl_command *pl_command_find(const pl_command_table *const *tables, pl_span text,
                                  uint32_t match, size_t *len) {
    enum { CASE_BIT = 0x20 };
    const pl_command *best = NULL;
    size_t longest = 0;
    for (; text.len > 0 && *tables != NULL; tables++) {
        const uint8_t first = text.data[0] | CASE_BIT;
        const pl_command *const end = (*tables)->rows + (*tables)->count;
        for (const pl_command *row = (*tables)->rows; row < end; row++) {
            const char *name = row->name;
            for (size_t i = 1; name != NULL; name = spelling(row, i++)) {
                const size_t covered =
                    ((uint8_t)name[0] | CASE_BIT) == first ? match_name(name, text, match) : 0;
                if (covered > longest) {
                    longest = covered;
                    best = row;
                }
            }
        }
    }
    *len = longest;
    return best;
}

bool pl_command_allowed(pl_env *env, const pl_command *command, pl_pos pos) {
    if (command->needs == NULL) {
        return true;
    }
    const char *has = pl_props_text(&env->model->firmware, command->needs, "no");
    if (strcmp(has, "yes") == 0) {
        return true;
    }
    const bool ignored = strcmp(has, "ignored") == 0;
    pl_report(env->sink, ignored ? PL_WARNING : PL_ERROR, PL_CODE_UNSUPPORTED_COMMAND, pos,
              "%s %s %s", env->model->name, ignored ? "ignores" : "does not have", command->name);
    return false;
}

void pl_command_run(pl_env *env, void *parser, const pl_command *command, pl_args *args) {
    if (env->host->trace != NULL) {
        env->host->trace(env, command);
    }
    if (args != NULL) {
        args->command = command->name;
        args->syntax = command->syntax;
    }
    if (command->run != NULL) {
        command->run(parser, command, args);
    }
}

/* The number of letters to add, drop, change or swap. Both are at most LONGEST_GUESS long. */
static size_t edit_distance(pl_span a, pl_span b) {
    uint8_t cost[LONGEST_GUESS + 1][LONGEST_GUESS + 1];
    for (size_t i = 0; i <= a.len; i++) {
        for (size_t j = 0; j <= b.len; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = (uint8_t)(i + j);
                continue;
            }
            const bool same = pl_upper(a.data[i - 1]) == pl_upper(b.data[j - 1]);
            int least = PL_MIN(cost[i - 1][j], cost[i][j - 1]) + 1;
            least = PL_MIN(least, cost[i - 1][j - 1] + (same ? 0 : 1));
            if (i > 1 && j > 1 && a.data[i - 1] == b.data[j - 2] &&
                a.data[i - 2] == b.data[j - 1]) {
                least = PL_MIN(least, cost[i - 2][j - 2] + 1);
            }
            cost[i][j] = (uint8_t)least;
        }
    }
    return cost[a.len][b.len];
}

static const char *nearest_name(const pl_command_table *const *tables, pl_span word) {
    const char *nearest = NULL;
    /* One slip in four letters, and two at the most. */
    size_t least = PL_MIN(word.len / 4, 2) + 1;
    for (; word.len <= LONGEST_GUESS && *tables != NULL; tables++) {
        for (size_t i = 0; i < (*tables)->count; i++) {
            const pl_command *row = &(*tables)->rows[i];
            for (size_t k = 0; spelling(row, k) != NULL; k++) {
                const pl_span name = pl_span_of(spelling(row, k));
                if (name.len > LONGEST_GUESS || name.len >= word.len + least ||
                    word.len >= name.len + least || pl_span_equal(name, word)) {
                    continue;
                }
                const size_t distance = edit_distance(word, name);
                if (distance < least) {
                    least = distance;
                    nearest = spelling(row, k);
                }
            }
        }
    }
    return nearest;
}

void pl_command_unknown(pl_env *env, const pl_command_table *const *tables, pl_span word,
                        pl_pos pos) {
    const char *nearest = pl_is_ascii(word) ? nearest_name(tables, word) : NULL;
    pl_report(env->sink, PL_ERROR, PL_CODE_UNKNOWN_COMMAND, pos, "unknown command '%s'%s%s%s",
              pl_span_show(word).text, nearest != NULL ? "; did you mean " : "",
              nearest != NULL ? nearest : "", nearest != NULL ? "?" : "");
}
