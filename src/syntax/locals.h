// How a dialect spells local names, for the assembler and the language server alike.
#ifndef TRIAS_SYNTAX_LOCALS_H
#define TRIAS_SYNTAX_LOCALS_H

#include "syntax/dialect.h"

// Whether the word is a member of the label before it; in TASM, of the module.
static inline bool is_spelt_as_local(const ScopeRules *rules, bool underscore_is_local,
                                     const char *word) {
    switch (word[0]) {
    case '.':
        return rules->dot_locals == DOT_LOCALS_SCOPED ||
               (rules->dot_locals == DOT_LOCALS_NUMBERED && is_digit(word[1]));
    case '@': return rules->at_extends_label || (word[1] == '@' && !rules->double_at_is_global);
    case '_': return underscore_is_local || rules->underscore_is_local;
    default: return false;
    }
}

// Whether a dot goes between an owner's name and this member's.
static inline bool is_joined_by_dot(const ScopeRules *rules, Text member) {
    return member.start[0] != '.' && !rules->at_extends_label;
}

#endif
