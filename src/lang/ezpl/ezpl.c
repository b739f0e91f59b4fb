/* The two dialects, and a printer's firmware from power-on to power-off. */
#include "lang/ezpl/ezpl.h"

#include "lang/ezpl/interpreter.h"

#include <stdlib.h>

#define PREFIXED_TABLES                                                                            \
    &pl_ezpl_setup_table, &pl_ezpl_option_table, &pl_ezpl_form_table, &pl_ezpl_control_table,      \
        &pl_ezpl_report_table, &pl_ezpl_download_table, &pl_ezpl_memory_table
#define FORMATTING_TABLES                                                                          \
    &pl_ezpl_text_table, &pl_ezpl_linear_table, &pl_ezpl_matrix_table, &pl_ezpl_graphics_table,    \
        &pl_ezpl_counter_table, &pl_ezpl_variable_table, &pl_ezpl_calculation_table,               \
        &pl_ezpl_database_table, &pl_ezpl_clock_table

static const pl_command_table *const ezpl_prefixed[] = {&pl_ezpl_label_table, PREFIXED_TABLES,
                                                        NULL};
static const pl_command_table *const ezpl_formatting[] = {FORMATTING_TABLES, &pl_ezpl_dialect_table,
                                                          NULL};
static const pl_command_table *const ezpl_later[] = {&pl_ezpl_later_table, NULL};
static const pl_command_table *const ezpl_tables[] = {&pl_ezpl_label_table, PREFIXED_TABLES,
                                                      FORMATTING_TABLES,    &pl_ezpl_dialect_table,
                                                      &pl_ezpl_later_table, NULL};
static const pl_command_table *const tpl_prefixed[] = {&pl_tpl_label_table, PREFIXED_TABLES, NULL};
static const pl_command_table *const tpl_formatting[] = {FORMATTING_TABLES, &pl_tpl_dialect_table,
                                                         NULL};
static const pl_command_table *const tpl_tables[] = {
    &pl_tpl_label_table, PREFIXED_TABLES, FORMATTING_TABLES, &pl_tpl_dialect_table, NULL};

const pl_ezpl_dialect pl_ezpl_dialect_ezpl = {
    .language = &pl_ezpl_language,
    .other = &pl_ezpl_dialect_tpl,
    .prefixed = ezpl_prefixed,
    .formatting = ezpl_formatting,
    .later = ezpl_later,
    .begin = "^L",
    .end = "E",
    .separators = ",",
    .form_type = "ezpl/form",
    .boot_form = "AUTOFR",
    .boot_job = "AUTOFR\r\n",
    .feed_ends_dump = true,
    .slashes_fixed_font = true,
    .cuts_partly = true,
    .code_pages = PL_EZPL_CODE_PAGES,
    .most_pdf417_columns = 30,
    .largest_truetype = 2000,
    .most_variables = PL_EZPL_NUMBERED_VARIABLES,
    .most_stored_variables = PL_EZPL_NUMBERED_VARIABLES,
};

const pl_ezpl_dialect pl_ezpl_dialect_tpl = {
    .language = &pl_tpl_language,
    .other = &pl_ezpl_dialect_ezpl,
    .prefixed = tpl_prefixed,
    .formatting = tpl_formatting,
    .begin = "^Q",
    .end = "@",
    .separators = ",;",
    .form_type = "tpl/form",
    .boot_form = "DEFAULT",
    .boot_job = "^KDEFAULT\r\n@\r\n",
    .free_layout = true,
    .capital_dates = true,
    .code_pages = 2,
    .keeps_truetype = true,
    .lcd_sets_rtc = true,
    .lists_resistance = true,
    .short_version = true,
    .loose_barcodes = true,
    .data_on_next_line = true,
    .backfeed_in_mm = true,
    .doubts_subtraction = true,
    .most_pdf417_columns = 10,
    .largest_truetype = 1800,
    .most_variables = 60,
    .most_stored_variables = 30,
    .longest_datamatrix = 500,
    .first_position = 1,
};

static void read_fonts(pl_ezpl_firmware *firmware) {
    enum { TENTHS_OF_POINTS_AN_INCH = 720, MOST_TENTHS = 10000 };
    const pl_model *model = firmware->env->model;
    pl_span list = pl_span_of(pl_props_text(&model->firmware, "font_points", ""));
    while (list.len > 0 && firmware->font_count < PL_EZPL_LETTERS) {
        int64_t tenths = 0;
        pl_span_fixed(pl_span_trim(pl_span_cut(&list, ',')), 1, &tenths);
        const int64_t scaled = PL_CLAMP(tenths, 0, MOST_TENTHS) * model->dpi;
        firmware->font_dots[firmware->font_count++] =
            PL_MAX(pl_dots((scaled + TENTHS_OF_POINTS_AN_INCH / 2) / TENTHS_OF_POINTS_AN_INCH), 1);
    }
    list = pl_span_of(pl_props_text(&model->firmware, "asian_fonts", ""));
    while (list.len > 0 && firmware->asian_count < PL_EZPL_ASIAN_FONTS) {
        firmware->asian_charsets[firmware->asian_count++] =
            pl_span_dup(pl_span_trim(pl_span_cut(&list, ',')));
    }
}

static void *power_on(pl_env *env, const pl_ezpl_dialect *dialect) {
    pl_ezpl_firmware *firmware = pl_alloc(1, sizeof *firmware);
    *firmware = (pl_ezpl_firmware){.env = env,
                                   .dialect = dialect,
                                   .date = {.layout = "me/dd/y2"},
                                   .time = {.layout = "h:m:s"}};
    read_fonts(firmware);
    pl_ezpl_config_load(&firmware->config, env);
    const pl_ezpl_settings *settings = &firmware->config.current;
    const pl_serial_settings serial = pl_ezpl_serial(env->model, settings);
    env->host->set_serial(env, &serial);
    if (settings->values[PL_EZPL_TOP_OF_FORM] == 1) {
        pl_ezpl_form_feed(env, settings, (pl_pos){0});
    }
    return firmware;
}

static void power_off(void *context) {
    pl_ezpl_firmware *firmware = context;
    pl_ezpl_format_assign(&firmware->last, NULL);
    pl_blob_unref(firmware->cursor.file);
    for (size_t i = 0; i < firmware->asian_count; i++) {
        free(firmware->asian_charsets[i]);
    }
    pl_buf_close(&firmware->text);
    pl_buf_close(&firmware->data);
    free(firmware);
}

/* The one timer is that of ~Z, which has waited for the queue to empty. */
static void tick(void *context) {
    const pl_ezpl_firmware *firmware = context;
    if (pl_mech_status(firmware->env->mech).queue_length == 0) {
        firmware->env->host->restart(firmware->env);
    }
}

static bool acknowledges(const void *context) {
    const pl_ezpl_firmware *firmware = context;
    return firmware->config.current.values[PL_EZPL_ACKNOWLEDGE] != 0;
}

static pl_fit fit_ezpl(pl_span head, bool complete) {
    return pl_ezpl_fit(&pl_ezpl_dialect_ezpl, head, complete);
}

static pl_fit fit_tpl(pl_span head, bool complete) {
    return pl_ezpl_fit(&pl_ezpl_dialect_tpl, head, complete);
}

static void *power_on_ezpl(pl_env *env) {
    return power_on(env, &pl_ezpl_dialect_ezpl);
}

static void *power_on_tpl(pl_env *env) {
    return power_on(env, &pl_ezpl_dialect_tpl);
}

#define SHARED_HOOKS                                                                               \
    .power_off = power_off, .boot = pl_ezpl_boot, .notice = pl_ezpl_notice,                        \
    .button = pl_ezpl_button, .tick = tick, .acknowledges = acknowledges, .open = pl_ezpl_open,    \
    .step = pl_ezpl_parse, .unfinished = pl_ezpl_unfinished, .resumes = pl_ezpl_resumes,           \
    .close = pl_ezpl_close

const pl_language pl_ezpl_language = {.name = "ezpl",
                                      .title = "EZPL",
                                      .first_model = "godex-ez1200",
                                      .reference = ezpl_tables,
                                      .fit = fit_ezpl,
                                      .power_on = power_on_ezpl,
                                      SHARED_HOOKS};

const pl_language pl_tpl_language = {.name = "tpl",
                                     .title = "TPL",
                                     .first_model = "tharo-h427",
                                     .reference = tpl_tables,
                                     .fit = fit_tpl,
                                     .power_on = power_on_tpl,
                                     SHARED_HOOKS};
