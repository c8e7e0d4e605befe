#include "cli/option_values.h"

#include <inttypes.h>

#include "syntax/bounds.h"

bool complain(Options *options, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&options->complaint, format, arguments);
    va_end(arguments);
    return false;
}

bool read_choice(Options *options, const char *what, const char *text, Choices *choices,
                 size_t *index) {
    for (*index = 0; choices(*index); ++*index)
        if (text_is(text_of(text), choices(*index)))
            return true;
    complain(options, "unknown %s '%s'; choose from:", what, text);
    for (size_t i = 0; choices(i); i++)
        complain(options, " %s", choices(i));
    return false;
}

bool read_large_number(Options *options, const char *what, const char *text, Span range,
                       int64_t *number) {
    Text digits = text_of(text);
    uint32_t radix = 16;
    if (digits.length > 1 && to_lower(text[digits.length - 1]) == 'h')
        digits.length--;
    else if (text[0] == '0' && to_lower(text[1]) == 'x')
        digits = text_from(digits, 2);
    else if (is_one_of(text[0], "$#"))
        digits = text_from(digits, 1);
    else
        radix = 10;
    bool is_good = digits.length > 0;
    *number = 0;
    for (size_t i = 0; is_good && i < digits.length; i++) {
        *number = *number * radix + digit_value(digits.start[i]);
        is_good = digit_value(digits.start[i]) < radix && *number <= range.most;
    }
    return (is_good && *number >= range.least) ||
           complain(options, "%s must be a number from %" PRId64 " to 0x%" PRIX64 ", not '%s'",
                    what, range.least, (uint64_t)range.most, text);
}

bool read_number(Options *options, const char *what, const char *text, uint32_t most,
                 uint32_t *number) {
    int64_t large;
    bool is_good = read_large_number(options, what, text, (Span){0, most}, &large);
    *number = (uint32_t)large;
    return is_good;
}

bool read_range(Options *options, const char *what, const char *text, Range *range) {
    const char *dash = strchr(text, '-');
    if (!dash)
        return complain(options, "%s takes FROM-TO, not '%s'", what, text);
    Buffer first = {0};
    buffer_append(&first, text_between(text, dash));
    uint32_t last = 0;
    bool is_good = read_number(options, "an address", buffer_terminated(&first), ADDRESS_LIMIT - 1,
                               &range->start) &&
                   read_number(options, "an address", dash + 1, ADDRESS_LIMIT - 1, &last);
    buffer_free(&first);
    range->end = last + 1;
    return is_good && (range->start <= last ||
                       complain(options, "the range '%s' ends before it starts", text));
}

bool read_cpu(Options *options, Text text, Cpu *cpu) {
    *cpu = cpu_named(text);
    if (*cpu != CPU_NONE)
        return true;
    complain(options, "unknown CPU '%.*s'; there are ", SHOWN(text));
    cpu_list(&options->complaint, ALL_CPUS);
    return false;
}

bool read_clock(Options *options, Text text, uint32_t *clock) {
    *clock = parse_clock(text);
    return *clock ||
           complain(options,
                    "'%.*s' is not a clock; write a whole number of hertz, as in 4MHz or 3579545",
                    SHOWN(text));
}

bool read_charset(Options *options, const char *text, const char **charset) {
    *charset = text;
    return charset_exists(text) ||
           complain(options,
                    "unknown character set '%s'; 'iconv -l' lists them, or on Windows the manual",
                    text);
}

static bool add_column(Options *options, Cpu cpu, uint32_t clock) {
    Columns *columns = &options->columns;
    size_t i = 0;
    while (i < columns->count && columns->cpus[i] != cpu)
        i++;
    if (i < columns->count && clock && columns->clocks[i] && clock != columns->clocks[i])
        return complain(options, "--timing gives %s two clocks", cpus[cpu].name);
    columns->cpus[i] = cpu;
    columns->clocks[i] = MAX(columns->clocks[i], clock);
    columns->count = MAX(columns->count, i + 1);
    return true;
}

bool read_columns(Options *options, const char *text) {
    Text rest = text_of(text);
    do {
        Text clock_text = text_split(&rest, ',');
        bool has_clock = text_contains(clock_text, '@');
        Text name = text_split(&clock_text, '@');
        Cpu cpu;
        uint32_t clock = 0;
        if (text_is(name, "all") && !has_clock)
            for (cpu = 0; cpu < CPU_COUNT; cpu++)
                add_column(options, cpu, 0);
        else if (!read_cpu(options, name, &cpu) ||
                 (has_clock && !read_clock(options, clock_text, &clock)) ||
                 !add_column(options, cpu, clock))
            return false;
    } while (rest.length);
    return true;
}

// A warning that is turned off by name stays off, wherever -Wall stands.
bool read_warning(Options *options, const char *text) {
    WarningPolicy *policy = &options->settings.warnings;
    bool is_on = strncmp(text, "no-", 3) != 0;
    const char *name = is_on ? text : text + 3;
    if (strcmp(name, "error") == 0) {
        policy->are_errors = is_on;
        return true;
    }
    if (strcmp(text, "all") == 0) {
        policy->enabled = ALL_WARNINGS & ~options->refused_warnings;
        return true;
    }
    for (Warning warning = 0; warning < WARNING_COUNT; warning++)
        if (strcmp(name, warning_name(warning)) == 0) {
            options->refused_warnings = is_on ? options->refused_warnings & ~BIT(warning)
                                              : options->refused_warnings | BIT(warning);
            policy->enabled = (policy->enabled | BIT(warning)) & ~options->refused_warnings;
            return true;
        }
    complain(options, "unknown warning '-W%s'; choose from: all error", text);
    for (Warning warning = 0; warning < WARNING_COUNT; warning++)
        complain(options, " %s", warning_name(warning));
    return false;
}

bool read_definition(Options *options, const char *text) {
    Text value = text_of(text);
    if (!is_name(text_split(&value, '=')) || strpbrk(text, "\r\n"))
        return complain(options, "-D takes NAME or NAME=EXPR, not '%s'", text);
    PUSH(options->definitions, text);
    return true;
}
