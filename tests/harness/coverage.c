#include "coverage.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>

/* A row that two dialects share is listed once. */
typedef struct row {
    const pl_command *command;
    atomic_bool has_run;
} row;

enum { ROWS_MAX = 4096 };

struct coverage {
    size_t count;
    row rows[ROWS_MAX];
};

static row *find(const coverage *c, const pl_command *command) {
    for (size_t i = 0; i < c->count; i++) {
        if (c->rows[i].command == command) {
            return (row *)&c->rows[i];
        }
    }
    return NULL;
}

coverage *coverage_new(void) {
    coverage *c = mmap(NULL, sizeof *c, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (c == MAP_FAILED) {
        abort();
    }
    for (const pl_language *const *language = pl_languages; *language != NULL; language++) {
        for (const pl_command_table *const *table = (*language)->reference; *table != NULL;
             table++) {
            if (c->count + (*table)->count > ROWS_MAX) {
                abort();
            }
            for (size_t i = 0; i < (*table)->count; i++) {
                if (find(c, &(*table)->rows[i]) == NULL) {
                    c->rows[c->count++].command = &(*table)->rows[i];
                }
            }
        }
    }
    return c;
}

void coverage_free(coverage *c) {
    munmap(c, sizeof *c);
}

void coverage_mark(void *context, const pl_command *command) {
    row *found = find(context, command);
    if (found != NULL) {
        found->has_run = true;
    }
}

static size_t report_language(const coverage *c, const pl_language *language) {
    size_t missed = 0;
    size_t all = 0;
    for (const pl_command_table *const *table = language->reference; *table != NULL; table++) {
        for (size_t i = 0; i < (*table)->count; i++, all++) {
            if (!find(c, &(*table)->rows[i])->has_run) {
                printf("never run: %s, %s: %s\n", language->name, (*table)->title,
                       (*table)->rows[i].name);
                missed++;
            }
        }
    }
    printf("%s: %zu of %zu rows ran\n", language->name, all - missed, all);
    return missed;
}

size_t coverage_report(const coverage *c, const pl_language *only) {
    size_t missed = 0;
    for (const pl_language *const *language = pl_languages; *language != NULL; language++) {
        if (only == NULL || *language == only) {
            missed += report_language(c, *language);
        }
    }
    return missed;
}
