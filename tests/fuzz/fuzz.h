/* What the fuzz targets share. Each target is a function here and a row in targets.c. */
#ifndef PL_FUZZ_H
#define PL_FUZZ_H

#include "printer/printer.h"

/* `shared` has limits low enough to keep every input quick. */
void fuzz_job(pl_shared *shared, const char *language, pl_span input);
void fuzz_image(pl_shared *shared, const char *magic, pl_span input);
void fuzz_soft_font(pl_shared *shared, const char *unused, pl_span input);
void fuzz_dbase(pl_shared *shared, const char *unused, pl_span input);
void fuzz_scenario(pl_shared *shared, const char *unused, pl_span input);
void fuzz_lpd(pl_shared *shared, const char *unused, pl_span input);
void fuzz_profile(pl_shared *shared, const char *unused, pl_span input);
void fuzz_usbip(pl_shared *shared, const char *model_name, pl_span input);

/* Runs an input through the target of this name. False if there is none. */
bool fuzz_run(const char *target, pl_span input);

#endif
