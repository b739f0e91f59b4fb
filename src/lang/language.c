#include "lang/language.h"

#include <string.h>

extern const pl_language pl_ezpl_language, pl_tpl_language, pl_cpcl_language, pl_cpl_language;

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
