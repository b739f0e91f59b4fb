/* One connection's way through CPL. The parser owns everything in it but the firmware, and the
 * connection's input, which it has for the length of a step. */
#ifndef PL_LANG_CPL_PARSER_H
#define PL_LANG_CPL_PARSER_H

#include "lang/cpl/firmware.h"
#include "lang/cpl/objects.h"
#include "lang/language.h"
#include "render/image.h"

enum {
    CPL_MENU_ITEMS_MAX = 10,
    /* So much stored text counts as a line towards script-steps, even if it is only copied. */
    CPL_BYTES_PER_STEP = 128,
};

/* What the next bytes are. */
typedef enum cpl_state {
    CPL_COMMANDS,
    CPL_DATA,      /* of the statement in hand */
    CPL_FILE,      /* a graphic */
    CPL_RASTER,    /* of the graphics and LOGO modes */
    CPL_STORING,   /* the lines of a format to store */
    CPL_DEFERRING, /* the rest of a format whose variables are prompted for after its END */
    CPL_ANSWER,    /* to a prompt; always from the connection */
    CPL_DEBRIS,    /* of binary data that could not be read, up to the next header */
} cpl_state;

typedef enum cpl_header {
    CPL_PLAIN,
    CPL_BACKGROUND,
    CPL_CLEAR_BACKGROUND,
    CPL_REUSE,
    CPL_AUTOMATIC,
} cpl_header;

/* From a header to its END. `batch` is NULL between formats. */
typedef struct cpl_format {
    cpl_batch *batch;
    cpl_header header;
    pl_pos pos;
    int32_t dot_time;
    int64_t rows;
    size_t inherited_fields;
    bool refused; /* it is read to its end, and prints nothing */
    bool halt, index, no_index, has_pitch, has_duplicates, restarts;
} cpl_format;

/* A stored format, a menu, or one of its actions, while it runs. */
typedef struct cpl_frame {
    struct cpl_frame *caller;
    char name[64]; /* for messages; empty for a deferred format, which keeps its own places */
    uint32_t line;
    bool began_in_format;
    pl_input script;
    pl_blob *menu;
    pl_span to_run;
    bool waiting;
    pl_span items[CPL_MENU_ITEMS_MAX]; /* the menu from each MENU ITEM on */
    int32_t item_count, item;
} cpl_frame;

/* Binary or multi-line data on its way in. */
typedef struct cpl_block {
    cpl_framing framing;
    pl_pos pos;
    bool begun;
    bool opened;                  /* its first delimiter has come */
    size_t searched;              /* bytes of the input */
    pl_pos first_line, next_line; /* of lines that are put aside */
    pl_scan scan;
    bool unwanted;  /* it is read only to get past it */
    pl_field field; /* where a graphic goes */
    pl_size size;   /* of a raster, in bytes and rows */
    cpl_target target;
    pl_buf bytes;
} cpl_block;

/* A stored format whose fields are being filled. */
typedef struct cpl_recall {
    pl_blob *format;
    pl_span rest;
    uint8_t delimiter;
    bool before_divider; /* of an enhanced format */
    pl_buf script, answer;
    cpl_target target;
} cpl_recall;

typedef struct cpl_parser cpl_parser;
/* Takes the line that answers a prompt. */
typedef void (*cpl_answer_handler)(cpl_parser *parser, const pl_line *line);

struct cpl_parser {
    cpl_firmware *firmware;
    pl_env *env;
    pl_env checks; /* the same with `sink`, for the functions that only report */
    pl_sink sink;  /* places diagnostics of stored text, and passes errors on to the host */
    pl_input *link;
    pl_span untraced;
    bool trace_opened;
    cpl_state state;

    cpl_config config;
    bool own[CPL_SLOT_COUNT]; /* this connection has set it */
    bool has_pitch, coarse;
    int32_t terminal;
    bool prompts_off;

    cpl_format format;
    cpl_sheet *buffer;
    pl_pos unprinted; /* of a format that has only filled the buffer */
    bool unprinted_graphic;
    cpl_plot plot;
    cpl_statement statement;
    cpl_statement
        previous; /* with its variables filled in; its row is NULL unless it made a field */
    pl_buf expanded_line, expanded_data;
    pl_buf error_page;

    cpl_block block;
    cpl_recall recall;
    bool defining_menu;
    cpl_target menu_target;
    int32_t menu_items;
    pl_buf menu_text;
    cpl_answer_handler on_answer;
    cpl_variable asked;

    cpl_frame *frame;
    int64_t depth, script_steps;
    pl_pos origin; /* the place in the job that has set the frames going */
};

/* parser.c */
void *pl_cpl_open(void *self);
bool pl_cpl_step(void *self, pl_input *link);
void pl_cpl_close(void *self);
/* The place in the job of a line that may be in stored text. */
pl_pos pl_cpl_place(const cpl_parser *parser, pl_pos pos);
/* Drops the format and whatever else is half read, and reports that unless `cause` is NULL. */
void pl_cpl_abandon(cpl_parser *parser, const char *cause);
/* The next line without taking it, or false. */
bool pl_cpl_peek_line(pl_input *in, pl_line *line);
/* Takes the line that was peeked at. */
void pl_cpl_take_line(pl_input *in, const pl_line *line);

/* Runs a line that is known to be a query, and leaves the statement in hand alone. */
void pl_cpl_run_query(cpl_parser *parser, const pl_line *line);

/* statement.c */
/* Runs the statement in hand, or sets the state that gets it what it lacks. */
void pl_cpl_run_statement(cpl_parser *parser);
void pl_cpl_prompt(cpl_parser *parser, pl_span prompt, cpl_answer_handler on_answer);
/* Sends text to the operator's terminal. */
void pl_cpl_display(cpl_parser *parser, pl_span text);

/* frames.c */
/* Both return NULL past the limit, when all frames have been dropped. */
cpl_frame *pl_cpl_push(cpl_parser *parser, const char *kind, pl_span name);
cpl_frame *pl_cpl_push_script(cpl_parser *parser, const char *kind, pl_span name, pl_span text);
void pl_cpl_pop(cpl_parser *parser);
void pl_cpl_drop_frames(cpl_parser *parser);
/* Counts a step of stored text. False past the limit, when all frames have been dropped. */
bool pl_cpl_count_step(cpl_parser *parser);

/* report.c */
void pl_cpl_pass_on(void *self, const pl_event *event);
/* Prints the errors that REPORT_LEVEL and REPORT_TYPE want on a label. */
void pl_cpl_print_errors(cpl_parser *parser);

/* recognise.c */
pl_fit pl_cpl_fit(pl_span head, bool complete);
const char *pl_cpl_unfinished(const void *self, pl_pos *start);
pl_resume pl_cpl_resumes(const void *self, pl_span head, bool complete);
/* What is half read, not counting frames; or NULL. */
const char *pl_cpl_half_read(const cpl_parser *parser, pl_pos *start);

/* format.c */
void pl_cpl_begin_format(cpl_parser *parser, cpl_header header, pl_pos pos);
/* Reads x, the dot time, the rows and the quantity of the format that has just begun. */
void pl_cpl_read_header(cpl_parser *parser, pl_args *args);
void pl_cpl_set_dot_time(cpl_parser *parser, int32_t dot_time);
/* Brings the pen up to date with the settings and the sheet. */
void pl_cpl_dip_pen(cpl_parser *parser);
/* Puts the format into the image buffer and, if `print`, prints it. */
void pl_cpl_end_format(cpl_parser *parser, bool print);
void pl_cpl_drop_format(cpl_parser *parser);
void pl_cpl_report_unprinted(cpl_parser *parser, bool may_follow);
/* The handler of a command that is known only by its name. */
void pl_cpl_run_undescribed(void *self, const pl_command *command, pl_args *args);

/* print.c */
void pl_cpl_print_format(cpl_parser *parser);
/* The dots in a row of the image buffer. */
int32_t pl_cpl_row_dots(const cpl_parser *parser, const cpl_sheet *sheet);
/* The width of the printer's own pages. */
int32_t pl_cpl_page_width(const cpl_parser *parser);

/* variable_commands.c and setting_commands.c */
void pl_cpl_run_adjust(void *self, const pl_command *command, pl_args *args);
void pl_cpl_run_recall_variable(void *self, const pl_command *command, pl_args *args);
/* Checks an answer against a variable's range. If it is refused, prompts again. */
bool pl_cpl_take_answer(cpl_parser *parser, cpl_variable *variable, const pl_line *line);
void pl_cpl_run_variable(void *self, const pl_command *command, pl_args *args);
/* Changes a setting as VARIABLE would. */
void pl_cpl_change_setting(cpl_parser *parser, const char *name, const char *text);
/* Whether the pitch that is next is the coarse one. Fails if the head has no such pitch. */
bool pl_cpl_read_pitch(const cpl_parser *parser, pl_args *args);
/* Whether CPL_COMMAND_MASK locks the command out, which is then reported. */
bool pl_cpl_masked(const cpl_parser *parser, const pl_args *args, uint32_t mask);

/* Each takes the next piece in its state, or returns false for more bytes. */
bool pl_cpl_step_data(cpl_parser *parser, pl_input *in);
bool pl_cpl_step_file(cpl_parser *parser, pl_input *in);
bool pl_cpl_step_raster(cpl_parser *parser, pl_input *in);
bool pl_cpl_step_menu(cpl_parser *parser);
void pl_cpl_begin_block(cpl_parser *parser, cpl_state state, pl_pos pos);
/* Whether the bytes begin the graphics or LOGO mode. */
pl_fit pl_cpl_raster_fit(pl_span head, bool complete);
void pl_cpl_begin_raster(cpl_parser *parser, pl_input *in);

/* stored.c */
/* Takes the line that was peeked at into a format that is being stored or deferred. */
void pl_cpl_capture(cpl_parser *parser, pl_input *in, const pl_line *line);

/* menu.c */
void pl_cpl_run_recall_menu(void *self, const pl_command *command, pl_args *args);
/* Takes a line between MENU START and MENU END. False if it is to be run instead. */
bool pl_cpl_add_to_menu(cpl_parser *parser, const pl_command *row, const pl_line *line,
                        size_t name_len);

/* trace.c */
/* Copies what has been read from the connection into an open input trace. */
void pl_cpl_trace_input(cpl_parser *parser);

#endif
