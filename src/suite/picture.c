#include "suite/picture.h"

#include "io/file.h"
#include "suite/changes.h"
#include "suite/difference.h"
#include "suite/dots.h"
#include "suite/notes.h"
#include "suite/path.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct pair {
    pl_buf file;
    pl_bitmap *expected; /* NULL, with the cause in `error`, if the file is unusable */
    pl_bitmap *actual;
    pl_ink_found changed;
    pl_buf error;
} pair;

static bool same_size(const pair *p) {
    return p->expected->width == p->actual->width && p->expected->height == p->actual->height;
}

/* Whether the file is the label's own PNG with notes before the dots. Most are, and need no
 * decoding. */
static bool is_same_file(pl_span file, pl_span own) {
    enum { LENGTH_BYTES = 4 };
    size_t head = pl_span_find(own, PL_SPAN("IDAT")) - LENGTH_BYTES;
    size_t notes = file.len - own.len;
    return file.len > own.len && pl_span_equal(pl_span_head(file, head), pl_span_head(own, head)) &&
           pl_span_starts(pl_span_skip(file, head + LENGTH_BYTES), "iTXt") &&
           pl_span_equal(pl_span_skip(file, head + notes), pl_span_skip(own, head));
}

/* True if the dots are the same. */
static bool pair_open(pair *p, const char *path, const pl_printed *label) {
    *p = (pair){0};
    if (!pl_file_read(path, &p->file, &p->error)) {
        if (errno == ENOENT) {
            pl_buf_clear(&p->error);
            pl_buf_printf(&p->error, "there is no %s; --update writes it", path);
        }
        return false;
    }
    if (is_same_file(pl_buf_span(&p->file), label->png)) {
        return true;
    }
    pl_buf_printf(&p->error, "%s is no usable picture: ", path);
    if (pl_span_starts(pl_buf_span(&p->file), "version https://git-lfs")) {
        pl_buf_add_text(&p->error, "it is a Git LFS pointer, so check out with LFS");
        return false;
    }
    p->expected = pl_dots_from_png(pl_buf_span(&p->file), &p->error);
    if (p->expected == NULL) {
        return false;
    }
    p->actual = pl_printed_dots(label);
    pl_bitmap *difference = pl_dots_difference(p->expected, p->actual);
    p->changed = pl_dots_find(difference, pl_dots_area(difference));
    pl_bitmap_unref(difference);
    return p->changed.count == 0 && same_size(p);
}

static void pair_close(pair *p) {
    pl_buf_close(&p->file);
    pl_buf_close(&p->error);
    pl_bitmap_unref(p->expected);
    pl_bitmap_unref(p->actual);
}

/* Appends the lines of `these` that `those` lacks, with commas between them. */
static void add_lines_not_in(pl_buf *out, pl_span these, pl_span those) {
    while (these.len > 0) {
        pl_span line = pl_span_cut(&these, '\n');
        bool found = false;
        for (pl_span rest = those; rest.len > 0 && !found;) {
            found = pl_span_equal(pl_span_cut(&rest, '\n'), line);
        }
        if (!found) {
            pl_buf_add_text(out, out->len > 0 ? ", " : "");
            pl_buf_add(out, line);
        }
    }
}

static void compare_versions(pl_span then, pl_span now, bool likely, pl_finding *finding) {
    pl_buf old = {0};
    pl_buf new = {0};
    add_lines_not_in(&old, then, now);
    add_lines_not_in(&new, now, then);
    if (old.len > 0) {
        pl_finding_add(finding, "%s: the expected picture was drawn with %s, and this one %s%s",
                       likely ? "the likely cause is another font or library version"
                              : "font or library versions differ too",
                       pl_buf_text(&old), new.len > 0 ? "with " : "without", pl_buf_text(&new));
    }
    pl_buf_close(&old);
    pl_buf_close(&new);
}

static void explain(pl_runner *runner, const pair *p, const pl_printed *label,
                    pl_finding *finding) {
    if (!same_size(p)) {
        pl_finding_add(finding, "the label was %d x %d dots and is %d x %d", p->expected->width,
                       p->expected->height, p->actual->width, p->actual->height);
    }
    pl_notes notes = {0};
    pl_notes_read(&notes, pl_buf_span(&p->file));
    pl_changes changes = {0};
    if (notes.has_fields) {
        pl_buf lines = {0};
        changes =
            pl_changes_describe(&(pl_side){p->expected, notes.fields, notes.field_count},
                                &(pl_side){p->actual, label->fields, label->field_count}, &lines);
        pl_finding_add(finding, "%s", pl_buf_text(&lines));
        pl_buf_close(&lines);
    }
    const pl_ink_found *changed = &p->changed;
    if (changed->count > 0) {
        pl_finding_add(finding, "%" PRId64 " %s (x %d, y %d, %d x %d dots)", changed->count,
                       changed->count == 1 ? "dot differs" : "dots differ", changed->box.x,
                       changed->box.y, changed->box.w, changed->box.h);
    }
    if (!notes.has_fields) {
        pl_finding_add(finding, "the expected picture does not list its fields, as one from "
                                "--update does, so only dots are compared");
    }
    compare_versions(notes.versions, pl_span_of(pl_runner_versions(runner)),
                     changes.certain == 0 && changes.of_glyphs > 0 && same_size(p), finding);
    pl_notes_close(&notes);
}

bool pl_picture_matches(pl_runner *runner, const char *path, const pl_printed *label,
                        pl_finding *finding) {
    pair p;
    bool same = pair_open(&p, path, label);
    if (!same && finding != NULL) {
        pl_buf_add(&finding->pictures[PL_VIEW_ACTUAL], label->png);
        if (p.expected == NULL) {
            pl_finding_add(finding, "%s", pl_buf_text(&p.error));
        } else {
            explain(runner, &p, label, finding);
            pl_buf_add(&finding->pictures[PL_VIEW_EXPECTED], pl_buf_span(&p.file));
            pl_difference_draw(p.expected, p.actual, &finding->pictures[PL_VIEW_DIFFERENCE]);
        }
    }
    pair_close(&p);
    return same;
}

void pl_picture_update(pl_runner *runner, const char *path, const pl_printed *label,
                       pl_result *result) {
    pair p;
    pl_notes notes = {0};
    bool same = pair_open(&p, path, label);
    pl_notes_read(&notes, pl_buf_span(&p.file));
    if (!same || !pl_notes_agree(&notes, label)) {
        pl_expected_write(path, pl_notes_write(runner->png, label, pl_runner_versions(runner)),
                          result);
    }
    pl_notes_close(&notes);
    pair_close(&p);
}

static void add_file_name(pl_buf *path, const char *file, const char *name) {
    enum { LONGEST_NAME = 200 };
    pl_buf whole = {0};
    pl_buf_printf(&whole, "%s%s%s", file + strspn(file, "./"), name != NULL ? "-" : "",
                  name != NULL ? name : "");
    for (size_t i = whole.len - PL_MIN(whole.len, LONGEST_NAME); i < whole.len; i++) {
        const uint8_t byte = whole.data[i];
        const bool plain =
            pl_is_alpha(byte) || pl_is_digit(byte) || byte >= 0x80 || byte == '.' || byte == '-';
        pl_buf_add_byte(path, plain ? byte : '_');
    }
    pl_buf_close(&whole);
}

void pl_pictures_save(const pl_record *record, const char *folder, const char *file,
                      const char *name, pl_result *result) {
    if (folder == NULL || record->label_count == 0) {
        return;
    }
    pl_buf path = {0};
    pl_buf error = {0};
    pl_buf_printf(&path, "%s/", folder);
    add_file_name(&path, file, name);
    const size_t stem = path.len;
    bool written = pl_folder_make(folder, &error);
    for (size_t i = 0; written && i < record->label_count; i++) {
        pl_buf_truncate(&path, stem);
        pl_buf_printf(&path, "-%04zu.png", i + 1);
        written = pl_file_write(pl_buf_text(&path), record->labels[i].png, &error);
    }
    if (!written) {
        pl_result_fail(result, 0, "%s", pl_buf_text(&error));
    }
    pl_buf_close(&error);
    pl_buf_close(&path);
}

static void note_update(pl_result *result, const char *verb, const char *path) {
    pl_buf_printf(&result->updates, "%s ", verb);
    pl_buf_add_escaped(&result->updates, pl_span_of(path));
    pl_buf_add_byte(&result->updates, '\n');
}

void pl_expected_write(const char *path, pl_span bytes, pl_result *result) {
    char *folder = pl_path_folder(path);
    pl_buf error = {0};
    /* Not through a temporary file: two cases that share a picture would race for its name. */
    if (pl_folder_make(folder, &error) && pl_file_write(path, bytes, &error)) {
        note_update(result, "wrote", path);
    } else {
        pl_result_fail(result, 0, "%s", pl_buf_text(&error));
    }
    pl_buf_close(&error);
    free(folder);
}

void pl_expected_remove(const char *path, pl_result *result) {
    if (unlink(path) == 0) {
        note_update(result, "removed", path);
    } else {
        pl_result_fail(result, 0, "cannot remove %s: %s", path, strerror(errno));
    }
}
