#include "lang/cpl/settings.h"

#include <string.h>

enum { PARAMETERS_MAX = 5, KEY_BYTES = 64, FEED_TYPES = 3, TEXT_MAX = 20 };

static const pl_command_table *const TABLES[] = {&pl_cpl_setting_table, &pl_cpl_port_setting_table,
                                                 NULL};

typedef struct setting_key {
    char text[KEY_BYTES];
} setting_key;

static const char *short_name(const pl_command *row) {
    return pl_span_starts(pl_span_of(row->name), CPL_SETTING_PREFIX)
               ? row->name + strlen(CPL_SETTING_PREFIX)
               : row->name;
}

static int32_t variant_of(const cpl_settings *settings, const pl_command *row) {
    return (row->flags & CPL_PER_FEED_TYPE) != 0 ? settings->config.of[CPL_FEED_TYPE] : 0;
}

/* The name in the saved settings: the row's, with underscores, and the feed type if it counts. */
static setting_key key_of(const pl_command *row, int32_t variant) {
    static const char *const suffixes[FEED_TYPES] = {"", " BAR", " NOTCH"};
    const char *const parts[] = {short_name(row), suffixes[variant]};
    setting_key key = {0};
    size_t len = 0;
    for (size_t i = 0; i < PL_COUNT(parts); i++) {
        for (const char *letter = parts[i]; *letter != '\0' && len + 1 < KEY_BYTES; letter++) {
            key.text[len++] = (char)(*letter == ' ' ? '_' : *letter);
        }
    }
    return key;
}

static void add_initial(const cpl_settings *settings, const pl_command *row, pl_buf *out) {
    const cpl_setting *setting = row->data;
    const int32_t pitch = pl_cpl_full_pitch(settings->model);
    if (setting->initial != NULL) {
        pl_buf_add_text(out, setting->initial);
    } else {
        pl_buf_printf(out, "%d",
                      row->value == CPL_PITCH   ? pitch
                      : row->value == CPL_WIDTH ? settings->model->head_dots * 100 / pitch
                                                : 0);
    }
}

void pl_cpl_setting_text(const cpl_settings *settings, const pl_command *row, pl_buf *out) {
    const char *text =
        pl_props_text(&settings->texts, key_of(row, variant_of(settings, row)).text, NULL);
    if (text != NULL) {
        pl_buf_add_text(out, text);
    } else {
        add_initial(settings, row, out);
    }
}

void pl_cpl_setting_line(const cpl_settings *settings, const pl_command *row, pl_buf *out) {
    const cpl_setting *setting = row->data;
    pl_buf_printf(out, "%s = ", setting->reply != NULL ? setting->reply : short_name(row));
    pl_cpl_setting_text(settings, row, out);
    pl_buf_add_text(out, "\r\n");
}

void pl_cpl_setting_save(const cpl_settings *settings, const pl_command *row, pl_props *saved) {
    const setting_key key = key_of(row, variant_of(settings, row));
    pl_props_set(saved, key.text, pl_props_text(&settings->texts, key.text, NULL));
}

static bool read_number(pl_span word, int64_t *value) {
    enum { HEX_DIGITS_MAX = 8 };
    if (!pl_span_starts_nocase(word, "0x")) {
        return pl_span_int(word, value);
    }
    *value = 0;
    for (size_t i = 2; i < word.len; i++) {
        if (pl_hex_value(word.data[i]) < 0 || i >= 2 + HEX_DIGITS_MAX) {
            return false;
        }
        *value = *value * 16 + pl_hex_value(word.data[i]);
    }
    return word.len > 2;
}

static bool match_address(pl_span word, pl_buf *text) {
    enum { PARTS = 4 };
    int64_t parts[PARTS];
    for (size_t i = 0; i < PARTS; i++) {
        const pl_span part = i + 1 < PARTS ? pl_span_cut(&word, '.') : word;
        if (!pl_span_is_digits(part) || !pl_span_int(part, &parts[i]) || parts[i] > UINT8_MAX) {
            return false;
        }
    }
    pl_buf_printf(text, "%d.%d.%d.%d", (int)parts[0], (int)parts[1], (int)parts[2], (int)parts[3]);
    return true;
}

static bool match_text(pl_span word, size_t most, pl_buf *text) {
    for (size_t i = 0; i < word.len; i++) {
        if (word.data[i] <= ' ' || word.data[i] > '~') {
            return false;
        }
    }
    pl_buf_add(text, word);
    return word.len <= most;
}

/* A number, or a range of them. */
static bool match_number(pl_span choice, pl_span word, int32_t *value, pl_buf *text) {
    const size_t dots = pl_span_find(choice, PL_SPAN(".."));
    int64_t low = 0;
    int64_t high = 0;
    int64_t number = 0;
    if (!read_number(pl_span_head(choice, dots), &low) ||
        !read_number(dots == PL_NOT_FOUND ? choice : pl_span_skip(choice, dots + 2), &high) ||
        !read_number(word, &number) || number < low || number > high) {
        return false;
    }
    *value = (int32_t)number;
    if (pl_span_starts(choice, "0x")) {
        pl_buf_printf(text, "0x%04X", (unsigned)*value);
    } else {
        pl_buf_printf(text, "%d", *value);
    }
    return true;
}

static bool match_parameter(const pl_command *row, pl_span choices, pl_span word, int32_t *value,
                            pl_buf *text) {
    if (pl_span_is(choices, "address")) {
        return match_address(word, text);
    }
    if (pl_span_is(choices, "text")) {
        return match_text(word, (size_t)(row->max > 0 ? row->max : TEXT_MAX), text);
    }
    const bool has_range = pl_span_find(choices, PL_SPAN("..")) != PL_NOT_FOUND;
    for (int32_t index = 0; choices.len > 0; index++) {
        const pl_span choice = pl_span_cut(&choices, '|');
        if (match_number(choice, word, value, text)) {
            return true;
        }
        if (pl_is_alpha(choice.data[0]) && pl_span_equal_nocase(choice, word)) {
            *value = has_range ? -1 - index : index;
            pl_buf_add(text, choice);
            return true;
        }
    }
    return false;
}

/* Optional parameters that are left out keep what they had in `before`. */
static size_t read_parameters(const pl_command *row, pl_args *args, pl_span before,
                              int32_t values[PARAMETERS_MAX], pl_buf *text) {
    pl_span grammar = pl_span_of(row->syntax);
    const uint8_t separator = pl_span_find_byte(grammar, ',') != PL_NOT_FOUND ? ',' : ' ';
    args->separators = separator == ',' ? "," : NULL;
    size_t count = 0;
    for (; grammar.len > 0 && !args->failed; count++) {
        pl_span choices = pl_span_cut(&grammar, separator);
        const pl_span kept = pl_span_cut(&before, separator);
        const bool optional = choices.data[0] == '[';
        choices = optional ? pl_span_skip(pl_span_head(choices, choices.len - 1), 1) : choices;
        const pl_span word =
            optional && !pl_args_more(args) ? kept : pl_args_word(args, "the value");
        if (word.len == 0) {
            values[count] = CPL_LEFT_OUT;
            continue;
        }
        if (count > 0) {
            pl_buf_add_byte(text, separator);
        }
        if (!match_parameter(row, choices, word, &values[count], text)) {
            pl_args_fail(args, "'%s' is not allowed here; it takes %s", pl_span_show(word).text,
                         row->syntax);
        }
    }
    return count;
}

static bool read_variant(cpl_settings *settings, const pl_command *row, int32_t variant,
                         pl_args *args, bool is_change) {
    pl_buf before = {0};
    pl_buf text = {0};
    if (is_change && (row->flags & CPL_FORGETS_OPTIONS) == 0) {
        pl_cpl_setting_text(settings, row, &before);
    }
    int32_t values[PARAMETERS_MAX] = {0};
    const size_t count = read_parameters(row, args, pl_buf_span(&before), values, &text);
    const bool valid = pl_args_end(args);
    if (valid && is_change) {
        pl_props_set(&settings->texts, key_of(row, variant).text, pl_buf_text(&text));
    }
    if (valid && row->value != CPL_NO_SLOT) {
        memcpy(&settings->config.of[row->value + variant], values, count * sizeof values[0]);
    }
    pl_buf_close(&before);
    pl_buf_close(&text);
    return valid;
}

static bool read_text(cpl_settings *settings, const pl_command *row, int32_t variant,
                      const char *text, bool is_change) {
    pl_args args = pl_args_start(NULL, &(pl_line){.text = pl_span_of(text)}, 0, NULL);
    return read_variant(settings, row, variant, &args, is_change);
}

bool pl_cpl_setting_read(cpl_settings *settings, const pl_command *row, pl_args *args) {
    return read_variant(settings, row, variant_of(settings, row), args, true);
}

bool pl_cpl_setting_set(cpl_settings *settings, const pl_command *row, const char *text) {
    return read_text(settings, row, variant_of(settings, row), text, true);
}

static void load_row(cpl_settings *settings, const pl_command *row, const pl_props *saved) {
    pl_buf initial = {0};
    add_initial(settings, row, &initial);
    const int32_t variants = (row->flags & CPL_PER_FEED_TYPE) != 0 ? FEED_TYPES : 1;
    for (int32_t variant = 0; variant < variants; variant++) {
        if (row->value != CPL_NO_SLOT) {
            read_text(settings, row, variant, pl_buf_text(&initial), false);
        }
        const char *text = pl_props_text(saved, key_of(row, variant).text, NULL);
        if (text != NULL) {
            read_text(settings, row, variant, text, true);
        }
    }
    pl_buf_close(&initial);
}

void pl_cpl_settings_load(cpl_settings *settings, const pl_props *saved) {
    pl_props_close(&settings->texts);
    settings->config = (cpl_config){0};
    for (const pl_command_table *const *table = TABLES; *table != NULL; table++) {
        for (size_t i = 0; i < (*table)->count; i++) {
            if ((*table)->rows[i].data != NULL) {
                load_row(settings, &(*table)->rows[i], saved);
            }
        }
    }
}

const pl_command *pl_cpl_setting_row(const char *name) {
    for (const pl_command_table *const *table = TABLES; *table != NULL; table++) {
        for (size_t i = 0; i < (*table)->count; i++) {
            if (strcmp(short_name(&(*table)->rows[i]), name) == 0) {
                return &(*table)->rows[i];
            }
        }
    }
    return NULL;
}
