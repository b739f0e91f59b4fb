/* A job as RFC 1179 has it: data files, and a control file that says which of them print, in what
 * order and how often. It owns everything in it. */
#ifndef PL_IO_PORTS_LPD_JOB_H
#define PL_IO_PORTS_LPD_JOB_H

#include "base/buf.h"

typedef struct pl_lpd_file {
    char *name;
    pl_buf bytes;
} pl_lpd_file;

/* {0} is an empty one. */
typedef struct pl_lpd_job {
    pl_lpd_file control; /* its name is NULL until it has come */
    pl_lpd_file *files;
    size_t file_count, file_capacity;
} pl_lpd_job;

void pl_lpd_job_close(pl_lpd_job *job);
/* Takes over a data file. */
void pl_lpd_job_add(pl_lpd_job *job, pl_lpd_file *file);
/* Of all its files. */
size_t pl_lpd_job_size(const pl_lpd_job *job);
/* The three digits in the control file's name, or 0. */
int pl_lpd_job_number(const pl_lpd_job *job);
/* The operand of the first control line with this letter, such as P for the user. May be empty. */
pl_span pl_lpd_job_field(const pl_lpd_job *job, char letter);
/* Takes from `lines`, which starts as the control file, the name of the next file to print. */
bool pl_lpd_next_print(pl_span *lines, pl_span *name);
/* NULL if it has not come. */
const pl_lpd_file *pl_lpd_job_find(const pl_lpd_job *job, pl_span name);

#endif
