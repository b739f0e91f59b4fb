#include "io/tty.h"

/* In place of <termios.h>, which knows only a fixed list of rates. */
#include <asm/termbits.h>
#include <errno.h>
#include <fcntl.h>
#include <libserialport.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

bool pl_flow_parse(pl_span name, pl_flow *flow) {
    static const char *const names[] = {
        [PL_FLOW_NONE] = "none", [PL_FLOW_XON_XOFF] = "xon-xoff", [PL_FLOW_RTS_CTS] = "rts-cts"};
    for (size_t i = 0; i < PL_COUNT(names); i++) {
        if (pl_span_is(name, names[i])) {
            *flow = (pl_flow)i;
            return true;
        }
    }
    return false;
}

/* Programs such as stty see a rate only by its code. */
static tcflag_t rate_code(int32_t baud) {
    static const struct {
        int32_t baud;
        tcflag_t code;
    } rates[] = {{600, B600},     {1200, B1200},   {2400, B2400},   {4800, B4800},    {9600, B9600},
                 {19200, B19200}, {38400, B38400}, {57600, B57600}, {115200, B115200}};
    for (size_t i = 0; i < PL_COUNT(rates); i++) {
        if (rates[i].baud == baud) {
            return rates[i].code;
        }
    }
    return BOTHER;
}

bool pl_pty_configure(int fd, const pl_serial_settings *settings, bool obey_xoff) {
    struct termios2 modes;
    if (ioctl(fd, TCGETS2, &modes) != 0) {
        return false;
    }
    modes.c_iflag = obey_xoff ? IXON : 0;
    modes.c_oflag = modes.c_lflag = 0;
    modes.c_cflag =
        CS8 | CREAD | CLOCAL | rate_code(settings->baud) | (settings->stop_bits == 2 ? CSTOPB : 0);
    modes.c_ispeed = modes.c_ospeed = (speed_t)settings->baud;
    modes.c_cc[VMIN] = 1;
    modes.c_cc[VTIME] = 0;
    return ioctl(fd, TCSETS2, &modes) == 0;
}

int32_t pl_pty_baud(int fd) {
    struct termios2 modes;
    return ioctl(fd, TCGETS2, &modes) == 0 ? (int32_t)modes.c_ospeed : 0;
}

void pl_tty_drop_input(int fd) {
    ioctl(fd, TCFLSH, TCIFLUSH);
}

static const char *cause_of(enum sp_return result) {
    return result == SP_ERR_FAIL ? strerror(sp_last_error_code()) : "the port cannot do that";
}

static enum sp_return configure_port(const pl_tty *tty, const pl_serial_settings *settings) {
    struct sp_port_config *config = NULL;
    enum sp_return result = sp_new_config(&config);
    if (result != SP_OK) {
        return result;
    }
    const bool hardware = settings->flow == PL_FLOW_RTS_CTS;
    const enum sp_xonxoff software = tty->role == PL_TTY_HOST ? SP_XONXOFF_OUT : SP_XONXOFF_IN;
    sp_set_config_baudrate(config, settings->baud);
    sp_set_config_bits(config, settings->data_bits);
    sp_set_config_stopbits(config, settings->stop_bits);
    sp_set_config_parity(config, settings->parity == 'O'   ? SP_PARITY_ODD
                                 : settings->parity == 'E' ? SP_PARITY_EVEN
                                                           : SP_PARITY_NONE);
    sp_set_config_rts(config, hardware ? SP_RTS_FLOW_CONTROL : SP_RTS_ON);
    sp_set_config_cts(config, hardware ? SP_CTS_FLOW_CONTROL : SP_CTS_IGNORE);
    sp_set_config_dtr(config, SP_DTR_ON);
    sp_set_config_xon_xoff(config,
                           settings->flow == PL_FLOW_XON_XOFF ? software : SP_XONXOFF_DISABLED);
    result = sp_set_config(tty->port, config);
    sp_free_config(config);
    return result;
}

/* libserialport lets any byte from the printer end an XOFF, so a reply would. It also has an empty
 * port read as 0 bytes, which could not be told from one that is gone. And 0.1.1 puts
 * CRTSCTS among the input flags, where it does nothing. */
static bool amend_modes(int fd, pl_flow flow) {
    struct termios2 modes;
    if (ioctl(fd, TCGETS2, &modes) != 0) {
        return false;
    }
    modes.c_iflag &= ~(tcflag_t)(IXANY | CRTSCTS);
    modes.c_cflag = (modes.c_cflag & ~CRTSCTS) | (flow == PL_FLOW_RTS_CTS ? CRTSCTS : 0);
    modes.c_cc[VMIN] = 1;
    return ioctl(fd, TCSETS2, &modes) == 0;
}

bool pl_tty_configure(const pl_tty *tty, const pl_serial_settings *settings, pl_buf *error) {
    const bool obeys = tty->role == PL_TTY_HOST && settings->flow == PL_FLOW_XON_XOFF;
    const enum sp_return result = tty->port != NULL ? configure_port(tty, settings) : SP_OK;
    if (result == SP_OK && (tty->port != NULL ? amend_modes(tty->fd, settings->flow)
                                              : pl_pty_configure(tty->fd, settings, obeys))) {
        return true;
    }
    pl_buf_printf(error, "cannot set %d,%c,%d,%d: %s", settings->baud, settings->parity,
                  settings->data_bits, settings->stop_bits,
                  result != SP_OK ? cause_of(result) : strerror(errno));
    return false;
}

/* NULL, or the cause of a failure. */
static const char *open_device(pl_tty *tty, const char *device) {
    if (pl_span_starts(pl_span_of(device), "/dev/pts/")) {
        tty->fd = open(device, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
        return tty->fd >= 0 ? NULL : strerror(errno);
    }
    if (sp_get_port_by_name(device, &tty->port) != SP_OK) {
        tty->port = NULL;
        return "it is not a serial port";
    }
    if (access(device, R_OK | W_OK) != 0) {
        return "permission denied; join the device's group, which is usually dialout";
    }
    const enum sp_return result = sp_open(tty->port, SP_MODE_READ_WRITE);
    if (result != SP_OK) {
        return cause_of(result);
    }
    sp_get_port_handle(tty->port, &tty->fd);
    return NULL;
}

bool pl_tty_open(pl_tty *tty, const char *path, pl_tty_role role,
                 const pl_serial_settings *settings, pl_buf *error) {
    *tty = (pl_tty){.fd = -1, .role = role};
    char *device = realpath(path, NULL);
    const char *cause = device != NULL ? open_device(tty, device) : strerror(errno);
    free(device);
    if (cause != NULL) {
        pl_buf_printf(error, "cannot open %s: %s", path, cause);
    }
    if (cause != NULL || !pl_tty_configure(tty, settings, error)) {
        pl_tty_close(tty);
        return false;
    }
    pl_tty_drop_input(tty->fd);
    return true;
}

void pl_tty_close(pl_tty *tty) {
    if (tty->port != NULL && tty->fd >= 0) {
        /* The kernel would hold the close for half a minute while the other side has said stop. */
        if (sp_output_waiting(tty->port) > 0) {
            sp_flush(tty->port, SP_BUF_OUTPUT);
        }
        sp_close(tty->port);
    } else if (tty->fd >= 0) {
        close(tty->fd);
    }
    if (tty->port != NULL) {
        sp_free_port(tty->port);
    }
    *tty = (pl_tty){.fd = -1};
}
