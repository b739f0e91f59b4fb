/* The state of a CPCL printer and of one connection to it, and what the files of this folder ask
 * of each other. Both structures own all that they hold. */
#ifndef PL_LANG_CPCL_PARSER_H
#define PL_LANG_CPCL_PARSER_H

#include "lang/cpcl/fonts.h"
#include "lang/language.h"
#include "lang/qr_data.h"
#include "render/image.h"

enum { PL_CPCL_LONGEST_FEED = 20000, PL_CPCL_FONT_GROUPS = 10 };
enum { PL_CPCL_CTRL_Z = 0x1A, PL_CPCL_ESC = 0x1B };

/* The flags of table rows. */
enum {
    PL_CPCL_LABEL_ONLY = 1 << 0,
    PL_CPCL_NOT_IN_LABEL = 1 << 1,
    PL_CPCL_TEXT_MAY_FOLLOW = 1 << 2, /* after `! U1` and the parameters of `syntax` */
    PL_CPCL_COUNTED = 1 << 3,         /* binary data follows `min` parameters */
    PL_CPCL_CHECKS_MODEL = 1 << 4,    /* the handler calls pl_command_allowed() itself */
    PL_CPCL_CLOSES = 1 << 5,          /* ends a session */
    PL_CPCL_UNITS = 1 << 6,
    PL_CPCL_DRAWS = 1 << 7,
    PL_CPCL_INVERSE = 1 << 8,
    PL_CPCL_WATERMARK = 1 << 9,
};

/* What a look at the next bytes says. */
typedef enum pl_cpcl_match { PL_CPCL_NO, PL_CPCL_MORE, PL_CPCL_YES } pl_cpcl_match;

typedef enum pl_cpcl_session {
    PL_CPCL_LINE_PRINT, /* no session */
    PL_CPCL_LABEL,
    PL_CPCL_ONE_UTILITY,
    PL_CPCL_UTILITIES,
    PL_CPCL_DEFINITION,
    PL_CPCL_RECALL, /* of a `!` row only: a format runs outside any session */
    PL_CPCL_UPLOAD,
} pl_cpcl_session;

typedef struct pl_cpcl_escape {
    const pl_command *row;
    pl_span bytes; /* the input's, with the parameters */
} pl_cpcl_escape;

typedef struct pl_cpcl_firmware {
    pl_env *env;
    pl_cpcl_settings settings;
    pl_cpcl_fonts fonts;
    pl_props saved; /* variables and settings that outlive a power cycle */
    pl_label last_label;
    pl_setup last_setup;
    uint64_t label_count_origin;
    bool was_reset;
    bool stands_in;                 /* it has answered a variable that its model lacks */
    bool reports, failure_reported; /* HPRT's end-of-print report */
} pl_cpcl_firmware;

/* Gathers the lines of one source of bytes. */
typedef struct pl_cpcl_reader {
    pl_buf line;
    pl_pos pos;
    bool open, overlong;
    uint8_t pair; /* the byte that would be the second half of the last line end */
} pl_cpcl_reader;

/* Fields that wait for the size of the page to be justified together. */
typedef struct pl_cpcl_justified {
    size_t first, count;
    pl_align align;
    int32_t end;    /* PL_CPCL_UNSET: the edge of the page */
    int32_t length; /* 0 for one field that aligns itself */
    int32_t start;
    pl_rotation direction;
} pl_cpcl_justified;

typedef struct pl_cpcl_counter {
    size_t field;
    pl_pos pos;
    pl_span step; /* in the label's arena */
} pl_cpcl_counter;

/* The label of a session. */
typedef struct pl_cpcl_page {
    pl_label label;
    int64_t offset, height; /* as the header has them, until the first command fixes their unit */
    int32_t quantity;
    bool sized, refused, form, countable;
    bool cut, cut_partial;
    pl_align align;
    int32_t align_end;
    pl_cpcl_justified *justified;
    size_t justified_count, justified_capacity;
    pl_cpcl_counter *counters;
    size_t counter_count, counter_capacity;
} pl_cpcl_page;

/* The strip that line print mode writes on. */
typedef struct pl_cpcl_receipt {
    pl_label label;
    pl_buf text; /* not yet set */
    pl_pos text_pos;
    int32_t x, y; /* x counts from the margin */
    int32_t line_depth, bottom, last_advance;
    size_t first_unaligned;
    pl_time last_input;
    bool begun, held, warned_binary, has_text;
    bool backspaced; /* in this line */
} pl_cpcl_receipt;

typedef enum pl_cpcl_block_kind {
    PL_CPCL_NO_BLOCK,
    PL_CPCL_MULTILINE,
    PL_CPCL_CONCAT,
    PL_CPCL_PDF417, /* barcodes from here on */
    PL_CPCL_QR,
    PL_CPCL_DATAMATRIX,
    PL_CPCL_AZTEC,
    PL_CPCL_MAXICODE,
} pl_cpcl_block_kind;

/* How the lines of a text command become fields. */
typedef struct pl_cpcl_pen {
    pl_field field;
    pl_size fit;   /* SCALE-TO-FIT's window */
    pl_span fonts; /* a font group, in the label's arena */
} pl_cpcl_pen;

/* Lines of data that run up to a closing word. */
typedef struct pl_cpcl_block {
    pl_cpcl_block_kind kind;
    void (*line)(pl_cpcl_parser *parser, const pl_line *line);
    void (*finish)(pl_cpcl_parser *parser);
    pl_pos pos, data_pos;
    pl_pos swallowed; /* the first line of data that looks like a command */
    bool refused, after_print;
    size_t lines;
    pl_buf bytes;
    size_t data_len;    /* `bytes` without the last line end */
    size_t counted_len; /* up to the end of a counted QR segment */
    pl_cpcl_pen pen;
    pl_blob *font_file;
    pl_barcode barcode;
    int32_t advance;
    size_t first_field;
} pl_cpcl_block;

/* Data that is read by count, or for a PCX file by its own structure. */
typedef struct pl_cpcl_data {
    void (*finish)(pl_cpcl_parser *parser); /* NULL if none is being read */
    bool is_pcx, refused;
    pl_scan scan;
    size_t size;
    pl_buf bytes;
    const char *command;
    pl_pos pos;
    pl_field field;
    int32_t row_bytes, rows;
    bool hex_open; /* EG's digits may go on in the next line */
    size_t hex_digits;
    bool just_ended; /* the rest of the line is to be empty */
} pl_cpcl_data;

/* A file on its way in: a definition or an upload. */
typedef struct pl_cpcl_incoming {
    char name[PL_CPCL_NAME_SIZE]; /* empty if it is refused */
    pl_buf bytes;
    size_t lines;
    bool has_session;
    uint32_t crc, checksum;
    int64_t size;
} pl_cpcl_incoming;

typedef struct pl_cpcl_running {
    pl_blob *text;
    size_t at;
} pl_cpcl_running;

/* The stored formats that are running, the innermost last. */
typedef struct pl_cpcl_formats {
    pl_cpcl_running *stack;
    size_t depth, capacity;
    pl_input input;
    pl_cpcl_reader reader;
    pl_pos pos;
    char name[PL_CPCL_NAME_SIZE];
    int64_t steps;
    bool active, wants_value;
} pl_cpcl_formats;

struct pl_cpcl_parser {
    pl_cpcl_firmware *firmware;
    pl_env *env;
    pl_cpcl_reader reader;
    pl_cpcl_session session;
    pl_pos session_pos;
    bool lost; /* after data that was refused: lines are skipped up to the next command */

    uint32_t job;
    pl_cpcl_settings now, lasting;
    uint64_t own, unpublished; /* sets of settings */
    pl_cpcl_unit unit, utility_unit;
    pl_span font_groups[PL_CPCL_FONT_GROUPS]; /* in the label's arena */

    pl_cpcl_page page;
    pl_cpcl_receipt receipt;
    pl_cpcl_block block;
    pl_cpcl_data data;
    pl_cpcl_incoming incoming;
    pl_cpcl_formats formats;
    pl_qr_data qr;
    pl_buf utf8;
};

/* cpcl.c */

/* The commands of a session. */
extern const pl_command_table *const pl_cpcl_commands[];
bool pl_cpcl_profile_flag(const pl_env *env, const char *key);
const char *pl_cpcl_unfinished(const void *context, pl_pos *start);
/* The row whose name or alias is exactly `word`. */
const pl_command *pl_cpcl_find(const pl_command_table *const *tables, pl_span word);
const pl_command *pl_cpcl_find_in(const pl_command_table *table, pl_span word);

/* reader.c */

bool pl_cpcl_step(void *context, pl_input *in);

/* dispatch.c */

extern const pl_command_table pl_cpcl_start_table;
/* Whether bytes that begin with `!` start a session. */
pl_cpcl_match pl_cpcl_starts_session(pl_span bytes, bool in_text, bool complete);
/* Where the command at the start of a line ends, if it ends before the line does; else 0. */
size_t pl_cpcl_command_length(const pl_cpcl_parser *parser, pl_span head);
/* The same for a closing word that runs into the next job's `!`, for want of a line end. */
size_t pl_cpcl_closing_length(const pl_cpcl_parser *parser, pl_span head);
/* Whether a line that has no end yet is one that its sender may be waiting on. */
bool pl_cpcl_line_is_whole(const pl_cpcl_parser *parser, pl_span text);
/* Whether text that is taken as data was more likely meant as a command that draws. */
bool pl_cpcl_looks_like_field(pl_span text);
void pl_cpcl_dispatch(pl_cpcl_parser *parser, const pl_line *line);
/* Forgets the session and all that is open in it. */
void pl_cpcl_session_drop(pl_cpcl_parser *parser);
void pl_cpcl_session_end(pl_cpcl_parser *parser);

/* page.c */

extern const pl_command_table pl_cpcl_page_table;
/* Whether the text is PRINT or another command that ends a session, and nothing else. */
bool pl_cpcl_is_closing_word(pl_span text);
void pl_cpcl_page_begin(void *context, const pl_command *command, pl_args *args);
/* Turns the header's offset and height into dots, once. */
void pl_cpcl_page_fix_size(pl_cpcl_parser *parser);
void pl_cpcl_page_close(pl_cpcl_page *page);
/* Adds a field to the label, or outside a label to the receipt. */
void pl_cpcl_draw(pl_cpcl_parser *parser, pl_field *field);
/* The same, with the justification in force. */
void pl_cpcl_draw_justified(pl_cpcl_parser *parser, pl_field *field);
/* Has the label's fields from `first` on justified as one, `length` long from `origin`. */
void pl_cpcl_justify(pl_cpcl_parser *parser, size_t first, const pl_field *origin, int32_t length);
/* From a field of the label to the end point of the justification, in its reading direction. */
int32_t pl_cpcl_room_ahead(const pl_cpcl_parser *parser, const pl_field *field);
/* Moves a field along its reading direction, and down from it. */
void pl_cpcl_move(pl_field *field, int64_t along, int64_t down);

/* batch.c */

void pl_cpcl_count(void *context, const pl_command *command, pl_args *args);
/* Queues a label and leaves it empty. */
void pl_cpcl_print(pl_cpcl_parser *parser, pl_label *label, int32_t quantity,
                   const pl_setup *setup);
/* False if nothing has been printed yet. */
bool pl_cpcl_reprint(pl_cpcl_firmware *firmware, pl_pos pos);

/* device.c */

extern const pl_command_table pl_cpcl_device_table;
pl_setup pl_cpcl_setup(const pl_cpcl_settings *settings, const pl_model *model, bool form);
void pl_cpcl_apply_idle_setup(pl_cpcl_firmware *firmware);
void pl_cpcl_form_feed(pl_cpcl_parser *parser, pl_pos pos);
bool pl_cpcl_button(void *context, pl_button button);

/* text.c */

extern const pl_command_table pl_cpcl_text_table;

/* encoding.c */

extern const pl_command_table pl_cpcl_encoding_table;
/* iconv's name for the character set in force. */
const char *pl_cpcl_charset(const pl_cpcl_parser *parser);
/* Whether every character beyond ASCII fills a full-width cell in it. */
bool pl_cpcl_is_double_byte(const pl_cpcl_parser *parser);
/* The text as UTF-8, which lasts until the next call. */
pl_span pl_cpcl_decode(pl_cpcl_parser *parser, pl_span bytes, pl_pos pos);

/* block.c */

extern const pl_command_table pl_cpcl_block_table;
/* Opens a block, and returns it for the caller to fill in. */
pl_cpcl_block *pl_cpcl_block_begin(pl_cpcl_parser *parser, pl_cpcl_block_kind kind, pl_pos pos);
/* False if the line shows that the block was never closed, and is for the caller to run. */
bool pl_cpcl_block_line(pl_cpcl_parser *parser, const pl_line *line);
/* A `line` function that keeps the lines, with their ends, in `bytes`. */
void pl_cpcl_block_keep(pl_cpcl_parser *parser, const pl_line *line);
/* Tells a block of the second half of a line end. */
void pl_cpcl_block_pair(pl_cpcl_parser *parser, uint8_t byte);
/* Whether the next bytes belong to a counted QR segment. */
bool pl_cpcl_block_is_counting(const pl_cpcl_parser *parser);
/* Reports that the block has swallowed PRINT, and drops the session. */
void pl_cpcl_block_abandon(pl_cpcl_parser *parser);
const char *pl_cpcl_block_unfinished(const pl_cpcl_block *block);
void pl_cpcl_block_clear(pl_cpcl_block *block);

/* barcode.c, matrix.c */

extern const pl_command_table pl_cpcl_barcode_table, pl_cpcl_linear_table, pl_cpcl_matrix_table;

/* graphics.c */

extern const pl_command_table pl_cpcl_graphics_table;
/* Takes a line that continues EG's digits; else finishes the graphic and returns false. */
bool pl_cpcl_hex_line(pl_cpcl_parser *parser, const pl_line *line);
void pl_cpcl_hex_finish(pl_cpcl_parser *parser);

/* data.c */

void pl_cpcl_data_begin(pl_cpcl_parser *parser, const pl_args *args, size_t size,
                        void (*finish)(pl_cpcl_parser *parser));
void pl_cpcl_data_begin_pcx(pl_cpcl_parser *parser, const pl_args *args,
                            void (*finish)(pl_cpcl_parser *parser));
bool pl_cpcl_data_step(pl_cpcl_parser *parser, pl_input *in);

/* receipt.c */

extern const pl_command_table pl_cpcl_receipt_table;
bool pl_cpcl_receipt_is_open(const pl_cpcl_parser *parser);
/* Takes text or one control character, other than a line end, and returns how many bytes. */
size_t pl_cpcl_receipt_take(pl_cpcl_parser *parser, pl_span bytes, pl_pos pos);
void pl_cpcl_receipt_line_end(pl_cpcl_parser *parser, pl_pos pos);
bool pl_cpcl_receipt_in_text(const pl_cpcl_parser *parser);
/* Sets the text that stands before a command. */
void pl_cpcl_receipt_interrupt(pl_cpcl_parser *parser);
/* Justifies what has been set since the last time. */
void pl_cpcl_receipt_align(pl_cpcl_parser *parser);
void pl_cpcl_receipt_draw(pl_cpcl_parser *parser, pl_field *field, bool justified);
void pl_cpcl_receipt_end(pl_cpcl_parser *parser, bool form);
/* Ends the strip if the sender has finished. */
void pl_cpcl_receipt_idle(pl_cpcl_parser *parser, pl_input *in);
/* Ends the strip if only status queries have come for the idle time. */
void pl_cpcl_receipt_polled(pl_cpcl_parser *parser);
/* A form feed: ends the strip at the top of the next form, or feeds a blank one. */
void pl_cpcl_receipt_form_feed(pl_cpcl_parser *parser, pl_pos pos);

/* files.c */

extern const pl_command_table pl_cpcl_file_table;
const pl_object *pl_cpcl_file_find(const pl_env *env, pl_span name);
/* The same, but reports `missing-object`. */
const pl_object *pl_cpcl_file_need(pl_env *env, pl_span name, pl_pos pos);
/* Checks a new file's name and writes it in capitals; a bad one is reported and leaves it empty. */
bool pl_cpcl_file_name(pl_env *env, pl_span given, pl_pos pos, char name[PL_CPCL_NAME_SIZE]);
bool pl_cpcl_file_store(pl_env *env, const char *name, pl_span bytes, pl_pos pos);
void pl_cpcl_file_list(const pl_env *env, pl_buf *out);
void pl_cpcl_file_type(pl_env *env, pl_span name, pl_pos pos);
void pl_cpcl_file_delete(pl_env *env, pl_span pattern);
/* `names` is the old name, a blank and the new. */
void pl_cpcl_file_rename(pl_env *env, pl_span names, pl_pos pos);
void pl_cpcl_upload_line(pl_cpcl_parser *parser, const pl_line *line);

/* formats.c */

void pl_cpcl_define_begin(void *context, const pl_command *command, pl_args *args);
void pl_cpcl_define_line(pl_cpcl_parser *parser, const pl_line *line);
void pl_cpcl_format_use(void *context, const pl_command *command, pl_args *args);
void pl_cpcl_format_run(pl_cpcl_parser *parser, pl_span name, pl_pos pos);
/* Puts the next piece into the formats' input, asks for a value, or ends the format. */
void pl_cpcl_format_feed(pl_cpcl_parser *parser);
bool pl_cpcl_format_wants_last_value(const pl_cpcl_formats *formats);
void pl_cpcl_format_value(pl_cpcl_parser *parser, pl_span value);
void pl_cpcl_formats_stop(pl_cpcl_formats *formats);
void pl_cpcl_formats_close(pl_cpcl_formats *formats);
bool pl_cpcl_is_booting(const pl_cpcl_parser *parser);
void pl_cpcl_boot(void *context, pl_buf *job);

/* status.c */

extern const pl_command_table pl_cpcl_escape_table;
/* Whether an escape of the table starts the bytes, with all its parameters. */
pl_cpcl_match pl_cpcl_escape_find(pl_span bytes, bool complete, pl_cpcl_escape *escape);
void pl_cpcl_escape_run(pl_cpcl_parser *parser, pl_cpcl_escape escape, pl_pos pos);
bool pl_cpcl_paper_is_out(const pl_status *status);
bool pl_cpcl_cover_is_open(const pl_status *status);
void pl_cpcl_notice(void *context, const pl_notice *notice);
/* Sends the end-of-print report for a label that comes to a stopped printer. */
void pl_cpcl_report_if_stopped(pl_cpcl_firmware *firmware, uint32_t job);

/* utilities.c */

extern const pl_command_table pl_cpcl_utility_table;
/* The handler of a command that has no effect, which says so. */
void pl_cpcl_not_simulated(void *context, const pl_command *command, pl_args *args);
/* Both keep a value across power cycles. */
void pl_cpcl_save(pl_cpcl_firmware *firmware, const char *key, const char *value);
void pl_cpcl_save_number(pl_cpcl_firmware *firmware, const char *key, int32_t number);
/* At power-on: puts what was saved into force. */
void pl_cpcl_restore(pl_cpcl_firmware *firmware);
void pl_cpcl_restore_defaults(pl_cpcl_firmware *firmware);
/* In eighths of a second. */
int32_t pl_cpcl_timeout(const pl_cpcl_firmware *firmware);
void pl_cpcl_set_timeout(pl_cpcl_firmware *firmware, int32_t eighths);
int32_t pl_cpcl_baud(const pl_cpcl_firmware *firmware);
void pl_cpcl_read_baud(pl_cpcl_firmware *firmware, pl_args *args);
/* The date as mm-dd-yyyy, or the time as hh:mm:ss. */
void pl_cpcl_clock_text(const pl_env *env, bool time_of_day, pl_buf *out);
void pl_cpcl_read_clock(pl_env *env, bool time_of_day, pl_args *args);

/* variables.c */

extern const pl_command_table pl_cpcl_variable_command_table, pl_cpcl_variable_table;
void pl_cpcl_restore_variables(pl_cpcl_firmware *firmware);

#endif
