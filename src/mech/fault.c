#include "mech/fault.h"

#include "base/geometry.h"

#include <inttypes.h>

static const struct {
    const char *name, *summary;
} faults[PL_FAULT_COUNT] = {
    [PL_FAULT_PAPER_OUT] = {"paper-out", "The roll is empty"},
    [PL_FAULT_HEAD_UP] = {"head-up", "The print head or the cover is open"},
    [PL_FAULT_RIBBON_OUT] = {"ribbon-out", "The ribbon is used up; stops transfer printing only"},
    [PL_FAULT_PAPER_JAM] = {"paper-jam", "The stock does not move"},
    [PL_FAULT_CUTTER_JAM] = {"cutter-jam", "The cutter's blade is stuck"},
    [PL_FAULT_REWINDER_FULL] = {"rewinder-full", "The rewinder can take no more liner"},
    [PL_FAULT_HEAD_HOT] = {"head-hot", "The print head is too hot to print"},
    [PL_FAULT_BATTERY_LOW] = {"battery-low", "The battery is low; printing stops once it is flat"},
    [PL_FAULT_FLASH_FULL] = {"flash-full", "Flash has no room for another object"},
    [PL_FAULT_SENSOR_DIRTY] = {"sensor-dirty", "The sensor misses gaps and marks"},
    [PL_FAULT_DEAD_DOTS] = {"dead-dots", "Burnt-out dots leave white streaks"},
    [PL_FAULT_LINK_DROP] = {"link-drop", "Connections are dropped after a number of bytes"},
    [PL_FAULT_LINK_STALL] = {"link-stall", "The printer stops reading its connections"},
    [PL_FAULT_LINK_SLOW] = {"link-slow", "The printer reads only a few bytes a second"},
    [PL_FAULT_REPLY_SPLIT] = {"reply-split", "Replies arrive one byte at a time"},
    [PL_FAULT_UNPLUGGED] = {"unplugged", "The USB cable is out"},
    [PL_FAULT_MISSED_GAP] = {"missed-gap", "No gap or mark was found within the search length"},
    [PL_FAULT_OUTPUT_FAILED] = {"output-failed", "Platen cannot store labels"},
};

enum { PROBABILITY_PLACES = 9, PROBABILITY_ONE = 1000000000 };

const char *pl_fault_name(pl_fault fault) {
    return faults[fault].name;
}

const char *pl_fault_summary(pl_fault fault) {
    return faults[fault].summary;
}

bool pl_fault_parse(pl_span name, pl_fault *fault) {
    for (pl_fault each = 0; each < PL_FAULT_COUNT; each++) {
        if (pl_span_is(name, faults[each].name)) {
            *fault = each;
            return true;
        }
    }
    return false;
}

static bool read_number(pl_span key, pl_span value, int64_t low, int64_t high, int64_t *number,
                        pl_buf *error) {
    int64_t read = 0;
    if (!pl_span_int(pl_span_trim(value), &read) || read < low || read > high) {
        pl_buf_printf(error, "%s takes a whole number from %" PRId64 " to %" PRId64 ", not \"%s\"",
                      pl_span_show(key).text, low, high, pl_span_show(value).text);
        return false;
    }
    *number = read;
    return true;
}

static bool set_dots(pl_fault_plan *plan, pl_span key, pl_span list, pl_buf *error) {
    plan->dot_count = 0;
    while (list.len > 0) {
        int64_t dot = 0;
        if (plan->dot_count == PL_DEAD_DOTS_MAX) {
            pl_buf_printf(error, "dots takes at most %d dots", PL_DEAD_DOTS_MAX);
            return false;
        }
        if (!read_number(key, pl_span_cut(&list, ','), 0, PL_DOTS_MAX, &dot, error)) {
            return false;
        }
        plan->dots[plan->dot_count++] = (int32_t)dot;
    }
    return true;
}

static bool set_probability(pl_fault_plan *plan, pl_span value, pl_buf *error) {
    int64_t scaled = 0;
    if (!pl_span_fixed(value, PROBABILITY_PLACES, &scaled) || scaled <= 0 ||
        scaled > PROBABILITY_ONE) {
        pl_buf_printf(error, "probability takes a number above 0 and up to 1, not \"%s\"",
                      pl_span_show(value).text);
        return false;
    }
    plan->probability = (double)scaled / PROBABILITY_ONE;
    return true;
}

bool pl_fault_plan_set(pl_fault_plan *plan, pl_span key, pl_span value, pl_buf *error) {
    static const int64_t large = 1000000000000000;
    const struct {
        const char *key;
        int64_t low, high;
        int64_t *wide;
        int32_t *narrow;
    } numbers[] = {
        {"after_labels", 0, large, &plan->after_labels, NULL},
        {"at_percent", 1, 99, NULL, &plan->at_percent},
        {"duration_ms", 1, INT32_MAX, &plan->duration_ms, NULL},
        {"seed", 0, large, (int64_t *)&plan->seed, NULL},
        {"after_bytes", 0, large, &plan->after_bytes, NULL},
        {"bytes_per_second", 1, INT32_MAX, NULL, &plan->bytes_per_second},
        {"gap_ms", 1, INT32_MAX, NULL, &plan->gap_ms},
        {"charge", 1, 99, NULL, &plan->charge},
    };
    if (pl_span_is(key, "dots")) {
        return set_dots(plan, key, value, error);
    }
    if (pl_span_is(key, "probability")) {
        return set_probability(plan, value, error);
    }
    for (size_t i = 0; i < PL_COUNT(numbers); i++) {
        int64_t number = 0;
        if (!pl_span_is(key, numbers[i].key)) {
            continue;
        }
        if (!read_number(key, value, numbers[i].low, numbers[i].high, &number, error)) {
            return false;
        }
        if (numbers[i].wide != NULL) {
            *numbers[i].wide = number;
        } else {
            *numbers[i].narrow = (int32_t)number;
        }
        return true;
    }
    pl_buf_printf(error, "a fault has no setting \"%s\"; there are ", pl_span_show(key).text);
    for (size_t i = 0; i < PL_COUNT(numbers); i++) {
        pl_buf_printf(error, "%s, ", numbers[i].key);
    }
    pl_buf_add_text(error, "probability and dots");
    return false;
}
