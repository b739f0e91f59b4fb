/* Which of Platen's languages a job is in. */
#ifndef PL_LANG_RECOGNISE_H
#define PL_LANG_RECOGNISE_H

#include "lang/language.h"

/* Each returns false until the bytes decide it, and always decides when `complete`. */

/* The language that fits best. `latest` wins a tie, and also when none fits. */
bool pl_recognise_best(pl_span head, bool complete, const pl_language *latest,
                       const pl_language **found);
/* `own`, unless the job does not fit it and is certainly in another language. */
bool pl_recognise_other(pl_span head, bool complete, const pl_language *own,
                        const pl_language **found);
/* The same for a printer that has no other language, where a first line that fits is enough. */
bool pl_recognise_stranger(pl_span head, bool complete, const pl_language *own,
                           const pl_language **found);

#endif
