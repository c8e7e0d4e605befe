// What a word would mean at a line, going by the scopes there. This serves for what the assembler
// did not resolve: skipped branches, macros that nothing calls, defines, and lines with errors.
#ifndef TRIAS_SERVER_GUESS_H
#define TRIAS_SERVER_GUESS_H

#include "server/index.h"

typedef struct {
    uint16_t linked_module;
    Text module, label;   // full names; either may be empty
    const Mention *macro; // the definition of the one whose body this is, or NULL
} Context;

Context context_of_line(const Project *project, const Sheet *sheet, uint32_t number);
// NULL if it means nothing.
Entity *entity_in_context(Index *index, const Context *context, NameKind kind, Text word);
// Adds the occurrences that no mention has given.
void guess_other_names(Index *index);

#endif
