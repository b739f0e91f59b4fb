#include "lang/language.h"

#include <string.h>

extern const pl_language pl_ezpl_language __attribute__((weak));
extern const pl_language pl_tpl_language __attribute__((weak));
extern const pl_language pl_cpcl_language __attribute__((weak));
extern const pl_language pl_cpl_language __attribute__((weak));

static pl_fit no_fit(pl_span head, bool complete) {
    (void)head;
    (void)complete;
    return PL_FIT_NO;
}
static const pl_command_table *const NO_TABLES[] = {NULL};
const pl_language pl_ezpl_language = {.name = "ezpl",
                                      .title = "EZPL",
                                      .first_model = "godex-ez1200",
                                      .reference = NO_TABLES,
                                      .fit = no_fit};
const pl_language pl_tpl_language = {.name = "tpl",
                                     .title = "TPL",
                                     .first_model = "tharo-h427",
                                     .reference = NO_TABLES,
                                     .fit = no_fit};
const pl_language pl_cpcl_language = {.name = "cpcl",
                                      .title = "CPCL",
                                      .first_model = "hprt-hm-t3",
                                      .reference = NO_TABLES,
                                      .fit = no_fit};
const pl_language pl_cpl_language = {.name = "cpl",
                                     .title = "CPL",
                                     .first_model = "cognitive-dlxi",
                                     .reference = NO_TABLES,
                                     .fit = no_fit};

const pl_language *const pl_languages[] = {&pl_ezpl_language, &pl_tpl_language, &pl_cpcl_language,
                                           &pl_cpl_language, NULL};

const pl_language *pl_language_find(const char *name) {
    for (const pl_language *const *language = pl_languages; *language != NULL; language++) {
        if (strcmp((*language)->name, name) == 0) {
            return *language;
        }
    }
    return NULL;
}
