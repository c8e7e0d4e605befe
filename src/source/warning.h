// The named warnings, and which of them the user wants.
#ifndef TRIAS_SOURCE_WARNING_H
#define TRIAS_SOURCE_WARNING_H

#include "base/text.h"

typedef enum {
    WARNING_AMBIGUOUS,
    WARNING_ESTIMATE,
    WARNING_HIDDEN_CODE,
    WARNING_IGNORED,
    WARNING_MULTIPLY,
    WARNING_OVERWRITE,
    WARNING_PARENTHESES,
    WARNING_PRECEDENCE,
    WARNING_TRUNCATION,
    WARNING_USER,
    // The rest are off unless asked for.
    WARNING_SHORT_JUMP,
    WARNING_UNDOCUMENTED,
    WARNING_UNUSED,
    WARNING_COUNT
} Warning;

enum {
    DEFAULT_WARNINGS = (1 << WARNING_SHORT_JUMP) - 1,
    ALL_WARNINGS = (1 << WARNING_COUNT) - 1,
};

typedef struct {
    uint32_t enabled; // a bit for each Warning
    bool are_errors;
} WarningPolicy;

const char *warning_name(Warning warning);

#endif
