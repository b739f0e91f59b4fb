/* Characters that Platen finds in a fallback font, and that a printer's own font would lack. */
#include "render/paper/inspection.h"

#include "base/charset.h"

#include <inttypes.h>

static bool is_cjk(uint32_t character) {
    return (character >= 0x3040 && character <= 0x9FFF) ||
           (character >= 0xAC00 && character <= 0xD7A3);
}

static bool is_emoji(uint32_t character) {
    return character >= 0x1F000 && character <= 0x1FAFF;
}

/* A cell font may be the Latin half of a Chinese one. */
static bool may_have_cjk(const pl_font *font) {
    return font->face == PL_FACE_CJK || font->face == PL_FACE_FIXED || font->double_byte;
}

/* 0 if there is none. The renderer knows what a downloaded font lacks. */
static uint32_t first_stranger(const pl_text *text) {
    const pl_font *font = &text->style.font;
    if (font->file != NULL || font->stand_in || pl_is_ascii(text->utf8)) {
        return 0;
    }
    for (pl_span rest = text->utf8; rest.len > 0;) {
        const uint32_t character = pl_utf8_next(&rest);
        if (is_emoji(character) || (is_cjk(character) && !may_have_cjk(font))) {
            return character;
        }
    }
    return 0;
}

void pl_check_glyphs(const pl_inspection *inspection) {
    size_t findings = 0;
    for (size_t i = 0; i < inspection->count && findings < PL_MOST_FINDINGS; i++) {
        const pl_field *field = inspection->imprints[i].field;
        const uint32_t stranger = field->kind == PL_FIELD_TEXT ? first_stranger(&field->text) : 0;
        if (stranger != 0) {
            findings++;
            pl_report(inspection->sink, PL_WARNING, PL_CODE_MISSING_GLYPH, field->pos,
                      "the %s has U+%04" PRIX32 ", which Platen takes from another font; %s",
                      pl_field_describe(field).text, stranger,
                      is_emoji(stranger) ? "a printer's resident fonts have no emoji"
                                         : "a printer needs an Asian or a downloaded font for it");
        }
    }
}
