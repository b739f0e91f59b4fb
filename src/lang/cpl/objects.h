/* CPL's objects in the printer's store. A name belongs to one object, whatever its type and area.
 */
#ifndef PL_LANG_CPL_OBJECTS_H
#define PL_LANG_CPL_OBJECTS_H

#include "lang/cpl/plot.h"

#define CPL_TYPE_FORMAT "cpl/format"
#define CPL_TYPE_ENHANCED "cpl/enhanced-format"
#define CPL_TYPE_GRAPHIC "cpl/graphic"
#define CPL_TYPE_MENU "cpl/menu"
#define CPL_TYPE_MENU_KEYS "cpl/menu-control"
#define CPL_TYPE_VARIABLE "cpl/variable"
#define CPL_TYPE_TRACE "cpl/trace"

/* What an object is to be stored as, once all of it has come. */
typedef struct cpl_target {
    pl_area area;
    const char *type;
    uint8_t name[CPL_NAME_MAX];
    size_t name_len;
    pl_pos pos;
} cpl_target;

struct cpl_parser;
struct cpl_firmware;

/* Reads the number of a memory area. */
pl_area pl_cpl_area(pl_args *args);
cpl_target pl_cpl_target(pl_area area, const char *type, pl_span name, pl_pos pos);
/* Puts an object into the store, or reports why not. */
bool pl_cpl_put(pl_env *checks, pl_pos pos, pl_area area, const char *type, pl_span name,
                pl_span data);
/* The same, in place of any other object of that name. */
void pl_cpl_store(struct cpl_parser *parser, const cpl_target *target, pl_span data);
/* The object, or NULL after `missing-object`. */
const pl_object *pl_cpl_recall(const pl_env *checks, const pl_args *args, const char *type,
                               pl_span name);
/* Deletes what is in RAM and, if asked, the enhanced formats, which live in the image buffer. */
void pl_cpl_clear_ram(struct cpl_firmware *firmware, bool enhanced_too);
/* Deletes what has been marked for it. */
void pl_cpl_pack(struct cpl_firmware *firmware);
/* Prints lines in the printer's own name, if it still has the font for that. */
void pl_cpl_print_report(struct cpl_parser *parser, pl_pos pos, pl_span lines);

#endif
