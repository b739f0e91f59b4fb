/* Bitmap soft fonts in the format of PCL 4: a header, then a code and a definition for each
 * character, all as escape sequences. A font keeps a copy of what it needs. */
#ifndef PL_RENDER_TEXT_PCL_H
#define PL_RENDER_TEXT_PCL_H

#include "base/buf.h"
#include "render/text/glyph.h"

typedef struct pl_pcl_font pl_pcl_font;

/* NULL if it is damaged, with the cause in `why`. */
pl_pcl_font *pl_pcl_font_read(pl_span file, pl_buf *why);
void pl_pcl_font_free(pl_pcl_font *font);

/* The pitch by the height of a line, and the rows above the baseline. */
pl_size pl_pcl_font_cell(const pl_pcl_font *font);
int32_t pl_pcl_font_baseline(const pl_pcl_font *font);
/* False if the font does not define the code. */
bool pl_pcl_glyph(const pl_pcl_font *font, uint32_t code, bool advance_only, pl_glyph *glyph);

#endif
