/* Glyphs drawn with a pen, along the lines of a Hershey font. They cover ASCII. */
#ifndef PL_RENDER_TEXT_STROKE_H
#define PL_RENDER_TEXT_STROKE_H

#include "render/text/fonts.h"
#include "render/text/glyph.h"

pl_proportions pl_stroke_proportions(struct hershey_font *font);
/* False if the font lacks the character. */
bool pl_stroke_glyph(const pl_typeface *typeface, const pl_glyph_request *request, pl_glyph *glyph);

#endif
