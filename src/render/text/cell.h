/* The bitmap faces that fill the cells of dot-matrix fonts. */
#ifndef PL_RENDER_TEXT_CELL_H
#define PL_RENDER_TEXT_CELL_H

#include "base/geometry.h"
#include "render/text/fonts.h"

typedef struct pl_cell_face {
    pl_font_id file;  /* PL_FONT_NONE if no bitmap face suits the cell */
    pl_font_id spare; /* for the characters that it lacks, if any */
    int32_t size;     /* the strike */
    int32_t baseline; /* before it is magnified */
    int32_t across, down;
    bool marked_zero; /* its zero has a slash or a dot */
} pl_cell_face;

pl_cell_face pl_cell_face_for(pl_size cell);
/* Whether a character takes two cells. */
bool pl_is_full_width(uint32_t character, bool double_byte);

#endif
