// Notes where each name is defined and used, if the program is to keep that.
#ifndef TRIAS_ASM_VALUE_MENTION_H
#define TRIAS_ASM_VALUE_MENTION_H

#include "asm/value/scope.h"

static inline bool keeps_mentions(const Scopes *scopes) {
    return scopes->reader->program->mentions.are_kept;
}

void mention_use(Scopes *scopes, NameKind kind, const Name *name, Text word, Place place);
void mention_definition(Scopes *scopes, NameKind kind, const Name *name, Text word, Place place);
// Of a text define. Its uses are replaced before they are read, and have no mentions.
void mention_define(Scopes *scopes, Word *word);
// Says that the latest definition reaches to the current line.
void extend_definition(Scopes *scopes);
// After a change of the module, or of the label that owns the local ones.
void mark_scope(Scopes *scopes);
// After the last pass: leads each use on to the symbol that it turned out to stand for.
void resolve_mentions(Scopes *scopes);

#endif
