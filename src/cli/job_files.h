/* Sends job files to one printer on a virtual clock, each as a connection would. */
#ifndef PL_CLI_JOB_FILES_H
#define PL_CLI_JOB_FILES_H

#include "cli/cli.h"

/* Told of what happens. Only the sink is required, and the rest get its context. */
typedef struct pl_job_listener {
    pl_sink sink;
    /* The operand of this index, called `name` in messages, is about to be sent. */
    void (*next_file)(void *context, size_t index, const char *name);
    /* If it becomes true, no more is sent. */
    const bool *stop;
    bool keep_state; /* the --state folder is written as well as read */
} pl_job_listener;

/* The name of an operand in messages. */
const char *pl_job_file_name(const char *operand);
/* False, with the cause on standard error, if the printer could not be set up or a file could not
 * be read. The files after an unreadable one are still sent. */
bool pl_job_files_send(const pl_invocation *invocation, const pl_job_listener *listener);

#endif
