/* Serial devices: a real port through libserialport, and a pseudo-terminal, which that cannot open,
 * through the kernel's own calls. */
#ifndef PL_IO_TTY_H
#define PL_IO_TTY_H

#include "base/event.h"

#define PL_FLOW_NAMES "xon-xoff|rts-cts|none"

/* With XON/XOFF the host obeys those bytes, and the printer sends them: in a job they are data. */
typedef enum pl_tty_role { PL_TTY_HOST, PL_TTY_PRINTER } pl_tty_role;

typedef struct pl_tty {
    int fd;               /* does not block */
    struct sp_port *port; /* NULL for a pseudo-terminal */
    pl_tty_role role;
} pl_tty;

/* Opens it raw, with nothing left over to read. On failure there is nothing to close. */
bool pl_tty_open(pl_tty *tty, const char *path, pl_tty_role role,
                 const pl_serial_settings *settings, pl_buf *error);
bool pl_tty_configure(const pl_tty *tty, const pl_serial_settings *settings, pl_buf *error);
/* Does not wait for what is still to be sent. */
void pl_tty_close(pl_tty *tty);
void pl_tty_drop_input(int fd);

/* Both take either end of a pseudo-terminal, and concern the client's. */
bool pl_pty_configure(int fd, const pl_serial_settings *settings, bool obey_xoff);
int32_t pl_pty_baud(int fd);

bool pl_flow_parse(pl_span name, pl_flow *flow);

#endif
