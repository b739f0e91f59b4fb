/* The fonts of a CPCL printer: the resident ones, which its profile lists, and stored files. */
#ifndef PL_LANG_CPCL_FONTS_H
#define PL_LANG_CPCL_FONTS_H

#include "lang/cpcl/settings.h"

enum { PL_CPCL_FONT_SIZES = 8 };

typedef struct pl_cpcl_font_size {
    pl_font font;
    pl_size magnify;
} pl_cpcl_font_size;

typedef struct pl_cpcl_font {
    const char *name; /* the profile's */
    pl_cpcl_font_size sizes[PL_CPCL_FONT_SIZES];
    int32_t size_count; /* 0 for a scalable font, whose face is that of the first size */
} pl_cpcl_font;

/* Owns its array. */
typedef struct pl_cpcl_fonts {
    pl_cpcl_font *items;
    size_t count, capacity;
    pl_size magnify[PL_CPCL_FONT_SIZES]; /* by size, for fonts that have one size */
    int32_t magnify_count;
} pl_cpcl_fonts;

void pl_cpcl_fonts_init(pl_cpcl_fonts *fonts, const pl_env *env);
void pl_cpcl_fonts_close(pl_cpcl_fonts *fonts);

/* A font with the magnification, spacing, weight and underline in force. What is substituted is
 * reported at `pos`, unless that is NULL. A font file is the store's: use the style at once. */
pl_text_style pl_cpcl_font_style(pl_cpcl_parser *parser, pl_span name, int32_t size,
                                 const pl_pos *pos);
/* The same for a scalable font, with the em in dots. */
pl_text_style pl_cpcl_scalable_style(pl_cpcl_parser *parser, pl_span name, pl_size em, pl_pos pos);
/* Reads the parameters `font size`. */
pl_text_style pl_cpcl_read_font(pl_cpcl_parser *parser, pl_args *args);
/* Reads them into a setting. */
void pl_cpcl_read_font_setting(pl_cpcl_parser *parser, pl_args *args, const char *length_name,
                               pl_cpcl_setting font, pl_cpcl_setting length);
pl_text_style pl_cpcl_setting_style(pl_cpcl_parser *parser, pl_cpcl_setting font);
/* Gives the cell the size of the full-width characters of the text, if it has any. */
void pl_cpcl_fit_cell(const pl_cpcl_parser *parser, pl_text *text);
/* Warns of text settings that an earlier job left behind. */
void pl_cpcl_check_text_leaks(pl_cpcl_parser *parser, pl_pos pos);

#endif
