/* The digits and the four signs of cheque printing, after the shapes of E-13B. No free font that
 * Debian ships has them. A to D stand for the signs, as do their Unicode characters. */
#ifndef PL_RENDER_TEXT_MICR_H
#define PL_RENDER_TEXT_MICR_H

#include "render/text/glyph.h"

/* Fills a cell of `width` by `height`. False for any other character. */
bool pl_micr_glyph(uint32_t character, pl_size cell, pl_glyph *glyph);

#endif
