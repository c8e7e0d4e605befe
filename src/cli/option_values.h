// Reads the values of options. Each returns false, with a complaint, if the value is wrong.
#ifndef TRIAS_CLI_OPTION_VALUES_H
#define TRIAS_CLI_OPTION_VALUES_H

#include "cli/options.h"

// The name in a row of some table, or NULL past its end.
typedef const char *Choices(size_t index);

bool complain(Options *options, const char *format, ...) PRINTF_LIKE(2);
bool read_choice(Options *options, const char *what, const char *text, Choices *choices,
                 size_t *index);
// Decimal, or hex as 0x1F, 1Fh, $1F or #1F.
bool read_number(Options *options, const char *what, const char *text, uint32_t most,
                 uint32_t *number);
bool read_large_number(Options *options, const char *what, const char *text, Span range,
                       int64_t *number);
// FROM-TO, both included.
bool read_range(Options *options, const char *what, const char *text, Range *range);
bool read_cpu(Options *options, Text text, Cpu *cpu);
bool read_clock(Options *options, Text text, uint32_t *clock);
bool read_charset(Options *options, const char *text, const char **charset);
// CPU[@CLOCK],... or "all"
bool read_columns(Options *options, const char *text);
// What follows -W.
bool read_warning(Options *options, const char *text);
bool read_definition(Options *options, const char *text);

#endif
