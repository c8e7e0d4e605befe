// The named warnings, and which of them the user wants.
#ifndef TRIAS_SOURCE_WARNING_H
#define TRIAS_SOURCE_WARNING_H

#include "base/text.h"

typedef enum {
    WARNING_AMBIGUOUS,
    WARNING_ESTIMATE,
    WARNING_GAP,
    WARNING_HIDDEN_CODE,
    WARNING_IGNORED,
    WARNING_MULTIPLY,
    WARNING_OUTPUT,
    WARNING_OVERWRITE,
    WARNING_PARENTHESES,
    WARNING_PRECEDENCE,
    WARNING_REDEFINED,
    WARNING_TRUNCATION,
    WARNING_USER,
    WARNING_CROSS_BANK,
    WARNING_PARITY,
    WARNING_SHORT_JUMP,
    WARNING_UNDOCUMENTED,
    WARNING_UNUSED,
    WARNING_VIRTUAL,
    WARNING_COUNT
} Warning;

enum {
    ALL_WARNINGS = (1 << WARNING_COUNT) - 1,
    // These are often about code that is right, so they wait to be asked for.
    OPTIONAL_WARNINGS = 1 << WARNING_CROSS_BANK | 1 << WARNING_PARITY | 1 << WARNING_SHORT_JUMP |
                        1 << WARNING_UNDOCUMENTED | 1 << WARNING_UNUSED | 1 << WARNING_VIRTUAL,
    DEFAULT_WARNINGS = ALL_WARNINGS & ~OPTIONAL_WARNINGS,
};

typedef struct {
    uint32_t enabled; // a bit for each Warning
    bool are_errors;
} WarningPolicy;

const char *warning_name(Warning warning);

#endif
