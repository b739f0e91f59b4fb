#include "base/library.h"

#include <dlfcn.h>
#include <string.h>

bool pl_library_load(const char *file, const pl_symbol *symbols, size_t count, void *functions,
                     pl_buf *error) {
    void *library = dlopen(file, RTLD_LAZY);
    bool ok = library != NULL;
    for (size_t i = 0; ok && i < count; i++) {
        void *function = dlsym(library, symbols[i].name);
        memcpy((char *)functions + symbols[i].offset, &function, sizeof function);
        ok = function != NULL;
    }
    if (!ok) {
        pl_buf_add_text(error, dlerror());
    }
    return ok;
}
