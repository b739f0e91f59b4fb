#include "io/ports/lpd/job.h"

#include <stdlib.h>

static void close_file(pl_lpd_file *file) {
    free(file->name);
    pl_buf_close(&file->bytes);
}

void pl_lpd_job_close(pl_lpd_job *job) {
    close_file(&job->control);
    for (size_t i = 0; i < job->file_count; i++) {
        close_file(&job->files[i]);
    }
    free(job->files);
    *job = (pl_lpd_job){0};
}

const pl_lpd_file *pl_lpd_job_find(const pl_lpd_job *job, pl_span name) {
    for (size_t i = 0; i < job->file_count; i++) {
        if (pl_span_is(name, job->files[i].name)) {
            return &job->files[i];
        }
    }
    return NULL;
}

void pl_lpd_job_add(pl_lpd_job *job, pl_lpd_file *file) {
    job->files = pl_grow(job->files, &job->file_capacity, job->file_count + 1, sizeof *file);
    job->files[job->file_count++] = *file;
    *file = (pl_lpd_file){0};
}

size_t pl_lpd_job_size(const pl_lpd_job *job) {
    size_t size = job->control.bytes.len;
    for (size_t i = 0; i < job->file_count; i++) {
        size += job->files[i].bytes.len;
    }
    return size;
}

int pl_lpd_job_number(const pl_lpd_job *job) {
    const pl_span name = pl_span_of(job->control.name != NULL ? job->control.name : "");
    const pl_span digits = pl_span_head(pl_span_skip(name, sizeof "cfA" - 1), 3);
    int64_t number = 0;
    return pl_span_is_digits(digits) && pl_span_int(digits, &number) ? (int)number : 0;
}

pl_span pl_lpd_job_field(const pl_lpd_job *job, char letter) {
    for (pl_span lines = pl_buf_span(&job->control.bytes), line; lines.len > 0;) {
        pl_span_line(&lines, &line);
        if (line.len > 0 && line.data[0] == (uint8_t)letter) {
            return pl_span_skip(line, 1);
        }
    }
    return PL_SPAN("");
}

/* Each lower-case letter prints through some filter. A label printer has none. */
bool pl_lpd_next_print(pl_span *lines, pl_span *name) {
    while (lines->len > 0) {
        pl_span line;
        pl_span_line(lines, &line);
        if (line.len > 1 && line.data[0] >= 'a' && line.data[0] <= 'z') {
            *name = pl_span_trim(pl_span_skip(line, 1));
            return true;
        }
    }
    return false;
}
