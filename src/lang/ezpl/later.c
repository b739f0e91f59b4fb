/* Commands of current firmware that Platen knows by name alone. They are no mistakes of the sender,
 * so each says what is lost, and none is a syntax error. */
#include "lang/ezpl/interpreter.h"

/* The `data` of a row. */
typedef struct loss {
    pl_severity severity;
    pl_code code;
    const char *text;
    bool data_follows; /* of a length that Platen cannot tell */
} loss;

static const loss nothing = {PL_NOTE, PL_CODE_NOT_SIMULATED, "has no effect in Platen", false};
static const loss layout = {PL_WARNING, PL_CODE_NOT_SIMULATED,
                            "has no effect in Platen, so a printer's label may differ", false};
static const loss answer = {PL_WARNING, PL_CODE_UNANSWERED_QUERY,
                            "is answered by current firmware, but not by Platen", false};
static const loss bars = {PL_ERROR, PL_CODE_NOT_SIMULATED,
                          "is a barcode that Platen cannot draw, and is left out", false};
static const loss symbol = {PL_ERROR, PL_CODE_NOT_SIMULATED,
                            "is a barcode that Platen cannot draw, and is left out", true};
static const loss file = {PL_ERROR, PL_CODE_NOT_SIMULATED,
                          "is a download that Platen cannot read, and is skipped", true};

static void skip(void *context, const pl_command *command, pl_args *args) {
    pl_ezpl_parser *parser = context;
    const loss *lost = command->data;
    if (!args->failed) {
        pl_report(args->sink, lost->severity, lost->code, args->line.pos, "%s %s",
                  pl_span_show(pl_ezpl_sent_name(args)).text, lost->text);
    }
    parser->lost = lost->data_follows;
}

#define SKIPPED(what, row_flags)                                                                   \
    .support = PL_IGNORED, .needs = "later_commands", .run = skip, .flags = (row_flags),           \
    .data = &(what)
#define SETTING(what) .syntax = ",...", SKIPPED(what, PL_EZPL_SETTING)
#define QUERY .syntax = "", SKIPPED(answer, PL_EZPL_ACTION | PL_EZPL_QUERY)
#define BARS .syntax = ",...", SKIPPED(bars, PL_EZPL_FORMATS)

static const pl_command rows[] = {
    {"^XSET,SENSING",
     {"^XSET,WHENTOSENSING", "^XSET,PAPEROUT", "^XSET,AUTOLOAD"},
     SETTING(nothing),
     .summary = "How and when the stock is sensed."},
    {"^XSET,FEEDTYPE",
     {"^XSET,TOF", "^XSET,GEARCOMP", "^XSET,FIRSTPAGEGEARCOMP"},
     SETTING(nothing),
     .summary = "How the stock is fed."},
    {"^XSET,FEEDCUT",
     {"^XSET,BACKFEEDAFTERCUTTING", "^XSET,TEARPAPERTIME", "^XSET,LINERLESS"},
     SETTING(nothing),
     .summary = "How a label is cut and presented."},
    {"^XSET,SPEEDDOWN",
     {"^XSET,PAGEDELAY", "^XSET,HEATUP", "^XSET,HEATOFFSET"},
     SETTING(nothing),
     .summary = "Pace and heat."},
    {"^XSET,ERRORPRINT",
     {"^XSET,ACTIVEMESSAGE", "^XSET,AUTOTPHTEST", "^XSET,BEEP"},
     SETTING(nothing),
     .summary = "What follows an error. Platen always prints an interrupted label again."},
    {"^XSET,SHUTDOWN",
     {"^XSET,STANDBY", "^XSET,LOCKCMD", "^XSET,PORTACTIVE"},
     SETTING(nothing),
     .summary = "Power saving and locks."},
    {"^XSET,ALIAS",
     {"^XSET,NETSPEED", "^XSET,NETSOCKETIDLETIME", "^XSET,NETPASSWORD"},
     SETTING(nothing),
     .summary = "The printer on its network."},
    {"^NS",
     {"^NT", "^NW", "^NH"},
     .syntax = "...",
     SKIPPED(nothing, PL_EZPL_SETTING | PL_EZPL_WORD),
     .summary = "Addresses, connections, Wi-Fi and the web page."},
    {"^SF",
     {"^SB", "^SJ"},
     .syntax = "n",
     SKIPPED(nothing, PL_EZPL_SETTING),
     .summary = "The speeds of feeding, backfeeding and finding the top of form."},
    {"^EA", .syntax = "mm", SKIPPED(nothing, PL_EZPL_SETTING),
     .summary = "Adds to the stop position."},
    {"^RS",
     {"^RW", "~HE"},
     .syntax = "...",
     SKIPPED(nothing, PL_EZPL_SETTING),
     .summary = "Sets up RFID, which Platen does not have."},
    {"RFW", .syntax = ",data", SKIPPED(nothing, PL_EZPL_FORMATS), .summary = "Writes an RFID tag."},
    {"~S,OFFSETX",
     {"~S,OFFSETY", "^XSET,OFFSET", "^XSET,DISMOFFSET"},
     SETTING(layout),
     .summary = "Fine adjustments of the print's place."},
    {"^XSET,TEXTBLOCK",
     {"^XSET,BARCODEALIGN", "^XSETBAR,ADDWHITE", "^XSET,DPIEMULATE"},
     SETTING(layout),
     .summary = "The layout of text and barcodes, and a coarser resolution."},
    {"^XSET,REALLENGTHPRINT",
     {"^XSET,LENGTHOFFSET", "^XSET,ACROSSGAP", "^XSET,LABELMODE"},
     SETTING(layout),
     .summary = "The length that prints, and whether blank labels do."},
    {"~S,ESZ",
     {"~S,ESE"},
     .syntax = "",
     SKIPPED(layout, PL_EZPL_IMMEDIATE),
     .summary = "Selects the emulation of ZPL or EPL. Platen goes on reading EZPL."},
    {"^XGET,PRINTNAME",
     {"^XGET,PRINTINFO", "^XGET,USBINFO", "~BOK"},
     QUERY,
     .summary = "Queries of the printer's names and counts."},
    {"^XGET,RTC",
     {"^XGET,CODEPAGE", "^XGET,LANGUAGE", "^XGET,KEYBOARD"},
     QUERY,
     .summary = "Queries of the clock and of single settings."},
    {"^XGET,SENSORSTATUS",
     {"^XGET,TPHDOTSTATE"},
     QUERY,
     .summary = "Queries of the sensor and the head."},
    {"~C",
     {"~c", "~f", "~L,DBASECSV"},
     .syntax = ",...",
     SKIPPED(file, PL_EZPL_DOWNLOAD),
     .summary = "Downloads of Asian fonts, whose format is not published, and of CSV files."},
    {"BA5", {"BA6", "BA7", "BA8"}, BARS, .summary = "Further forms of Code 39."},
    {"BN4", {"BN5", "BN6", "BE2"}, BARS, .summary = "Further forms of 2 of 5 and EAN-13."},
    {"BQI",
     {"B001", "B002", "B050"},
     BARS,
     .summary = "ISBT 128, German Post, Pharmacode and Code 11."},
    {"PM",
     {"PH", "PT"},
     .syntax = "...",
     SKIPPED(symbol, PL_EZPL_FORMATS),
     .summary = "MicroPDF417, Macro PDF417 and TLC39."},
};

PL_EZPL_TABLE(pl_ezpl_later_table, "Current firmware: known and not simulated", rows);
