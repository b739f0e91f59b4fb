#include "lang/cpl/cpl.h"

#include "lang/cpl/parser.h"

static const pl_command_table *const REFERENCE[] = {
    &pl_cpl_header_table, &pl_cpl_format_table,  &pl_cpl_text_table,         &pl_cpl_barcode_table,
    &pl_cpl_linear_table, &pl_cpl_matrix_table,  &pl_cpl_shape_table,        &pl_cpl_graphic_table,
    &pl_cpl_raster_table, &pl_cpl_control_table, &pl_cpl_stored_table,       &pl_cpl_variable_table,
    &pl_cpl_clock_table,  &pl_cpl_menu_table,    &pl_cpl_object_table,       &pl_cpl_query_table,
    &pl_cpl_trace_table,  &pl_cpl_setting_table, &pl_cpl_port_setting_table, NULL};

const pl_language pl_cpl_language = {.name = "cpl",
                                     .title = "CPL",
                                     .first_model = "cognitive-dlxi",
                                     .reference = REFERENCE,
                                     .fit = pl_cpl_fit,
                                     .power_on = pl_cpl_power_on,
                                     .power_off = pl_cpl_power_off,
                                     .boot = pl_cpl_boot,
                                     .notice = pl_cpl_notice,
                                     .button = pl_cpl_button,
                                     .tick = pl_cpl_tick,
                                     .acknowledges = pl_cpl_acknowledges,
                                     .open = pl_cpl_open,
                                     .step = pl_cpl_step,
                                     .unfinished = pl_cpl_unfinished,
                                     .resumes = pl_cpl_resumes,
                                     .close = pl_cpl_close};
