/* What the interpreter's files share: the dialects, the firmware of one printer, and the parser of
 * one connection. */
#ifndef PL_LANG_EZPL_INTERPRETER_H
#define PL_LANG_EZPL_INTERPRETER_H

#include "lang/ezpl/format.h"
#include "lang/ezpl/settings.h"
#include "lang/language.h"
#include "render/image.h"

typedef struct pl_ezpl_parser pl_ezpl_parser;

/* Where the two manuals differ, beyond the rows of their tables. */
typedef struct pl_ezpl_dialect {
    const pl_language *language;
    const struct pl_ezpl_dialect *other;
    /* The language's tables, apart, so that a line is compared with half of them. */
    const pl_command_table *const *prefixed, *const *formatting;
    const pl_command_table *const *later; /* of current firmware, tried last; or NULL */
    const char *begin, *end;              /* of a label */
    const char *separators;
    const char *form_type;            /* in the store */
    const char *boot_form, *boot_job; /* the job runs at power-on if the form is stored */
    bool free_layout;                 /* comments and padded parameters */
    bool capital_dates;
    bool feed_ends_dump;
    bool slashes_fixed_font;
    bool cuts_partly;
    int32_t code_pages;      /* that its manual lists */
    bool keeps_truetype;     /* through ~MDEL */
    bool lcd_sets_rtc;       /* ^XSET,LANGUAGE also names the months */
    bool lists_resistance;   /* rather than "good" and "bad" */
    bool short_version;      /* ~V prints no settings */
    bool loose_barcodes;     /* any height, also for DataBar */
    bool data_on_next_line;  /* of a linear barcode or MaxiCode, if its own line has none */
    bool backfeed_in_mm;     /* rather than a switch */
    bool doubts_subtraction; /* an example in its manual takes a constant from the variable after it
                              */
    int32_t most_pdf417_columns, largest_truetype;
    size_t most_variables, most_stored_variables;
    size_t longest_datamatrix; /* or 0 */
    int32_t first_position;    /* of V#STRSUB */
} pl_ezpl_dialect;

extern const pl_ezpl_dialect pl_ezpl_dialect_ezpl, pl_ezpl_dialect_tpl;

/* The flags of a table row. What may follow its name is read from its syntax: nothing if that is
 * empty, a separator if it starts with one, and otherwise anything but a letter. */
enum {
    PL_EZPL_WORD = 1 << 0,      /* a letter may follow */
    PL_EZPL_LAYOUT = 1 << 1,    /* but only one that starts a date or time layout */
    PL_EZPL_SETTING = 1 << 2,   /* belongs before the label, and to a stored form */
    PL_EZPL_FORMATS = 1 << 3,   /* belongs inside the label */
    PL_EZPL_ANYWHERE = 1 << 4,  /* belongs to the format, wherever it stands */
    PL_EZPL_ACTION = 1 << 5,    /* is done at once, or in a stored form when that is recalled */
    PL_EZPL_IMMEDIATE = 1 << 6, /* is done at once wherever it stands, and is never stored */
    PL_EZPL_DOWNLOAD = 1 << 7,  /* data follows it, and neither is stored in a form */
    PL_EZPL_QUERY = 1 << 8,     /* its sender waits for an answer */
    PL_EZPL_CLOSES = 1 << 9,
    PL_EZPL_COUNTED = 1 << 10,      /* a barcode whose data follows its line, by count */
    PL_EZPL_IN_LABEL_TOO = 1 << 11, /* an action that needs no warning inside a label */
    PL_EZPL_OWN_FLAGS = 12,         /* the first bit that is left to a table */
};

/* The codes of ~S,CHECK and ERRORnn. */
typedef enum pl_ezpl_status {
    PL_EZPL_READY = 0,
    PL_EZPL_PAPER_OUT = 1,
    PL_EZPL_PAPER_JAM = 2,
    PL_EZPL_RIBBON_OUT = 3,
    PL_EZPL_HEAD_UP = 4,
    PL_EZPL_REWINDER_FULL = 5,
    PL_EZPL_MEMORY_FULL = 6,
    PL_EZPL_NOT_FOUND = 7,
    PL_EZPL_DUPLICATE = 8,
    PL_EZPL_SYNTAX_ERROR = 9,
    PL_EZPL_CUTTER_JAM = 10,
    PL_EZPL_NO_CARD = 11,
    PL_EZPL_PAUSED = 20,
    PL_EZPL_PRINTING = 50,
    PL_EZPL_PROCESSING = 60,
} pl_ezpl_status;

typedef enum pl_ezpl_kind {
    PL_EZPL_FORM,
    PL_EZPL_GRAPHIC,
    PL_EZPL_SOFT_FONT,
    PL_EZPL_TRUETYPE,
    PL_EZPL_UNICODE_TABLE,
    PL_EZPL_DATABASE,
    PL_EZPL_SERIAL_FILE,
    PL_EZPL_TEXT_FILE,
    PL_EZPL_KIND_COUNT
} pl_ezpl_kind;

enum { PL_EZPL_LETTERS = 26, PL_EZPL_ASIAN_FONTS = 9 };

struct pl_ezpl_firmware {
    pl_env *env;
    const pl_ezpl_dialect *dialect;
    pl_ezpl_config config;
    int32_t font_dots[PL_EZPL_LETTERS]; /* the ems of the resident fonts */
    size_t font_count;
    char *asian_charsets[PL_EZPL_ASIAN_FONTS];
    size_t asian_count;
    pl_ezpl_format *last;  /* for ~P */
    pl_ezpl_cursor cursor; /* for a label that opens no database */
    pl_ezpl_clock_style date, time;
    pl_ezpl_status error; /* of a command, until it is reported or a label ends */
    uint32_t error_job;
    bool decodes_no_more; /* the label in hand has refused a graphic */
    int32_t downloads;    /* files that are on their way over open connections */
    bool dumping;
    bool reset_when_idle;
    pl_buf text, data; /* scratch for one field */
};

/* How a block of data is told from the line end before it and from what follows it. */
typedef enum pl_ezpl_framing {
    PL_EZPL_BLOCK_COUNTED,
    PL_EZPL_BLOCK_SYMBOL,    /* counted, and a line end should follow */
    PL_EZPL_BLOCK_IMAGE,     /* counted, and a PCX file starts with a line feed */
    PL_EZPL_BLOCK_PATTERN,   /* counted, and may start with any byte */
    PL_EZPL_BLOCK_ROW,       /* counted, with no line end before it */
    PL_EZPL_BLOCK_ZLIB,      /* inflates to the count */
    PL_EZPL_BLOCK_SOFT_FONT, /* as long as the font says */
    PL_EZPL_BLOCK_DELIMITED, /* between &* and &* */
    PL_EZPL_BLOCK_LINE,
    PL_EZPL_BLOCK_OPTIONAL_LINE, /* the next line if it is a barcode's data, or else nothing */
    PL_EZPL_BLOCK_UTF16,         /* up to four zero bytes */
    PL_EZPL_BLOCK_UTF16_LINE,    /* up to those or a line end */
} pl_ezpl_framing;

typedef void (*pl_ezpl_block_done)(pl_ezpl_parser *parser, pl_span data);

/* Data that a command has announced, and what the command needs once it is here. */
typedef struct pl_ezpl_block {
    pl_ezpl_block_done done; /* NULL if none is awaited */
    pl_ezpl_framing framing;
    size_t count;
    uint8_t line_end; /* of the command, until its second half is settled */
    bool line_feed;   /* one followed its CR, and may yet be data */
    pl_buf bytes;
    pl_inflater *inflater;
    pl_scan scan;
    pl_pos pos;
    const char *command;
    char awaited[160];
    bool downloading; /* it counts among the firmware's downloads */
    bool refused;     /* the command was faulty, so its data is only skipped */
    pl_ezpl_field field;
    pl_size size;
    pl_area area;
    pl_ezpl_kind kind;
    pl_buf name;
} pl_ezpl_block;

typedef enum pl_ezpl_mode {
    PL_EZPL_IN_SETUP,
    PL_EZPL_IN_LABEL,
    PL_EZPL_IN_VALUES, /* between ^K and E */
} pl_ezpl_mode;

/* A form on its way into the store. Its commands are checked, and have no effect. */
typedef struct pl_ezpl_recording {
    bool on;
    bool paused; /* for a command that is not stored */
    bool ended;
    bool refused;                   /* and has been reported */
    pl_ezpl_clock_style date, time; /* from before it */
    pl_pos pos;
    pl_buf name, text;
} pl_ezpl_recording;

typedef struct pl_ezpl_recall {
    int64_t depth; /* of the stored forms that are being read */
    bool loaded;   /* the innermost has come to its end */
    pl_pos pos;
    pl_buf values;    /* each followed by a line feed */
    size_t count;     /* of the values */
    pl_pos first;     /* of the first value */
    bool unprinted;   /* the last format was recalled, and waits for ~P */
    bool standby;     /* it is the form that power-on makes ready, which need not print */
    bool end_is_open; /* the form has printed by itself, and its E may still come */
} pl_ezpl_recall;

/* How the job's lines end, which decides where binary data is ambiguous. */
typedef struct pl_ezpl_line_ends {
    uint8_t last;    /* the byte that ended the line before, or 0 after a block */
    uint64_t offset; /* just after it */
    uint8_t lone;    /* CR or LF, if that alone ends a line; else 0 */
} pl_ezpl_line_ends;

struct pl_ezpl_parser {
    pl_ezpl_firmware *firmware;
    pl_env *env;
    const pl_ezpl_dialect *dialect;
    pl_ezpl_view view;
    pl_ezpl_clock_style date, time;
    pl_ezpl_mode mode;
    pl_ezpl_format *format; /* being built */
    pl_ezpl_format *last;
    bool unannounced;    /* the label has had no ^L */
    bool graphic_mode;   /* G starts a row */
    pl_buf rows;         /* each a length and that many bytes */
    pl_size rows_size;   /* in bytes and rows */
    uint64_t auto_pages; /* of ^PA or ^PI, for the next label or recall */
    pl_ezpl_block block;
    pl_ezpl_recording recording;
    pl_ezpl_recall recall;
    pl_buf dump;
    size_t dump_lines;
    pl_pos dump_pos;
    pl_ezpl_line_ends ends;
    bool after_counted; /* the next line is the rest of a barcode's or raster's data line */
    bool lost;          /* data of unknown length is being skipped */
    bool foreign;       /* a label in the other dialect is being skipped */
    uint32_t missed_letters[PL_EZPL_KIND_COUNT]; /* fonts that this label was found to lack */
    bool syntax_raised;                          /* for this label */
};

#define PL_EZPL_TABLE(name, title, rows) const pl_command_table name = {title, rows, PL_COUNT(rows)}

extern const pl_command_table pl_ezpl_label_table, pl_tpl_label_table, pl_ezpl_dialect_table,
    pl_tpl_dialect_table, pl_ezpl_setup_table, pl_ezpl_option_table, pl_ezpl_control_table,
    pl_ezpl_report_table, pl_ezpl_download_table, pl_ezpl_memory_table, pl_ezpl_form_table,
    pl_ezpl_text_table, pl_ezpl_linear_table, pl_ezpl_matrix_table, pl_ezpl_graphics_table,
    pl_ezpl_counter_table, pl_ezpl_variable_table, pl_ezpl_calculation_table,
    pl_ezpl_database_table, pl_ezpl_clock_table, pl_ezpl_later_table;

/* lookup.c */

/* The row of a line without leading blanks, and where its parameters start; or NULL. */
const pl_command *pl_ezpl_lookup(const pl_ezpl_dialect *dialect, pl_span text, size_t *len);
/* Whether it starts with ^ or ~. */
bool pl_ezpl_is_prefixed(pl_span text);
/* Whether a line that may as well be data is a command. `row` is what it was looked up as. */
bool pl_ezpl_is_surely_command(const pl_ezpl_dialect *dialect, const pl_command *row, pl_span text);
/* Three or more, as a field has and a stray word has not. */
bool pl_ezpl_has_parameters(const pl_ezpl_dialect *dialect, pl_span text);
/* The dialect that this line can only be in, or NULL. */
const pl_ezpl_dialect *pl_ezpl_dialect_of(pl_span text);
pl_fit pl_ezpl_fit(const pl_ezpl_dialect *dialect, pl_span head, bool complete);
pl_resume pl_ezpl_resumes(const void *context, pl_span head, bool complete);

/* parser.c */

void *pl_ezpl_open(void *context);
bool pl_ezpl_parse(void *context, pl_input *in);
const char *pl_ezpl_unfinished(const void *context, pl_pos *start);
void pl_ezpl_close(void *context);
/* Runs the commands of a stored form, up to its end. They all count as standing at `pos`. */
void pl_ezpl_run_form(pl_ezpl_parser *parser, pl_span text, pl_pos pos);
int32_t pl_ezpl_get(const pl_ezpl_parser *parser, pl_ezpl_setting setting);
/* Does nothing while a form is recorded. */
void pl_ezpl_set(pl_ezpl_parser *parser, pl_ezpl_setting setting, int32_t value);
bool pl_ezpl_has(const pl_env *env, const char *firmware_key);
/* The command as the job spells it, while no parameter has been taken. */
pl_span pl_ezpl_sent_name(const pl_args *args);

/* block.c */

/* Has the next bytes read as data for `done`, or skipped if the command has failed. */
void pl_ezpl_expect(pl_ezpl_parser *parser, const pl_args *args, pl_ezpl_framing framing,
                    size_t count, pl_ezpl_block_done done);
/* The same for a count that is the next parameter. False if it is unusable or over the limit. */
bool pl_ezpl_take_count(pl_ezpl_parser *parser, pl_args *args, const char *name, size_t *count);
bool pl_ezpl_block_read(pl_ezpl_parser *parser, pl_input *in);
/* Reports `rest`, which stands between counted data and the line end, and skips to a command. */
void pl_ezpl_skip_leftover(pl_ezpl_parser *parser, pl_span rest);
void pl_ezpl_block_close(pl_ezpl_parser *parser);

/* label.c */

/* The format being built, which is made if there is none. */
pl_ezpl_format *pl_ezpl_current(pl_ezpl_parser *parser);
void pl_ezpl_begin_label(pl_ezpl_parser *parser, pl_pos pos);
void pl_ezpl_drop_label(pl_ezpl_parser *parser);
/* Reports and drops a label that is open when a command begins something else. */
void pl_ezpl_abandon_label(pl_ezpl_parser *parser, const pl_args *args);
/* Makes the finished format the one that ~P prints, and prints `pages` of it, which may be 0. */
void pl_ezpl_finish_format(pl_ezpl_parser *parser, uint64_t pages, pl_pos pos);
/* Reads x and y, and gives a field there in the draw mode. */
pl_field pl_ezpl_place(pl_ezpl_parser *parser, pl_field_kind kind, pl_args *args);
/* A number of quarter turns. With `letters`, it may be followed by some. */
int32_t pl_ezpl_take_rotation(pl_args *args, int32_t most, pl_span *letters);
pl_ezpl_clock pl_ezpl_clock_now(const pl_ezpl_parser *parser);
void pl_ezpl_add(pl_ezpl_parser *parser, pl_ezpl_field *field);

/* batch.c */

/* Queues the format with the connection's settings. `pages` may be PL_ENDLESS. */
void pl_ezpl_print(pl_ezpl_parser *parser, pl_ezpl_format *format, uint64_t pages, pl_pos pos);

/* setup.c */

void pl_ezpl_set_length(void *context, const pl_command *command, pl_args *args);
/* For rows whose `value` is the setting, and whose one parameter is in the row's range. */
void pl_ezpl_set_number(void *context, const pl_command *command, pl_args *args);
void pl_ezpl_set_millimetres(void *context, const pl_command *command, pl_args *args);
/* The same where a value out of range has no nearest one. */
void pl_ezpl_set_choice(void *context, const pl_command *command, pl_args *args);
/* Warns and returns false if a job switches on what the model lacks. */
bool pl_ezpl_fitted(pl_args *args, const pl_model *model, bool fitted, const char *part);

/* forms.c */

/* Keeps the bytes that the last step took, if they belong to the form. */
void pl_ezpl_record(pl_ezpl_parser *parser, pl_span bytes);
void pl_ezpl_run_automatic_form(void *context, const pl_command *command, pl_args *args);
void pl_ezpl_take_value(pl_ezpl_parser *parser, const pl_line *line);
void pl_ezpl_finish_recall(pl_ezpl_parser *parser);
/* Says why a recalled form has not printed, once it is replaced or its connection ends. */
void pl_ezpl_report_unprinted(pl_ezpl_parser *parser, bool replaced);
void pl_ezpl_boot(void *context, pl_buf *job);

/* graphics.c, matrix.c and linear.c */

void pl_ezpl_finish_rows(pl_ezpl_parser *parser);
void pl_ezpl_draw_table(void *context, const pl_command *command, pl_args *args);
void pl_ezpl_draw_pdf417(void *context, const pl_command *command, pl_args *args);
void pl_ezpl_add_barcode(pl_ezpl_firmware *firmware, const pl_ezpl_field *field,
                         const pl_barcode *barcode, pl_label *label);
/* Reads the last parameter, a length, and has that many bytes become the field's data. */
void pl_ezpl_expect_symbol(pl_ezpl_parser *parser, pl_args *args, const pl_ezpl_field *field);
/* Whether the line after the block's linear barcode is its data. */
bool pl_ezpl_is_barcode_data(const pl_ezpl_parser *parser, pl_span line);
/* A pl_ezpl_block_done that adds the block's field with this data. */
void pl_ezpl_add_symbol(pl_ezpl_parser *parser, pl_span data);

/* The `value` of a row of H, and of P. */
enum { PL_EZPL_COLUMNS_FIRST, PL_EZPL_ROWS_FIRST };
enum { PL_EZPL_ROW_IN_DOTS, PL_EZPL_ROW_IN_MODULES };

/* memory.c */

typedef struct pl_ezpl_kind_info {
    const char *title; /* in messages */
    const char *heading;
    const char *extension; /* in ~MDIR */
    const char *type;      /* in the store; a form's is the dialect's */
    char letter;           /* in ~MDEL */
} pl_ezpl_kind_info;

const pl_ezpl_kind_info *pl_ezpl_kind_describe(pl_ezpl_kind kind);
const char *pl_ezpl_kind_type(const pl_ezpl_firmware *firmware, pl_ezpl_kind kind);
pl_area pl_ezpl_area(const pl_ezpl_parser *parser);
const pl_object *pl_ezpl_find(const pl_ezpl_firmware *firmware, pl_ezpl_kind kind, pl_span name);
/* The same, but a missing object is an error, of which `outcome` says what comes. */
const pl_object *pl_ezpl_need(pl_ezpl_firmware *firmware, pl_ezpl_kind kind, pl_span name,
                              pl_pos pos, const char *outcome);
/* Stores or replaces an object, or reports why not. */
bool pl_ezpl_put(pl_ezpl_firmware *firmware, pl_area area, pl_ezpl_kind kind, pl_span name,
                 pl_span data, pl_pos pos);
/* Reports a card that is missing. */
bool pl_ezpl_card_present(pl_ezpl_parser *parser, pl_pos pos);
/* Stores a download and beeps, or reports why not. */
void pl_ezpl_store(pl_ezpl_parser *parser, pl_area area, pl_ezpl_kind kind, pl_span name,
                   pl_span data, pl_pos pos);
/* The character set of Asian font `number`, from 1; NULL if the printer does not hold it. */
const char *pl_ezpl_asian_font(const pl_ezpl_firmware *firmware, int32_t number);

/* Takes the rest of the line as the name of a new object. */
pl_span pl_ezpl_take_name(pl_args *args);

/* variables.c: a row's `value` says whether it hides the value rather than the prompt. */

void pl_ezpl_hide_variable(void *context, const pl_command *command, pl_args *args);

/* status.c */

/* A command has failed: keeps the code for ~S,CHECK, and sends it if active response is on. */
void pl_ezpl_raise(pl_ezpl_firmware *firmware, pl_ezpl_status error, pl_pos pos);
void pl_ezpl_answer_status(void *context, const pl_command *command, pl_args *args);
void pl_ezpl_notice(void *context, const pl_notice *notice);
void pl_ezpl_beep(pl_ezpl_firmware *firmware, pl_pos pos);

/* control.c */

/* Queues a movement of the paper. */
void pl_ezpl_move(pl_env *env, const pl_ezpl_settings *settings, pl_work_type type, int32_t dots,
                  pl_pos pos);
void pl_ezpl_form_feed(pl_env *env, const pl_ezpl_settings *settings, pl_pos pos);

/* reports.c */

void pl_ezpl_print_page(pl_env *env, const pl_ezpl_settings *settings, pl_span lines, pl_pos pos);

/* dump.c */

bool pl_ezpl_dump(pl_ezpl_parser *parser, pl_input *in);
bool pl_ezpl_button(void *context, pl_button button);

#endif
