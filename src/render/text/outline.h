/* Glyphs from FreeType: outlines, hinted for black and white, and the strikes of bitmap fonts. */
#ifndef PL_RENDER_TEXT_OUTLINE_H
#define PL_RENDER_TEXT_OUTLINE_H

#include "render/text/fonts.h"
#include "render/text/glyph.h"

/* Fills in the proportions and the style of a typeface whose `face` has just been opened. */
void pl_outline_describe(pl_typeface *typeface);
/* False if the font lacks the character. In a bitmap font, `em_y` names the strike. */
bool pl_outline_glyph(pl_typeface *typeface, const pl_glyph_request *request, pl_glyph *glyph);

#endif
