/* What the commands that add fields to a label work with. They need no parser, so that a batch can
 * run them again with other data. A plot owns its scratch memory and borrows the rest. */
#ifndef PL_LANG_CPL_PLOT_H
#define PL_LANG_CPL_PLOT_H

#include "lang/cpl/commands.h"
#include "lang/qr_data.h"

enum { CPL_COORDINATE_MAX = 65535, CPL_NAME_MAX = 8 };

/* The fonts that leave the factory as stored objects. */
typedef enum cpl_font {
    CPL_FONT_STRING,
    CPL_FONT_TEXT = CPL_FONT_STRING + 7,
    CPL_FONT_ULTRA_A = CPL_FONT_TEXT + 7,
    CPL_FONT_ULTRA_B,
    CPL_FONT_DOUBLE_16,
    CPL_FONT_DOUBLE_24,
    CPL_FONT_COUNT
} cpl_font;

/* A barcode's readable line, as BARCODE_FONT sets it. */
typedef struct cpl_subtext {
    bool chosen;
    pl_text_style style;
    int32_t right, down;
} cpl_subtext;

/* All that a field takes from the settings and from the lines before it. */
typedef struct cpl_pen {
    int32_t x_offset;
    int32_t pitch; /* dots to the inch */
    pl_align justify;
    cpl_subtext subtext;
    const char *charset;
    uint8_t delimiter; /* of variables, or 0 */
    bool time_read;
    pl_time time;
    uint32_t erased_fonts; /* a bit for each cpl_font */
    bool adjust_double;
    bool justify_recalled;
    bool double_buffered;
} cpl_pen;

typedef enum cpl_framing_type {
    CPL_NO_DATA,
    CPL_DATA_LINE,
    CPL_DATA_COUNTED,
    CPL_DATA_DELIMITED,
} cpl_framing_type;

/* Where the data that follows a barcode's line ends. */
typedef struct cpl_framing {
    cpl_framing_type type;
    int64_t count;
    bool padded; /* the printer makes up for data that is short of its count */
    uint8_t delimiter;
} cpl_framing;

typedef struct cpl_plot {
    pl_env *env;
    pl_env *checks; /* for the functions of lang/env.h that only report */
    pl_label *label;
    cpl_pen pen;
    pl_pos pos;
    pl_rotation rotation; /* of the barcode in hand */
    bool has_data;
    pl_span data;
    cpl_framing wanted; /* set by a command that is to be run again with its data */
    pl_buf text, readable;
    uint16_t *tokens;
    size_t token_capacity;
    pl_qr_data qr;
} cpl_plot;

void pl_cpl_plot_close(cpl_plot *plot);
/* Adds a field at the place of the line in hand, moved by the header's x. */
void pl_cpl_add(cpl_plot *plot, pl_field field);
/* Sets the rotation, and the corner by which text and 2D codes are anchored under it. */
void pl_cpl_turn(pl_field *field, pl_rotation rotation);

/* Takes a word that may have a bracket right behind it. */
pl_span pl_cpl_token(pl_args *args, const char *name);
/* Takes a list in brackets, if one is next, and gives a cursor over it and its length. */
size_t pl_cpl_brackets(pl_args *args, pl_args *list);
/* Passes a list's failure on to the line's cursor. */
void pl_cpl_brackets_end(pl_args *args, pl_args *list);
int32_t pl_cpl_coordinate(pl_args *args, const char *name);
pl_rotation pl_cpl_degrees(pl_args *args);
/* The name of a stored object, cut to the length that the printer keeps. */
pl_span pl_cpl_name(pl_args *args);
/* Takes a string in double quotes and appends it without its escapes. */
void pl_cpl_quoted(pl_args *args, const char *name, pl_buf *out);

/* The iconv name of a CODE_PAGE number. */
const char *pl_cpl_charset(int32_t code_page);
const char *pl_cpl_font_name(cpl_font font);
/* The cell font of that height, which must be one of the seven. */
pl_text_style pl_cpl_cell_style(int32_t height);

#endif
