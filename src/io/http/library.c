#include "io/http/library.h"

#include "base/library.h"

#define SYMBOL(name) {"MHD_" #name, offsetof(pl_mhd_functions, name)},

pl_mhd_functions pl_mhd;

bool pl_mhd_load(pl_buf *error) {
    static const pl_symbol symbols[] = {PL_MHD_FUNCTIONS(SYMBOL)};
    if (!pl_library_load("libmicrohttpd.so.12", symbols, PL_COUNT(symbols), &pl_mhd, error)) {
        pl_buf_add_text(error, "; install the package libmicrohttpd12, or use --http off");
        return false;
    }
    return true;
}
