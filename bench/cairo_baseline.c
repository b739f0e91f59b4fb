/* The benchmark's label as most programs would draw it: plain cairo, with zint for the barcodes. It
 * reads just the ZPL that shipping.zpl uses. Usage: cairo_baseline JOBS.zpl FOLDER */
#include <cairo.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zint.h>

enum { WIDTH = 812, HEIGHT = 1218, LEVEL_M = 2, LINE_BYTES = 4096 };
static const double ASCENT = 0.8;

/* The `index`th of the numbers, separated by commas, that follow `command` in the line. */
static double parameter(const char *line, const char *command, int index) {
    char *at = strstr(line, command) + strlen(command);
    for (; index > 0; index--) {
        at = strchr(at, ',') + 1;
    }
    return strtod(at, NULL);
}

static void draw_barcode(cairo_t *cairo, int symbology, const char *data, double module_width,
                         double module_height) {
    struct zint_symbol *symbol = ZBarcode_Create();
    symbol->symbology = symbology;
    symbol->option_1 = symbology == BARCODE_QRCODE ? LEVEL_M : symbol->option_1;
    ZBarcode_Encode(symbol, (const unsigned char *)data, 0);
    for (int row = 0; row < symbol->rows; row++) {
        for (int column = 0; column < symbol->width; column++) {
            if (symbol->encoded_data[row][column / 8] >> (column % 8) & 1) {
                cairo_rectangle(cairo, column * module_width, row * module_height, module_width,
                                module_height);
            }
        }
    }
    cairo_fill(cairo);
    ZBarcode_Delete(symbol);
}

static void draw_field(cairo_t *cairo, char *line) {
    *strstr(line, "^FS") = '\0';
    const char *data = strstr(line, "^FD") != NULL ? strstr(line, "^FD") + strlen("^FD") : "";
    cairo_identity_matrix(cairo);
    cairo_translate(cairo, parameter(line, "^FO", 0), parameter(line, "^FO", 1));
    if (strstr(line, "^GB") != NULL) {
        cairo_rectangle(cairo, 0, 0, parameter(line, "^GB", 0), parameter(line, "^GB", 1));
        cairo_fill(cairo);
    } else if (strstr(line, "^BQ") != NULL) {
        double module = parameter(line, "^BQ", 2);
        draw_barcode(cairo, BARCODE_QRCODE, data + strlen("MA,"), module, module);
    } else if (strstr(line, "^BC") != NULL) {
        draw_barcode(cairo, BARCODE_CODE128, data, parameter(line, "^BY", 0),
                     parameter(line, "^BC", 1));
    } else {
        double size = parameter(line, "^A0", 1);
        cairo_set_font_size(cairo, size);
        cairo_move_to(cairo, 0, size * ASCENT);
        cairo_show_text(cairo, data);
    }
}

int main(int argc, char **argv) {
    FILE *jobs = argc == 3 ? fopen(argv[1], "re") : NULL;
    if (jobs == NULL) {
        fputs("usage: cairo_baseline JOBS.zpl FOLDER\n", stderr);
        return 2;
    }
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, WIDTH, HEIGHT);
    cairo_t *cairo = cairo_create(surface);
    cairo_select_font_face(cairo, "Liberation Sans", CAIRO_FONT_SLANT_NORMAL,
                           CAIRO_FONT_WEIGHT_NORMAL);
    char line[LINE_BYTES];
    bool ok = true;
    for (int count = 0; ok && fgets(line, sizeof line, jobs) != NULL;) {
        if (strstr(line, "^XA") != NULL) {
            cairo_set_source_rgb(cairo, 1, 1, 1);
            cairo_paint(cairo);
            cairo_set_source_rgb(cairo, 0, 0, 0);
        } else if (strstr(line, "^FS") != NULL) {
            draw_field(cairo, line);
        } else if (strstr(line, "^XZ") != NULL) {
            snprintf(line, sizeof line, "%s/cairo-%04d.png", argv[2], ++count);
            ok = cairo_surface_write_to_png(surface, line) == CAIRO_STATUS_SUCCESS;
        }
    }
    cairo_destroy(cairo);
    cairo_surface_destroy(surface);
    fclose(jobs);
    return ok ? 0 : 1;
}
