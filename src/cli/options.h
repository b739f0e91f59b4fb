/* Reads a subcommand's command line, with getopt_long. */
#ifndef PL_CLI_OPTIONS_H
#define PL_CLI_OPTIONS_H

#include "cli/cli.h"

typedef enum pl_options_result {
    PL_OPTIONS_RUN,
    PL_OPTIONS_HELP,
    PL_OPTIONS_BAD
} pl_options_result;

/* The options of every subcommand that runs a printer. */
extern const pl_option pl_shared_options[];

/* `argv` starts at the subcommand's name, and is borrowed. A mistake has been reported when it
 * returns. The invocation must be closed whatever the result. */
pl_options_result pl_options_read(const pl_subcommand *command, int argc, char **argv,
                                  pl_invocation *invocation);
void pl_invocation_close(pl_invocation *invocation);

#endif
