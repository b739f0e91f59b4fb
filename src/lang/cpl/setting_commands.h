/* The handlers of the two tables of VARIABLE settings, and the macros for their rows. */
#ifndef PL_LANG_CPL_SETTING_COMMANDS_H
#define PL_LANG_CPL_SETTING_COMMANDS_H

#include "lang/cpl/parser.h"

bool pl_cpl_is_query(const pl_args *args);
/* Answers ?, or else changes the setting and says whether it did. */
bool pl_cpl_setting_command(cpl_parser *parser, const pl_command *row, pl_args *args);
/* The same as a handler. */
void pl_cpl_run_setting(void *self, const pl_command *command, pl_args *args);
/* The same for the sizes of a text buffer and of its overflow. */
void pl_cpl_run_buffer_sizes(void *self, const pl_command *command, pl_args *args);
void pl_cpl_save_at_once(cpl_firmware *firmware, const pl_command *row);
void pl_cpl_check_bluetooth_mode(const cpl_parser *parser, const pl_args *args);

/* A row with a value and a handler of its own. */
#define CPL_SETTING_WITH(RUN, NAME, SYNTAX, INITIAL, REPLY, SUMMARY, ...)                          \
    {                                                                                              \
        .name = CPL_SETTING_PREFIX NAME, .syntax = (SYNTAX), .summary = (SUMMARY), .run = (RUN),   \
        .data = &(const cpl_setting){INITIAL, REPLY}, __VA_ARGS__                                  \
    }
#define CPL_SETTING(NAME, SYNTAX, INITIAL, SUMMARY, ...)                                           \
    CPL_SETTING_WITH(pl_cpl_run_setting, NAME, SYNTAX, INITIAL, NULL,                              \
                     SUMMARY " Default: " INITIAL ".", __VA_ARGS__)
#define CPL_SWITCH(NAME, INITIAL, SUMMARY, ...)                                                    \
    CPL_SETTING(NAME, "OFF|ON", INITIAL, SUMMARY, __VA_ARGS__)
/* A row without a value. */
#define CPL_ACTION(RUN, NAME, SYNTAX, SUMMARY, ...)                                                \
    {                                                                                              \
        .name = CPL_SETTING_PREFIX NAME, .syntax = (SYNTAX), .summary = (SUMMARY), .run = (RUN),   \
        __VA_ARGS__                                                                                \
    }
#define CPL_ALIAS(NAME) CPL_SETTING_PREFIX NAME
#define CPL_KEPT .support = PL_STORED

#endif
