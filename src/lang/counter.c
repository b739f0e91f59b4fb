#include "lang/counter.h"

#include "base/mem.h"

#include <stdlib.h>

static int32_t digit_value(uint8_t digit, int32_t base) {
    const int32_t value = pl_is_digit(digit)   ? digit - '0'
                          : pl_is_alpha(digit) ? pl_upper(digit) - 'A' + 10
                                               : 0;
    return value < base ? value : 0;
}

/* Divides a number of decimal digit values by `base`, and returns the remainder. */
static int32_t divide(uint8_t *number, size_t *len, int32_t base) {
    int32_t remainder = 0;
    size_t kept = 0;
    for (size_t i = 0; i < *len; i++) {
        const int32_t part = remainder * 10 + number[i];
        remainder = part % base;
        if (kept > 0 || part >= base) {
            number[kept++] = (uint8_t)(part / base);
        }
    }
    *len = kept;
    return remainder;
}

bool pl_counter_step(uint8_t *digits, size_t len, int32_t base, pl_span step) {
    const int32_t sign = pl_span_starts(pl_span_trim_left(step), "-") ? -1 : 1;
    uint8_t *number = pl_alloc(step.len, 1);
    size_t number_len = 0;
    for (size_t i = 0; i < step.len; i++) {
        if (pl_is_digit(step.data[i]) && (number_len > 0 || step.data[i] != '0')) {
            number[number_len++] = (uint8_t)(step.data[i] - '0');
        }
    }
    int32_t carry = 0;
    for (size_t i = len; i-- > 0;) {
        const int32_t sum =
            digit_value(digits[i], base) + sign * divide(number, &number_len, base) + carry;
        carry = sum < 0 ? -1 : sum / base;
        const int32_t value = sum - carry * base;
        digits[i] = (uint8_t)(value < 10 ? '0' + value : 'A' + value - 10);
    }
    free(number);
    return carry != 0 || number_len > 0;
}

size_t pl_counter_digits(pl_span text) {
    size_t count = 0;
    while (count < text.len && pl_is_digit(text.data[text.len - 1 - count])) {
        count++;
    }
    return count;
}
