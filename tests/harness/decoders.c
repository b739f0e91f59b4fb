#include "decoders.h"

#include "io/file.h"

#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

static bool is_addon(zbar_symbol_type_t type) {
    return type == ZBAR_EAN2 || type == ZBAR_EAN5;
}

static void add_first(const zbar_image_t *image, bool addon, pl_buf *reading) {
    const zbar_symbol_t *symbol = zbar_image_first_symbol(image);
    while (symbol != NULL && is_addon(zbar_symbol_get_type(symbol)) != addon) {
        symbol = zbar_symbol_next(symbol);
    }
    if (symbol != NULL) {
        pl_buf_add(reading, (pl_span){(const uint8_t *)zbar_symbol_get_data(symbol),
                                      zbar_symbol_get_data_length(symbol)});
    }
}

void read_with_zbar(const grey_image *image, zbar_symbol_type_t type, pl_buf *reading) {
    zbar_image_scanner_t *scanner = zbar_image_scanner_create();
    zbar_image_scanner_set_config(scanner, ZBAR_NONE, ZBAR_CFG_ENABLE, 0);
    zbar_image_scanner_set_config(scanner, type, ZBAR_CFG_ENABLE, 1);
    zbar_image_scanner_set_config(scanner, type, ZBAR_CFG_MIN_LEN, 1);
    zbar_image_scanner_set_config(scanner, type, ZBAR_CFG_BINARY, 1);
    if (type == ZBAR_UPCA) {
        zbar_image_scanner_set_config(scanner, ZBAR_EAN13, ZBAR_CFG_ENABLE, 1);
    }
    if (type == ZBAR_EAN8 || type == ZBAR_EAN13 || type == ZBAR_UPCA || type == ZBAR_UPCE) {
        zbar_image_scanner_set_config(scanner, ZBAR_EAN2, ZBAR_CFG_ENABLE, 1);
        zbar_image_scanner_set_config(scanner, ZBAR_EAN5, ZBAR_CFG_ENABLE, 1);
    }
    zbar_image_t *frame = zbar_image_create();
    zbar_image_set_format(frame, zbar_fourcc('Y', '8', '0', '0'));
    zbar_image_set_size(frame, (unsigned)image->width, (unsigned)image->height);
    zbar_image_set_data(frame, image->pixels, (size_t)image->width * (size_t)image->height, NULL);
    zbar_scan_image(scanner, frame);
    add_first(frame, false, reading);
    add_first(frame, true, reading);
    zbar_image_destroy(frame);
    zbar_image_scanner_destroy(scanner);
}

static void demand(bool done, const char *what) {
    if (!done) {
        perror(what);
        abort();
    }
}

void read_with_zxing(const grey_image *image, const char *format, bool pure, pl_buf *reading) {
    int input = memfd_create("symbol", MFD_CLOEXEC);
    int output = memfd_create("reading", MFD_CLOEXEC);
    pl_buf text = {0};
    pl_buf_printf(&text, "P5 %d %d %d\n", image->width, image->height, GREY_WHITE);
    pl_buf_add(&text, (pl_span){image->pixels, (size_t)image->width * (size_t)image->height});
    demand(input >= 0 && output >= 0 && pl_write_all(input, pl_buf_span(&text)), "memfd");

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    const char *argv[] = {"ZXingReader", "-bytes", "-format", format, pure ? "-ispure" : "-noscale",
                          "/dev/stdin",  NULL};
    pid_t pid = 0;
    demand(posix_spawnp(&pid, argv[0], &actions, NULL, (char *const *)argv, environ) == 0 &&
               waitpid(pid, NULL, 0) == pid,
           argv[0]);
    posix_spawn_file_actions_destroy(&actions);

    size_t len = (size_t)lseek(output, 0, SEEK_END);
    demand(pread(output, pl_buf_extend(reading, len), len, 0) == (ssize_t)len, "memfd");
    pl_buf_close(&text);
    close(output);
    close(input);
}
