#include "source/warning.h"

const char *warning_name(Warning warning) {
    static const char *const names[WARNING_COUNT] = {
        [WARNING_AMBIGUOUS] = "ambiguous",
        [WARNING_ESTIMATE] = "estimate",
        [WARNING_GAP] = "gap",
        [WARNING_HIDDEN_CODE] = "hidden-code",
        [WARNING_IGNORED] = "ignored",
        [WARNING_MULTIPLY] = "multiply",
        [WARNING_OUTPUT] = "output",
        [WARNING_OVERWRITE] = "overwrite",
        [WARNING_PARENTHESES] = "parentheses",
        [WARNING_PRECEDENCE] = "precedence",
        [WARNING_REDEFINED] = "redefined",
        [WARNING_TRUNCATION] = "truncation",
        [WARNING_USER] = "user",
        [WARNING_CROSS_BANK] = "cross-bank",
        [WARNING_PARITY] = "parity",
        [WARNING_SHORT_JUMP] = "short-jump",
        [WARNING_UNDOCUMENTED] = "undocumented",
        [WARNING_UNUSED] = "unused",
        [WARNING_VIRTUAL] = "virtual",
    };
    return names[warning];
}
