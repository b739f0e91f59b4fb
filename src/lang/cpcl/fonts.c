#include "lang/cpcl/parser.h"

#include <stdlib.h>
#include <string.h>

enum { LARGEST_CELL = 2000, LARGEST_SIZE = 999, SUBSTITUTE_HEIGHT = 24, FIRST_WIDE = 0x1100 };

static const struct {
    const char *name;
    pl_font font;
} FACES[] = {
    {"fixed", {.face = PL_FACE_FIXED, .sizing = PL_SIZE_CELL, .asian = true}},
    {"fixed-latin", {.face = PL_FACE_FIXED, .sizing = PL_SIZE_CELL}},
    {"cjk", {.face = PL_FACE_CJK, .sizing = PL_SIZE_CELL}},
    {"ocr-a", {.face = PL_FACE_OCR_A, .sizing = PL_SIZE_CELL}},
    {"micr", {.face = PL_FACE_MICR, .sizing = PL_SIZE_CELL}},
    {"script", {.face = PL_FACE_SCRIPT, .sizing = PL_SIZE_LINE}},
    {"sans", {.face = PL_FACE_SANS, .sizing = PL_SIZE_LINE}},
    {"sans-bold", {.face = PL_FACE_SANS, .sizing = PL_SIZE_LINE, .bold = true}},
    {"serif", {.face = PL_FACE_SERIF, .sizing = PL_SIZE_LINE}},
    {"serif-bold", {.face = PL_FACE_SERIF, .sizing = PL_SIZE_LINE, .bold = true}},
};

static bool parse_dots(pl_span text, int32_t *dots) {
    int64_t value = 0;
    if (!pl_span_int(text, &value) || value < 1 || value > LARGEST_CELL) {
        return false;
    }
    *dots = (int32_t)value;
    return true;
}

static bool parse_pair(pl_span text, int32_t *w, int32_t *h) {
    const pl_span first = pl_span_cut(&text, 'x');
    return parse_dots(first, w) && parse_dots(text, h);
}

/* WxH[/WIDE][*MXxMY] */
static bool parse_size(pl_span text, pl_cpcl_font_size *size) {
    pl_span wide = pl_span_cut(&text, '*');
    const pl_span cell = pl_span_cut(&wide, '/');
    return parse_pair(cell, &size->font.width, &size->font.height) &&
           (wide.len == 0 || parse_dots(wide, &size->font.wide_width)) &&
           (text.len == 0 || parse_pair(text, &size->magnify.w, &size->magnify.h));
}

static bool parse_font(pl_span rest, pl_cpcl_font *font) {
    const pl_font *face = NULL;
    for (pl_span word = pl_span_word(&rest); word.len > 0; word = pl_span_word(&rest)) {
        size_t i = 0;
        while (i < PL_COUNT(FACES) && !pl_span_is(word, FACES[i].name)) {
            i++;
        }
        face = i < PL_COUNT(FACES) ? &FACES[i].font : face;
        if (face == NULL || font->size_count == PL_CPCL_FONT_SIZES) {
            return false;
        }
        pl_cpcl_font_size *size = &font->sizes[font->size_count];
        *size = (pl_cpcl_font_size){*face, {1, 1}};
        if (i == PL_COUNT(FACES) && !parse_size(word, size)) {
            return false;
        }
        font->size_count += i == PL_COUNT(FACES);
    }
    return face != NULL;
}

static bool parse_magnifications(pl_span rest, pl_cpcl_fonts *fonts) {
    for (pl_span word = pl_span_word(&rest); word.len > 0; word = pl_span_word(&rest)) {
        pl_size *magnify = &fonts->magnify[fonts->magnify_count];
        if (fonts->magnify_count == PL_CPCL_FONT_SIZES ||
            !parse_pair(word, &magnify->w, &magnify->h)) {
            return false;
        }
        fonts->magnify_count++;
    }
    return true;
}

static bool add_font(pl_cpcl_fonts *fonts, const char *name, pl_span description) {
    pl_cpcl_font font = {.name = name};
    if (!parse_font(description, &font)) {
        return false;
    }
    fonts->items = pl_grow(fonts->items, &fonts->capacity, fonts->count + 1, sizeof font);
    fonts->items[fonts->count++] = font;
    return true;
}

void pl_cpcl_fonts_init(pl_cpcl_fonts *fonts, const pl_env *env) {
    static const char prefix[] = "font_";
    *fonts = (pl_cpcl_fonts){0};
    for (size_t i = 0; i < env->model->firmware.count; i++) {
        const pl_prop *prop = &env->model->firmware.items[i];
        const pl_span value = pl_span_of(prop->value);
        bool good = true;
        if (strcmp(prop->key, "size_magnifications") == 0) {
            good = parse_magnifications(value, fonts);
        } else if (pl_span_starts(pl_span_of(prop->key), prefix)) {
            good = add_font(fonts, prop->key + strlen(prefix), value);
        }
        if (!good) {
            pl_report(env->sink, PL_ERROR, PL_CODE_BAD_PARAMETER, (pl_pos){0},
                      "the profile of %s has a %s that cannot be read: '%s'", env->model->name,
                      pl_span_show(pl_span_of(prop->key)).text, pl_span_show(value).text);
        }
    }
}

void pl_cpcl_fonts_close(pl_cpcl_fonts *fonts) {
    free(fonts->items);
}

static const pl_cpcl_font *find_resident(const pl_cpcl_fonts *fonts, pl_span name) {
    while (name.len > 1 && name.data[0] == '0' && pl_span_is_digits(name)) {
        name = pl_span_skip(name, 1);
    }
    for (size_t i = 0; i < fonts->count; i++) {
        if (pl_span_is_nocase(name, fonts->items[i].name)) {
            return &fonts->items[i];
        }
    }
    return pl_span_is_digits(name) ? find_resident(fonts, PL_SPAN("other")) : NULL;
}

/* A stored TrueType font, or else the nearest face. */
static pl_font find_stored(pl_cpcl_parser *parser, pl_span name, const pl_pos *pos) {
    pl_env *env = parser->env;
    const pl_object *file = pl_cpcl_file_find(env, name);
    pl_buf why = {0};
    const bool usable = file != NULL && pl_font_file_check(env->renderer, PL_FACE_TRUETYPE,
                                                           pl_blob_span(file->data), &why);
    pl_buf_close(&why);
    if (usable) {
        return (pl_font){.face = PL_FACE_TRUETYPE, .file = file->data};
    }
    if (pos != NULL && file != NULL) {
        pl_report(env->sink, PL_WARNING, PL_CODE_APPROXIMATED, *pos,
                  "the font %s is stored, but Platen reads only TrueType files; a sans face stands "
                  "in",
                  pl_span_show(name).text);
    } else if (pos != NULL) {
        pl_report(env->sink, PL_ERROR, PL_CODE_MISSING_OBJECT, *pos,
                  "%s has no font %s, so a sans face stands in; use a resident font, or upload "
                  "the file first",
                  env->model->name, pl_span_show(name).text);
    }
    return (pl_font){.face = PL_FACE_SANS, .stand_in = true};
}

static pl_text_style plain_style(const pl_cpcl_parser *parser, pl_font font) {
    const int32_t bold = pl_cpcl_get(parser, PL_CPCL_BOLD);
    /* An overstrike widens the advance by all its dots, so half of them are taken back. */
    const bool tight = bold > 0 && pl_cpcl_profile_flag(parser->env, "tight_bold");
    return (pl_text_style){.font = font,
                           .spacing =
                               pl_cpcl_get(parser, PL_CPCL_SPACING) - (tight ? (bold + 1) / 2 : 0),
                           .overstrike = bold,
                           .underline = pl_cpcl_get(parser, PL_CPCL_UNDERLINE) != 0};
}

static pl_cpcl_font_size resident_size(pl_cpcl_parser *parser, const pl_cpcl_font *font,
                                       int32_t size, const pl_pos *pos) {
    const pl_cpcl_fonts *fonts = &parser->firmware->fonts;
    const bool magnified = font->size_count == 1 && fonts->magnify_count > 0;
    const int32_t count = magnified ? fonts->magnify_count : font->size_count;
    if (size >= count && pos != NULL) {
        pl_report(parser->env->sink, PL_WARNING, PL_CODE_BAD_PARAMETER, *pos,
                  "the sizes of this font are 0 to %d, not %d; using 0", count - 1, size);
    }
    size = size < count ? size : 0;
    pl_cpcl_font_size chosen = font->sizes[magnified ? 0 : size];
    if (magnified && !pl_cpcl_profile_flag(parser->env, "ignores_font_size")) {
        chosen.magnify = fonts->magnify[size];
    }
    return chosen;
}

pl_text_style pl_cpcl_font_style(pl_cpcl_parser *parser, pl_span name, int32_t size,
                                 const pl_pos *pos) {
    const pl_cpcl_font *font = find_resident(&parser->firmware->fonts, name);
    pl_cpcl_font_size chosen = {.magnify = {1, 1}};
    if (font != NULL && font->size_count > 0) {
        chosen = resident_size(parser, font, size, pos);
    } else {
        chosen.font = font != NULL ? font->sizes[0].font : find_stored(parser, name, pos);
        chosen.font.sizing = PL_SIZE_LINE;
        chosen.font.height = SUBSTITUTE_HEIGHT;
    }
    /* SETMAG takes the place of the size's own magnification. */
    const int32_t magnify_x = pl_cpcl_get(parser, PL_CPCL_MAGNIFY_X);
    const int32_t magnify_y = pl_cpcl_get(parser, PL_CPCL_MAGNIFY_Y);
    pl_text_style style = plain_style(parser, chosen.font);
    style.magnify_x = magnify_x > 0 ? magnify_x : chosen.magnify.w;
    style.magnify_y = magnify_y > 0 ? magnify_y : chosen.magnify.h;
    return style;
}

pl_text_style pl_cpcl_scalable_style(pl_cpcl_parser *parser, pl_span name, pl_size em, pl_pos pos) {
    const pl_cpcl_font *resident = find_resident(&parser->firmware->fonts, name);
    const pl_font face =
        resident != NULL ? resident->sizes[0].font : find_stored(parser, name, &pos);
    return plain_style(parser, (pl_font){.face = face.face,
                                         .bold = face.bold,
                                         .asian = face.asian,
                                         .stand_in = face.stand_in,
                                         .file = face.file,
                                         .sizing = PL_SIZE_EM,
                                         .width = em.w,
                                         .height = em.h});
}

pl_text_style pl_cpcl_read_font(pl_cpcl_parser *parser, pl_args *args) {
    const pl_span name = pl_args_word(args, "font");
    const pl_pos pos = pl_args_pos(args, name);
    const int32_t size = pl_args_clamped(args, "size", 0, LARGEST_SIZE);
    return pl_cpcl_font_style(parser, name, size, args->failed ? NULL : &pos);
}

void pl_cpcl_read_font_setting(pl_cpcl_parser *parser, pl_args *args, const char *length_name,
                               pl_cpcl_setting font, pl_cpcl_setting length) {
    const pl_span name = pl_args_word(args, "font");
    const int32_t size = pl_args_clamped(args, "size", 0, LARGEST_SIZE);
    const int32_t dots = pl_cpcl_length(parser, args, length_name, 0, PL_CPCL_LONGEST_FEED);
    if (pl_args_end(args)) {
        const pl_pos pos = pl_args_pos(args, name);
        pl_cpcl_font_style(parser, name, size, &pos);
        pl_cpcl_set_font(parser, font, name, size);
        pl_cpcl_set(parser, length, dots);
    }
}

pl_text_style pl_cpcl_setting_style(pl_cpcl_parser *parser, pl_cpcl_setting font) {
    const pl_cpcl_value *value = &parser->now.of[font];
    return pl_cpcl_font_style(parser, pl_span_of(value->font), value->number, NULL);
}

void pl_cpcl_fit_cell(const pl_cpcl_parser *parser, pl_text *text) {
    if (pl_is_ascii(text->utf8)) {
        return;
    }
    pl_font *font = &text->style.font;
    font->double_byte = font->sizing == PL_SIZE_CELL && pl_cpcl_is_double_byte(parser);
    /* A printer that is set to the Thai code page is taken to have its letters. */
    font->asian = font->asian || strcmp(pl_cpcl_charset(parser), "CP874") == 0;
    pl_span rest = text->utf8;
    while (font->wide_width > font->height && rest.len > 0) {
        if (pl_utf8_next(&rest) >= FIRST_WIDE) {
            font->height = font->wide_width;
        }
    }
}

void pl_cpcl_check_text_leaks(pl_cpcl_parser *parser, pl_pos pos) {
    if (pl_cpcl_get(parser, PL_CPCL_MAGNIFY_X) > 1 || pl_cpcl_get(parser, PL_CPCL_MAGNIFY_Y) > 1) {
        pl_cpcl_check_leak(parser, PL_CPCL_MAGNIFY_X, pos, "SETMAG", "SETMAG 0 0");
    }
    if (pl_cpcl_get(parser, PL_CPCL_BOLD) != 0) {
        pl_cpcl_check_leak(parser, PL_CPCL_BOLD, pos, "SETBOLD", "SETBOLD 0");
    }
    if (pl_cpcl_get(parser, PL_CPCL_SPACING) != 0) {
        pl_cpcl_check_leak(parser, PL_CPCL_SPACING, pos, "SETSP", "SETSP 0");
    }
    if (pl_cpcl_get(parser, PL_CPCL_UNDERLINE) != 0) {
        pl_cpcl_check_leak(parser, PL_CPCL_UNDERLINE, pos, "UNDERLINE ON", "UNDERLINE OFF");
    }
}
