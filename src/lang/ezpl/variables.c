/* Variables: their definitions, names, values and number formats. */
#include "lang/ezpl/interpreter.h"

enum { NO_NUMBER = -1, LONGEST_NAME = 20, WIDEST_MM = 1000 };

static int32_t number_of(pl_span name) {
    int64_t number = 0;
    const pl_span digits = pl_span_skip(name, 1);
    return pl_span_starts(name, "V") && digits.len <= 2 && pl_span_is_digits(digits) &&
                   pl_span_int(digits, &number)
               ? (int32_t)number
               : NO_NUMBER;
}

static pl_ezpl_variable *find(const pl_ezpl_format *format, int32_t number, pl_span name) {
    for (size_t i = 0; i < format->variable_count; i++) {
        pl_ezpl_variable *variable = &format->variables[i];
        if (number != NO_NUMBER ? variable->number == number
                                : name.len > 0 && pl_span_equal(variable->name, name)) {
            return variable;
        }
    }
    return NULL;
}

pl_ezpl_variable *pl_ezpl_variable_find(const pl_ezpl_format *format, pl_span name) {
    pl_ezpl_variable *variable = find(format, number_of(name), name);
    return variable != NULL && (variable->defined || variable->computed || variable->given)
               ? variable
               : NULL;
}

static pl_ezpl_variable *find_or_add(pl_ezpl_format *format, pl_args *args, int32_t number,
                                     pl_span name) {
    pl_ezpl_variable *variable = find(format, number, name);
    if (variable == NULL && format->variable_count >= PL_EZPL_VARIABLES) {
        pl_args_fail(args, "a label has room for %d variables", PL_EZPL_VARIABLES);
    }
    if (variable != NULL || args->failed) {
        return args->failed ? NULL : variable;
    }
    format->variables = pl_grow(format->variables, &format->variable_capacity,
                                format->variable_count + 1, sizeof *variable);
    variable = &format->variables[format->variable_count++];
    *variable = (pl_ezpl_variable){
        .number = number, .name = pl_ezpl_format_keep(format, name), .length = PL_EZPL_VALUE_LEN};
    return variable;
}

pl_ezpl_variable *pl_ezpl_variable_take(pl_ezpl_format *format, pl_args *args) {
    const pl_span name = pl_args_word(args, "the variable");
    const int32_t number = number_of(name);
    if (number == NO_NUMBER && find(format, number, name) == NULL) {
        pl_args_fail(args, "'%s' is neither V00 to V99 nor the name of a variable",
                     pl_span_show(name).text);
    }
    return find_or_add(format, args, number, number == NO_NUMBER ? name : pl_span_head(name, 0));
}

pl_span pl_ezpl_characters(pl_span value, size_t count) {
    if (!pl_utf8_valid(value)) {
        return pl_span_head(value, count);
    }
    pl_span rest = value;
    for (size_t i = 0; i < count && rest.len > 0; i++) {
        pl_utf8_next(&rest);
    }
    return pl_span_head(value, value.len - rest.len);
}

static void keep(pl_env *env, pl_buf *kept, size_t length, pl_span value, pl_pos pos) {
    const pl_span fitting = pl_ezpl_characters(value, length);
    if (fitting.len < value.len) {
        pl_report(env->sink, PL_WARNING, PL_CODE_BAD_VALUE, pos,
                  "'%s' is cut to the variable's length of %zu", pl_span_show(value).text, length);
    }
    pl_buf_clear(kept);
    pl_buf_add(kept, fitting);
}

void pl_ezpl_variable_give(pl_env *env, pl_ezpl_variable *variable, pl_span value, pl_pos pos) {
    keep(env, &variable->input, variable->length, value, pos);
    variable->given = true;
}

/* The manual's own example prints a result that is longer than its variable. */
void pl_ezpl_variable_store(pl_env *env, pl_ezpl_variable *variable, pl_span value, pl_pos pos) {
    keep(env, &variable->value, PL_EZPL_VALUE_LEN, value, pos);
}

void pl_ezpl_variable_show(const pl_ezpl_variable *variable, pl_buf *out) {
    pl_decimal number;
    if ((!variable->fixed_point && variable->point == 0) ||
        !pl_decimal_parse(pl_buf_span(&variable->value), &number)) {
        pl_buf_add(out, pl_buf_span(&variable->value));
        return;
    }
    if (variable->fixed_point) {
        pl_decimal_round(&number, variable->precision);
    }
    pl_decimal_print(&number, variable->thousands, variable->point != 0 ? variable->point : '.',
                     out);
    pl_buf_add(out, variable->suffix);
}

/* The prompt may hold commas, so only a last parameter of the right form is a justification. */
static void read_justification(const pl_ezpl_parser *parser, pl_args *args,
                               pl_ezpl_variable *variable) {
    enum { MM_PLACES = 3 };
    pl_args_next(args);
    pl_span last = {0};
    while (pl_args_more(args)) {
        last = pl_args_next(args);
    }
    const size_t side = last.len > 2 && last.data[0] == 'j'
                            ? pl_span_find_byte(PL_SPAN("LCR"), pl_upper(last.data[1]))
                            : PL_NOT_FOUND;
    int64_t width = 0;
    if (side != PL_NOT_FOUND && pl_span_fixed(pl_span_skip(last, 2), MM_PLACES, &width) &&
        width > 0 && width <= WIDEST_MM * PL_EZPL_MM) {
        variable->align = (pl_align)side;
        variable->align_dots = pl_ezpl_dots(parser->env->model, (int32_t)width);
    } else if (last.len <= LONGEST_NAME && pl_span_starts(last, "j") &&
               pl_is_digit(last.data[last.len - 1])) {
        pl_args_warn(args, PL_CODE_BAD_PARAMETER,
                     "a justification is j, then l, c or r, then mm; '%s' is ignored",
                     pl_span_show(last).text);
    }
}

static void define(pl_ezpl_parser *parser, pl_args *args, int32_t number, pl_span name) {
    const int32_t length = pl_args_clamped(args, "the length", 1, PL_EZPL_VALUE_LEN);
    pl_ezpl_variable *variable = find_or_add(parser->format, args, number, name);
    if (variable == NULL) {
        return;
    }
    const size_t most = parser->recording.on ? parser->dialect->most_stored_variables
                                             : parser->dialect->most_variables;
    if (parser->format->variable_count == most + 1) {
        pl_args_warn(args, PL_CODE_BAD_PARAMETER, "a printer has room for %zu variables in %s",
                     most, parser->recording.on ? "a stored form" : "a label");
    }
    variable->order = variable->defined ? variable->order : parser->format->definitions++;
    variable->defined = true;
    variable->length = (size_t)length;
    read_justification(parser, args, variable);
}

static void define_numbered(void *context, const pl_command *command, pl_args *args) {
    (void)command;
    const int32_t number =
        pl_args_int(args, "the variable's number", 0, PL_EZPL_NUMBERED_VARIABLES - 1);
    define(context, args, number, pl_span_head(args->last, 0));
}

static pl_span take_new_name(pl_args *args, size_t longest) {
    const pl_span name = pl_args_word(args, "the name");
    if (number_of(name) != NO_NUMBER || name.len >= PL_EZPL_VALUE_LEN) {
        pl_args_fail(args, "'%s' cannot be a variable's name", pl_span_show(name).text);
    } else if (name.len > longest) {
        pl_args_warn(args, PL_CODE_BAD_PARAMETER, "a printer takes names of up to %zu characters",
                     longest);
    }
    return name;
}

static void define_named(void *context, const pl_command *command, pl_args *args) {
    (void)command;
    define(context, args, NO_NUMBER, take_new_name(args, LONGEST_NAME));
}

static void rename_variable(void *context, const pl_command *command, pl_args *args) {
    pl_ezpl_format *format = pl_ezpl_current(context);
    const pl_span name = take_new_name(args, (size_t)command->max);
    pl_ezpl_variable *variable = pl_ezpl_variable_take(format, args);
    if (pl_args_end(args)) {
        variable->name = pl_ezpl_format_keep(format, name);
    }
}

void pl_ezpl_hide_variable(void *context, const pl_command *command, pl_args *args) {
    pl_ezpl_variable *variable = pl_ezpl_variable_take(pl_ezpl_current(context), args);
    if (pl_args_end(args)) {
        *(command->value != 0 ? &variable->invisible : &variable->unprompted) = true;
    }
}

static void set_default(void *context, const pl_command *command, pl_args *args) {
    (void)command;
    pl_ezpl_parser *parser = context;
    pl_ezpl_variable *variable = pl_ezpl_variable_take(parser->format, args);
    const pl_span value = pl_span_trim_left(pl_args_text(args));
    if (variable != NULL) {
        pl_ezpl_variable_give(parser->env, variable, value, pl_args_pos(args, value));
    }
}

static void set_precision(void *context, const pl_command *command, pl_args *args) {
    (void)command;
    const int32_t places = pl_args_clamped(args, "the places", 0, PL_DECIMAL_PLACES);
    const int32_t rounding = pl_args_choice(args, "the rounding", "O|U|D");
    pl_ezpl_variable *variable = pl_ezpl_variable_take(pl_ezpl_current(context), args);
    if (pl_args_end(args)) {
        variable->fixed_point = true;
        variable->precision = (pl_precision){(size_t)places, (pl_rounding)rounding};
    }
}

/* The marks follow the variable without a separator, since they may be commas themselves. */
static void set_separators(void *context, const pl_command *command, pl_args *args) {
    enum { VARIABLE_LEN = 3, MARKS = 2 };
    (void)command;
    pl_ezpl_format *format = pl_ezpl_current(context);
    const pl_span text = pl_span_trim_left(args->rest);
    const pl_span marks = pl_span_skip(text, VARIABLE_LEN);
    args->rest = pl_span_head(text, VARIABLE_LEN);
    pl_ezpl_variable *variable = pl_ezpl_variable_take(format, args);
    if (marks.len < MARKS) {
        pl_args_fail(args, "the thousands separator and the decimal mark must follow the variable");
    } else if (variable != NULL) {
        variable->thousands = marks.data[0] != '0' ? marks.data[0] : 0;
        variable->point = marks.data[1];
        variable->suffix =
            pl_ezpl_format_keep(format, pl_span_trim_right(pl_span_skip(marks, MARKS)));
    }
}

static const pl_command rows[] = {
    {"V", .syntax = "xx,length,prompt[,jnl]",
     .summary =
         "Defines variable ^Vxx. With jnl, a text that holds it is set left, centred or right "
         "(n is l, c or r) within l mm.",
     .run = define_numbered, .flags = PL_EZPL_FORMATS},
    {"V#ADD", .syntax = ",name,length,prompt", .summary = "Defines variable ^{name}.",
     .run = define_named, .flags = PL_EZPL_FORMATS},
    {"V#RENAME", .syntax = ",name,Vxx", .summary = "Lets ^{name} stand for the variable.",
     .run = rename_variable, .max = 8, .flags = PL_EZPL_FORMATS},
    {"V#DEFAULT", .syntax = ",Vxx,value",
     .summary = "The variable's value unless ^K gives one that is not empty.",
     .needs = "tpl_commands", .run = set_default, .flags = PL_EZPL_FORMATS},
    {"V#SET,UNPROMPT", .syntax = ",Vxx", .summary = "^K takes no line for the variable.",
     .run = pl_ezpl_hide_variable, .flags = PL_EZPL_FORMATS},
    {"V#SET,FLOATFORMAT", .syntax = ",places,O|U|D,Vxx",
     .summary = "The variable's decimal places, rounded off, up or down.", .needs = "tpl_commands",
     .run = set_precision, .flags = PL_EZPL_FORMATS},
    {"V#SET,THOUFORMAT", .syntax = ",Vxxtd[suffix]",
     .summary =
         "Prints the number with t between thousands (0 for none) and d as its decimal mark.",
     .needs = "tpl_commands", .run = set_separators, .flags = PL_EZPL_FORMATS},
};

PL_EZPL_TABLE(pl_ezpl_variable_table, "Variables", rows);
