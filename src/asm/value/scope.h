// Symbols and their scopes. A scope is a prefix: ".loop" after "main" in module "game" is the
// Name "game.main.loop", and finding it is one look in the table.
#ifndef TRIAS_ASM_VALUE_SCOPE_H
#define TRIAS_ASM_VALUE_SCOPE_H

#include "asm/pass/position.h"
#include "asm/read/reader.h"
#include "asm/value/name.h"

typedef struct {
    Pass *pass;
    Names *names;
    const Position *position;
    Reader *reader;

    const ScopeRules *rules;
    bool underscore_is_local; // by an option
    Name *label;              // the last ordinary one, which owns the local labels
    VECTOR(Name *) modules;   // the full name of each open one
    VECTOR(Place) module_places;
} Scopes;

void scopes_start(Scopes *scopes, Reader *reader, Names *names, const Position *position,
                  const ScopeRules *rules, bool underscore_is_local);
void scopes_free(Scopes *scopes);

// The word's Name in the innermost scope. Its `outer` links lead through the scopes around that.
// Labels, variables, macros and structs are all found in this way.
Name *symbol_in_scope(Scopes *scopes, Word *word);
// The Name that a word defines here.
Name *symbol_to_define(Scopes *scopes, Word *word);
// The same for a variable.
Name *symbol_to_assign(Scopes *scopes, Word *word);
// The Name that a word refers to here. It may not be defined yet.
Name *symbol_to_use(Scopes *scopes, Word *word, uint32_t column);
// The defined symbol that a Name from symbol_to_use stands for, or NULL if there is none yet.
Name *symbol_target(const Scopes *scopes, Name *name);
// Marks the name as used, and all that it may yet turn out to stand for.
void symbol_mark_used(const Scopes *scopes, Name *name);
// Whether a word refers to a symbol, defined above or below.
bool is_symbol(Scopes *scopes, Word *word);
// The label "N:" that lies `step` such labels on: 0 for the last one, 1 for the next.
Name *numbered_label(Scopes *scopes, Word *number, int64_t step);
bool has_numbered_label(const Scopes *scopes, const Word *number);
// "owner.member", where `member` may bring the dot itself.
Name *member_name(Scopes *scopes, const Name *owner, Text member);
// The hidden constant that is sizeof(name).
Name *size_name(Scopes *scopes, const Name *name);

// Marks the symbol as defined here, and leaves its value to the caller. False if it already was.
bool symbol_claim(Scopes *scopes, Name *name, SymbolKind kind, uint32_t column);
void symbol_set(Name *name, int64_t value);
// For a constant. One such as "label+1" is in the label's bank, wherever it is defined.
void symbol_set_from(const Scopes *scopes, Name *name, Expr expr, int64_t value);
// Makes the symbol the owner of the local labels that follow, if it can be one.
void symbol_open_scope(Scopes *scopes, Name *name);

void enter_module(Scopes *scopes, Text name);
void open_module(Scopes *scopes);
void close_module(Scopes *scopes);
void report_open_modules(Scopes *scopes);

#endif
