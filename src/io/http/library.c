#include "io/http/library.h"

#include <dlfcn.h>
#include <string.h>

static const char LIBRARY[] = "libmicrohttpd.so.12";

pl_mhd_functions pl_mhd;

bool pl_mhd_load(pl_buf *error) {
#define ROW(name) {"MHD_" #name, &pl_mhd.name},
    static const struct {
        const char *name;
        void *member;
    } rows[] = {PL_MHD_FUNCTIONS(ROW)};
    void *library = dlopen(LIBRARY, RTLD_LAZY);
    bool ok = library != NULL;
    for (size_t i = 0; ok && i < PL_COUNT(rows); i++) {
        void *function = dlsym(library, rows[i].name);
        memcpy(rows[i].member, &function, sizeof function);
        ok = function != NULL;
    }
    if (!ok) {
        pl_buf_printf(error, "%s; install the package libmicrohttpd12, or use --http off",
                      dlerror());
    }
    return ok;
}
