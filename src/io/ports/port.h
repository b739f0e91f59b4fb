/* A port is a way into a printer of the daemon. A new one is a file with a pl_port_driver and a row
 * in table.def, which gives it a `serve` option, a configuration key and a key in the ready file.
 *
 * A port passes its clients' bytes through connections (io/daemon/connection.h), or lets a libuv
 * stream do so (io/ports/stream.h). Of its station (io/daemon/station.h) it may use the loop, the
 * printer and the options; after changing the printer it calls pl_station_wake(). */
#ifndef PL_IO_PORTS_PORT_H
#define PL_IO_PORTS_PORT_H

#include "base/event.h"

typedef struct pl_station pl_station;
typedef struct pl_port_type pl_port_type;

/* The first member of a driver's own structure. */
typedef struct pl_port {
    const pl_port_type *type; /* set by the station */
    const char *address;      /* where clients find it; the driver sets and owns it */
} pl_port;

typedef struct pl_port_driver {
    /* `value` is the option's, and lasts as long as the port. NULL, with the cause, on failure. */
    pl_port *(*open)(pl_station *station, const char *value, pl_buf *error);
    /* Sees each event of the printer as it happens, and must not change the printer. May be NULL.
     */
    void (*observe)(pl_port *port, const pl_event *event);
    /* After each run of the printer: the time to look at its status. May be NULL. */
    void (*update)(pl_port *port);
    /* Abandons its connections and frees the port, now or when its handles have closed. */
    void (*close)(pl_port *port);
} pl_port_driver;

typedef enum pl_port_value {
    PL_PORT_ADDRESS, /* [ADDR:]PORT; printers declared alike get ports in sequence */
    PL_PORT_PATH,    /* in a configuration file, it starts at the file's folder */
    PL_PORT_TEXT,    /* a switch is "yes" */
} pl_port_value;

struct pl_port_type {
    const char *name;
    pl_port_value value;
    const char *fallback;         /* for the one printer that runs without --config; may be NULL */
    const pl_port_driver *driver; /* NULL for an option that another row's driver reads */
};

/* In the order of opening. A NULL name ends it. The values "off" and "no" open nothing. */
extern const pl_port_type pl_port_types[];

#endif
