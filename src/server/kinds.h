// What an entity is called, in words and in the protocol's numbers.
#ifndef TRIAS_SERVER_KINDS_H
#define TRIAS_SERVER_KINDS_H

#include "server/index.h"

typedef struct {
    const char *name;
    int in_outline, in_completion;
} Kinds;

static inline bool is_label(const Entity *entity) {
    return entity->mention->kind == NAMES_SYMBOL && entity->mention->symbol->kind == SYMBOL_LABEL;
}

static inline Kinds kinds_of(const Entity *entity) {
    static const Kinds of_names[] = {[NAMES_MODULE] = {"module", 2, 9},
                                     [NAMES_MACRO] = {"macro", 6, 2},
                                     [NAMES_PARAMETER] = {"parameter", 26, 6},
                                     [NAMES_DEFINE] = {"define", 15, 1}},
                       of_symbols[] = {[SYMBOL_NONE] = {"undefined symbol", 21, 1},
                                       [SYMBOL_LABEL] = {"label", 12, 3},
                                       [SYMBOL_CONSTANT] = {"constant", 14, 21},
                                       [SYMBOL_VARIABLE] = {"variable", 13, 6},
                                       [SYMBOL_PREDEFINED] = {"predefined symbol", 14, 21}};
    const Mention *mention = entity->mention;
    return mention->kind == NAMES_SYMBOL ? of_symbols[mention->symbol->kind]
                                         : of_names[mention->kind];
}

#endif
