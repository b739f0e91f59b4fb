/* What Platen says about a job: a severity, a stable code and a place. */
#ifndef PL_BASE_DIAGNOSTIC_H
#define PL_BASE_DIAGNOSTIC_H

#include "base/span.h"

typedef enum pl_severity {
    PL_NOTE,
    PL_WARNING, /* it prints, probably not as meant */
    PL_ERROR,   /* the printer does not do what was asked */
} pl_severity;

typedef enum pl_code {
#define PL_CODE(constant, code, cause, cure) PL_CODE_##constant,
#include "base/codes/all.def"
#undef PL_CODE
    PL_CODE_COUNT
} pl_code;

typedef struct pl_code_info {
    const char *name;
    const char *cause;
    const char *cure;
} pl_code_info;

/* A place in a job. Lines and columns count from 1, offsets from 0. {0} is no place. */
typedef struct pl_pos {
    uint32_t job;
    uint32_t line;
    uint32_t column;
    uint64_t offset;
} pl_pos;

const pl_code_info *pl_code_describe(pl_code code);
bool pl_code_parse(pl_span name, pl_code *code);
const char *pl_severity_name(pl_severity severity);
bool pl_severity_parse(pl_span name, pl_severity *severity);
/* The place `bytes` further along the same line. */
pl_pos pl_pos_after(pl_pos pos, size_t bytes);

#endif
