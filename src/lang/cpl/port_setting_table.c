/* The VARIABLE settings of the ports. None of them touches the host's network. */
#include "lang/cpl/setting_commands.h"

static void run_comm(void *self, const pl_command *command, pl_args *args) {
    cpl_parser *parser = self;
    pl_args parts = *args;
    parts.separators = ",";
    pl_args_next(&parts);
    const bool parity = !pl_span_is_nocase(pl_args_next(&parts), "N");
    const bool seven_bits = pl_span_is(pl_args_next(&parts), "7");
    const bool two_stops = pl_span_is(pl_args_next(&parts), "2");
    if (parity ? two_stops : seven_bits) {
        pl_args_fail(args, "the port has N,8,1, N,8,2, O,7,1, O,8,1, E,7,1 and E,8,1 only");
        return;
    }
    pl_cpl_run_setting(parser, command, args);
}

static void run_restart(void *self, const pl_command *command, pl_args *args) {
    (void)command;
    cpl_parser *parser = self;
    pl_args_end(args);
    if (parser->format.batch != NULL) {
        parser->format.restarts = true;
    } else {
        parser->env->host->restart(parser->env);
    }
}

static void run_firmware(void *self, const pl_command *command, pl_args *args) {
    (void)self;
    (void)command;
    pl_args_warn(args, PL_CODE_NOT_SIMULATED, "Platen fetches no firmware");
}

static void run_configure(void *self, const pl_command *command, pl_args *args) {
    (void)command;
    if (pl_args_more(args)) {
        pl_args_choice(args, "safe", "OFF|ON");
    }
    ((cpl_parser *)self)->firmware->bluetooth_open = pl_args_end(args);
}

static void run_bluetooth_reset(void *self, const pl_command *command, pl_args *args) {
    (void)command;
    pl_args_end(args);
    ((cpl_parser *)self)->firmware->bluetooth_open = false;
}

static bool is_bluetooth_value(const pl_command *row) {
    return row->data != NULL && (row->flags & CPL_BLUETOOTH) != 0;
}

static void run_bluetooth_default(void *self, const pl_command *command, pl_args *args) {
    (void)command;
    cpl_firmware *firmware = ((cpl_parser *)self)->firmware;
    if (!pl_args_more(args) || pl_args_choice(args, "force", "OFF|ON") == 0) {
        pl_cpl_check_bluetooth_mode(self, args);
    }
    if (!pl_args_end(args)) {
        return;
    }
    for (size_t i = 0; i < pl_cpl_port_setting_table.count; i++) {
        const pl_command *row = &pl_cpl_port_setting_table.rows[i];
        if (is_bluetooth_value(row)) {
            pl_cpl_setting_set(&firmware->settings, row, ((const cpl_setting *)row->data)->initial);
            pl_cpl_save_at_once(firmware, row);
        }
    }
    firmware->bluetooth_open = false;
}

static void add_bluetooth_address(const cpl_parser *parser, pl_buf *out) {
    pl_buf_printf(out, "BLUETOOTH BDADDR = %s\r\n",
                  pl_props_text(&parser->env->model->firmware, "bluetooth_address", ""));
}

static void run_bluetooth_address(void *self, const pl_command *command, pl_args *args) {
    (void)command;
    cpl_parser *parser = self;
    if (!pl_span_is(pl_args_next(args), "?")) {
        pl_args_fail(args, "the address can only be asked for, with ?");
        return;
    }
    pl_buf reply = {0};
    add_bluetooth_address(parser, &reply);
    pl_cpl_reply(parser->firmware, pl_buf_span(&reply));
    pl_buf_close(&reply);
}

static void run_bluetooth_diagnostic(void *self, const pl_command *command, pl_args *args) {
    (void)command;
    cpl_parser *parser = self;
    pl_args_end(args);
    pl_buf page = {0};
    add_bluetooth_address(parser, &page);
    for (size_t i = 0; i < pl_cpl_port_setting_table.count; i++) {
        const pl_command *row = &pl_cpl_port_setting_table.rows[i];
        if (is_bluetooth_value(row)) {
            pl_cpl_setting_line(&parser->firmware->settings, row, &page);
        }
    }
    pl_cpl_print_report(parser, parser->statement.pos, pl_buf_span(&page));
    pl_buf_close(&page);
}

#define BAUD_RATES "600|1200|2400|4800|9600|14400|19200|38400|57600|115200"
#define SECONDS "0..65535"
#define ETHERNET .needs = "ethernet"
#define LATER .needs = "later_ethernet"
#define IRDA .needs = "irda", .support = PL_IGNORED
#define BLUETOOTH .needs = "bluetooth"
#define MODULE_KEEPS (CPL_BLUETOOTH | CPL_SAVED_AT_ONCE)

static const pl_command ROWS[] = {
    CPL_SETTING_WITH(run_comm, "COMM", BAUD_RATES ",N|O|E,7|8,1|2,[N|R|ROBUST]", "9600,N,8,1", NULL,
                     "The serial port. A last N turns XON/XOFF off; R is taken without its XON "
                     "every second. Default: 9600,N,8,1.",
                     .support = PL_APPROXIMATED, .value = CPL_BAUD, .flags = CPL_FORGETS_OPTIONS),
    CPL_SWITCH("AUX_POWER", "OFF", "5 volts on pin 9 of the serial port.", CPL_KEPT,
               .needs = "later_settings", .aliases = {CPL_ALIAS("AUXPOWER")}),
    CPL_SETTING_WITH(
        pl_cpl_run_buffer_sizes, "USB_TXTBFR", "4096..65535 [0..64511]", "4096", NULL,
        "The USB port's buffer, from the next power-on. Until one is saved, the size is "
        "the profile's. The overflow has no effect. Default: 4096.",
        .support = PL_APPROXIMATED, .value = CPL_USB_BUFFER, .needs = "later_settings",
        .flags = CPL_FORGETS_OPTIONS),
    CPL_SWITCH("IRDA", "OFF", "The infrared port of portable printers.", IRDA),
    CPL_SETTING("IRDA COMM", BAUD_RATES, "9600", "Its speed.", IRDA),
    CPL_SETTING("IRDA PROTOCOL", "LITE|DENSO", "LITE", "Its protocol.", IRDA),

    CPL_SETTING_WITH(pl_cpl_run_setting, "ETHERNET IP", "address", "0.0.0.0", "ETHERNET IP ADDRESS",
                     "The fixed address. Answered as ETHERNET IP ADDRESS. Default: 0.0.0.0.",
                     CPL_KEPT, .aliases = {CPL_ALIAS("ETHERNET IP ADDRESS")}, ETHERNET),
    CPL_SETTING("ETHERNET NETMASK", "address", "0.0.0.0", "The subnet mask.", CPL_KEPT, ETHERNET),
    CPL_SETTING("ETHERNET GATEWAY", "address", "0.0.0.0", "The router.", CPL_KEPT, ETHERNET),
    CPL_SETTING("ETHERNET SERVER", "address", "0.0.0.0", "The TFTP server.", CPL_KEPT, ETHERNET),
    CPL_SWITCH("ETHERNET BOOTP", "ON", "Takes an address from a server.", CPL_KEPT,
               .needs = "bootp"),
    CPL_SWITCH("ETHERNET DHCP", "ON", "Takes an address from a server.", CPL_KEPT, LATER),
    CPL_SETTING("ETHERNET DHCP_CRIT", "0..3", "0", "Which offer is taken.", CPL_KEPT, LATER,
                .aliases = {CPL_ALIAS("ETHERNET DHCP CRIT")}),
    CPL_SETTING("ETHERNET DHCP_OFFERS", SECONDS, "5", "Seconds to wait for offers.", CPL_KEPT,
                LATER, .aliases = {CPL_ALIAS("ETHERNET DHCP OFFERS")}),
    CPL_SETTING_WITH(pl_cpl_run_setting, "ETHERNET GARP", "0..65535", "0", "ETHERNET GARP TIME",
                     "Minutes of gratuitous ARP. Answered as ETHERNET GARP TIME. Default: 0.",
                     CPL_KEPT, LATER),
    CPL_SWITCH("ETHERNET JOBSOKINERROR", "OFF", "LPD takes jobs during a fault.", CPL_KEPT,
               ETHERNET),
    CPL_SWITCH("ETHERNET LPD", "ON", "The LPD service.", CPL_KEPT, ETHERNET),
    CPL_SWITCH("ETHERNET RTEL", "OFF", "The raw TCP service.", CPL_KEPT, ETHERNET),
    CPL_SETTING("ETHERNET RTEL PORT", "1..65535", "9100", "Its port.", CPL_KEPT, ETHERNET),
    CPL_SETTING_WITH(
        pl_cpl_run_setting, "ETHERNET RTEL TIMEOUT", SECONDS, "0", "ETHERNET RTEL TIMOUT",
        "Closes a TCP connection that is silent for this many seconds; 0 is never. Answered as "
        "ETHERNET RTEL TIMOUT, so spelt. Default: 0.",
        .value = CPL_TCP_TIMEOUT, ETHERNET),
    CPL_SWITCH("ETHERNET TELNET", "OFF", "The Telnet service.", CPL_KEPT, ETHERNET),
    CPL_SETTING("ETHERNET TELNET TIMEOUT", SECONDS, "0", "Its time-out.", CPL_KEPT, LATER),
    CPL_SWITCH("ETHERNET SNMP", "OFF", "The SNMP service.", CPL_KEPT, LATER),
    CPL_SETTING("ETHERNET TXTBFR", "1..1048576", "32768", "The size of the network buffer.",
                CPL_KEPT, .aliases = {CPL_ALIAS("ETHERNET TEXT BUFFER")}, ETHERNET),
    CPL_ACTION(run_restart, "ETHERNET RESET", "", "Restarts the printer at the end of the format.",
               ETHERNET),
    CPL_ACTION(NULL, "ETHERNET RESET COMMUNITY", "", "Resets the SNMP community.",
               .support = PL_IGNORED, LATER),
    CPL_ACTION(run_firmware, "ETHERNET FIRMWARE", "part revision build file [server]",
               "Fetches newer firmware by TFTP.", .support = PL_IGNORED, ETHERNET),

    CPL_ACTION(run_configure, "BLUETOOTH CONFIGURE", "[OFF|ON]",
               "Enters the configuration mode. Outside it, Platen takes Bluetooth settings with a "
               "warning.",
               BLUETOOTH),
    CPL_ACTION(run_bluetooth_reset, "BLUETOOTH RESET", "", "Leaves the configuration mode.",
               BLUETOOTH),
    CPL_ACTION(run_bluetooth_default, "BLUETOOTH DEFAULT", "[OFF|ON]",
               "Returns to the Bluetooth defaults and leaves the configuration mode.", BLUETOOTH),
    CPL_ACTION(run_bluetooth_diagnostic, "BLUETOOTH DIAGNOSTIC", "",
               "Prints the Bluetooth settings, in Platen's own layout.", .support = PL_APPROXIMATED,
               BLUETOOTH),
    CPL_SETTING("BLUETOOTH DEVICENAME", "text", "PRINTER", "Up to 20 characters, saved at once.",
                CPL_KEPT, BLUETOOTH, .max = 20, .flags = MODULE_KEEPS),
    CPL_SETTING("BLUETOOTH DEVICEPIN", "text", "0000",
                "Up to 16 characters, saved at once and answered with ACK or NAK.", CPL_KEPT,
                BLUETOOTH, .aliases = {CPL_ALIAS("BLUETOOTH PIN")}, .max = 16,
                .flags = MODULE_KEEPS | CPL_ACKNOWLEDGED),
    CPL_SWITCH("BLUETOOTH DISCOVERABLE", "ON", "Saved at once and answered with ACK or NAK.",
               CPL_KEPT, BLUETOOTH, .flags = MODULE_KEEPS | CPL_ACKNOWLEDGED),
    CPL_SETTING("BLUETOOTH SECURITY", "1|4", "1", "The security mode, saved at once.", CPL_KEPT,
                BLUETOOTH, .flags = MODULE_KEEPS),
    CPL_SWITCH("BLUETOOTH ENCRYPTION", "OFF", "Saved at once.", CPL_KEPT, BLUETOOTH,
               .flags = MODULE_KEEPS),
    CPL_SETTING("BLUETOOTH CLASS", "1|2", "2", "1 for iOS, 2 for Windows and Android.", CPL_KEPT,
                BLUETOOTH, .flags = CPL_BLUETOOTH),
    CPL_ACTION(run_bluetooth_address, "BLUETOOTH BDADDR", "?",
               "Answers with the profile's address.", BLUETOOTH),
    CPL_ACTION(NULL, "BLUETOOTH FORGET", "", "Forgets the paired devices.", .support = PL_IGNORED,
               BLUETOOTH),
};

const pl_command_table pl_cpl_port_setting_table = {"Settings of the ports", ROWS, PL_COUNT(ROWS)};
