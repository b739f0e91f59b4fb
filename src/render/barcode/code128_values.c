#include "render/barcode/code128_values.h"

enum {
    VALUE_FNC3 = 96,
    VALUE_FNC2 = 97,
    VALUE_SHIFT = 98,
    VALUE_CODE_C = 99,
    VALUE_CODE_B = 100, /* FNC4 within subset B */
    VALUE_CODE_A = 101, /* FNC4 within subset A */
    VALUE_FNC1 = 102,
    VALUE_START_A = 103,
    FIRST_CONTROL_VALUE = 64,
    EXTENDED = 0x80,
    SUBSETS = PL_SUBSET_C + 1,
    IMPOSSIBLE = 1 << 20,
};

/* Writes values, and follows them as a scanner does. */
typedef struct writer {
    pl_encoder *encoder;
    pl_buf *values;
    pl_subset subset;
    bool shifted;
    bool fnc4_pending, fnc4_latched;
} writer;

static uint8_t code_value(pl_subset subset) {
    return subset == PL_SUBSET_A   ? VALUE_CODE_A
           : subset == PL_SUBSET_B ? VALUE_CODE_B
                                   : VALUE_CODE_C;
}

static pl_subset other_text_subset(pl_subset subset) {
    return subset == PL_SUBSET_A ? PL_SUBSET_B : PL_SUBSET_A;
}

static pl_subset subset_in_force(const writer *out) {
    return out->shifted ? other_text_subset(out->subset) : out->subset;
}

static void put(writer *out, uint8_t value) {
    pl_buf *data = &out->encoder->data;
    pl_subset subset = subset_in_force(out);
    out->shifted = false;
    if (subset == PL_SUBSET_C && value < VALUE_CODE_B) {
        pl_buf_add(data, (pl_span){(uint8_t[]){'0' + value / 10, '0' + value % 10}, 2});
    } else if (value < VALUE_FNC3) {
        bool control = subset == PL_SUBSET_A && value >= FIRST_CONTROL_VALUE;
        int byte = control ? value - FIRST_CONTROL_VALUE : value + ' ';
        pl_buf_add_byte(data,
                        (uint8_t)(out->fnc4_pending != out->fnc4_latched ? byte + EXTENDED : byte));
        out->fnc4_pending = false;
    } else if (value == VALUE_FNC1) {
        if (data->len > 0) {
            pl_buf_add_byte(data, PL_GROUP_SEPARATOR);
        }
    } else if (value == VALUE_SHIFT) {
        out->shifted = true;
    } else if (value == code_value(subset)) {
        out->fnc4_latched = out->fnc4_latched != out->fnc4_pending;
        out->fnc4_pending = !out->fnc4_pending;
    } else if (value >= VALUE_CODE_C) {
        out->subset = (pl_subset)(PL_SUBSET_A + VALUE_CODE_A - value);
    }
    pl_buf_add_byte(out->values, value);
}

static void select_subset(writer *out, pl_subset subset) {
    if (out->subset == PL_SUBSET_AUTO) {
        pl_buf_add_byte(out->values, (uint8_t)(VALUE_START_A + subset - PL_SUBSET_A));
        out->subset = subset;
    } else if (out->subset != subset) {
        put(out, code_value(subset));
    }
}

/* In subset A or B, or -1. An extended byte has the value of its lower seven bits. */
static int text_value(pl_subset subset, uint16_t token) {
    if (token > UINT8_MAX) {
        return token == PL_TOKEN_FNC1    ? VALUE_FNC1
               : token == PL_TOKEN_FNC2  ? VALUE_FNC2
               : token == PL_TOKEN_FNC3  ? VALUE_FNC3
               : token == PL_TOKEN_FNC4  ? code_value(subset)
               : token == PL_TOKEN_SHIFT ? VALUE_SHIFT
                                         : -1;
    }
    int byte = token % EXTENDED;
    if (byte < ' ') {
        return subset == PL_SUBSET_A ? byte + FIRST_CONTROL_VALUE : -1;
    }
    return byte < '`' || subset == PL_SUBSET_B ? byte - ' ' : -1;
}

static bool is_extended(uint16_t token) {
    return token >= EXTENDED && token <= UINT8_MAX;
}

/* How many tokens subset C takes for its next value: two digits, FNC1 or none. */
static size_t numeric_tokens(const uint16_t *tokens, size_t count) {
    if (tokens[0] == PL_TOKEN_FNC1) {
        return 1;
    }
    return count >= 2 && pl_is_digit(tokens[0]) && pl_is_digit(tokens[1]) ? 2 : 0;
}

/* Writes the next token or pair in the subset in force, and returns how many it took. */
static size_t put_next(writer *out, const uint16_t *tokens, size_t count, bool may_shift) {
    pl_subset subset = subset_in_force(out);
    if (subset == PL_SUBSET_C) {
        size_t taken = numeric_tokens(tokens, count);
        if (taken > 0) {
            put(out, (uint8_t)(taken == 1 ? VALUE_FNC1 : (tokens[0] - '0') * 10 + tokens[1] - '0'));
        }
        return taken;
    }
    int value = text_value(subset, tokens[0]);
    if (value < 0 && !may_shift) {
        return 0;
    }
    if (is_extended(tokens[0]) && out->fnc4_pending == out->fnc4_latched) {
        put(out, code_value(subset));
    }
    if (value < 0) {
        put(out, VALUE_SHIFT);
        value = text_value(other_text_subset(subset), tokens[0]);
    }
    put(out, (uint8_t)value);
    return 1;
}

/* For each subset: the fewest values for the tokens from here on, if the next is written in it. */
typedef int32_t costs[SUBSETS];

/* Staying wins a tie, and then C, B and A in turn, which is what the standard's rules come to. */
static pl_subset cheapest(const costs here, pl_subset from, int32_t *cost) {
    pl_subset best = from;
    *cost = from == PL_SUBSET_AUTO ? IMPOSSIBLE : here[from];
    for (pl_subset subset = PL_SUBSET_C; subset >= PL_SUBSET_A; subset--) {
        if (here[subset] + 1 < *cost) {
            *cost = here[subset] + 1;
            best = subset;
        }
    }
    return best;
}

static void put_shortest(writer *out, const uint16_t *tokens, size_t count) {
    costs *table = pl_arena_alloc(&out->encoder->arena, (count + 1) * sizeof *table);
    for (size_t i = count; i-- > 0;) {
        for (pl_subset subset = PL_SUBSET_A; subset <= PL_SUBSET_C; subset++) {
            size_t taken = subset == PL_SUBSET_C ? numeric_tokens(tokens + i, count - i) : 1;
            int32_t rest = IMPOSSIBLE;
            if (taken > 0) {
                cheapest(table[i + taken], subset, &rest);
            }
            bool shifts = subset != PL_SUBSET_C && text_value(subset, tokens[i]) < 0;
            table[i][subset] = rest + 1 + shifts + is_extended(tokens[i]);
        }
    }
    for (size_t i = 0; i < count;) {
        int32_t cost = 0;
        select_subset(out, cheapest(table[i], out->subset, &cost));
        i += put_next(out, tokens + i, count - i, true);
    }
}

static bool refuse_token(const writer *out, const uint16_t *tokens, size_t count, size_t at) {
    static const char *const functions[] = {"FNC1", "FNC2", "FNC3", "FNC4", "SHIFT"};
    static const char *const subsets[SUBSETS] = {"", " subset A", " subset B", " subset C"};
    pl_encoder *encoder = out->encoder;
    pl_subset subset = subset_in_force(out);
    if (subset == PL_SUBSET_C && pl_is_digit(tokens[at])) {
        if (at + 1 == count || tokens[at + 1] > UINT8_MAX) {
            return pl_refuse(encoder,
                             "%s subset C takes pairs of digits, and \"%s\" has one left over",
                             encoder->title, pl_span_show(encoder->input).text);
        }
        at++;
    }
    if (tokens[at] > UINT8_MAX) {
        size_t function = (size_t)tokens[at] - PL_TOKEN_FNC1;
        return pl_refuse(encoder, "%s%s has no %s", encoder->title, subsets[subset],
                         function < PL_COUNT(functions) ? functions[function] : "such value");
    }
    size_t index = 0;
    for (size_t i = 0; i < at; i++) {
        index += tokens[i] <= UINT8_MAX;
    }
    return pl_refuse_byte(encoder, (uint8_t)tokens[at], index, subsets[subset]);
}

bool pl_code128_values(pl_encoder *encoder, const uint16_t *tokens, size_t count, pl_buf *values) {
    writer out = {.encoder = encoder, .values = values};
    size_t at = 0;
    if (encoder->barcode->subset != PL_SUBSET_AUTO) {
        select_subset(&out, encoder->barcode->subset);
    } else {
        /* The choice is automatic up to the first token that makes one itself. */
        while (at < count && tokens[at] < PL_TOKEN_SHIFT) {
            at++;
        }
        put_shortest(&out, tokens, at);
    }
    while (at < count) {
        uint16_t token = tokens[at];
        size_t taken = 1;
        if (token >= PL_TOKEN_CODE_A && token <= PL_TOKEN_CODE_C) {
            select_subset(&out, (pl_subset)(PL_SUBSET_A + token - PL_TOKEN_CODE_A));
        } else if (out.subset == PL_SUBSET_AUTO) {
            select_subset(&out, PL_SUBSET_B);
            taken = 0;
        } else if (token >= PL_TOKEN_VALUE && token <= PL_TOKEN_VALUE + VALUE_FNC1) {
            put(&out, (uint8_t)(token - PL_TOKEN_VALUE));
        } else {
            taken = put_next(&out, tokens + at, count - at, false);
            if (taken == 0) {
                return refuse_token(&out, tokens, count, at);
            }
        }
        at += taken;
    }
    return true;
}
