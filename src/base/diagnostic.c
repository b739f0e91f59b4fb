#include "base/diagnostic.h"

#include "base/mem.h"

static const pl_code_info CODES[] = {
#define PL_CODE(constant, code, cause, cure) {code, cause, cure},
#include "base/codes/all.def"
#undef PL_CODE
};

static const char *const SEVERITIES[] = {
    [PL_NOTE] = "note", [PL_WARNING] = "warning", [PL_ERROR] = "error"};

const pl_code_info *pl_code_describe(pl_code code) {
    return &CODES[code];
}

bool pl_code_parse(pl_span name, pl_code *code) {
    for (size_t i = 0; i < PL_COUNT(CODES); i++) {
        if (pl_span_is(name, CODES[i].name)) {
            *code = (pl_code)i;
            return true;
        }
    }
    return false;
}

const char *pl_severity_name(pl_severity severity) {
    return SEVERITIES[severity];
}

bool pl_severity_parse(pl_span name, pl_severity *severity) {
    for (size_t i = 0; i < PL_COUNT(SEVERITIES); i++) {
        if (pl_span_is(name, SEVERITIES[i])) {
            *severity = (pl_severity)i;
            return true;
        }
    }
    return false;
}

pl_pos pl_pos_after(pl_pos pos, size_t bytes) {
    pos.column += (uint32_t)bytes;
    pos.offset += bytes;
    return pos;
}
