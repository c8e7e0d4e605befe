// The statements that give a symbol its value.
#ifndef TRIAS_ASM_VALUE_DEFINE_H
#define TRIAS_ASM_VALUE_DEFINE_H

#include "asm/value/guess.h"

typedef struct {
    const Word *word;
    const Name *name;
    Place place;
} LoneLabel;

typedef struct {
    Pass *pass;
    Program *program;
    Names *names;
    const Position *position;
    Scopes *scopes;
    Values *values;
    Guesses *guesses;

    Name *last_label; // of any kind of statement
    size_t label_count;
    int64_t map_address;
    VECTOR(int64_t) earlier_map_addresses;
    size_t bare_label_count;       // those without a colon
    VECTOR(LoneLabel) lone_labels; // the first few of them that have a line to themselves
} Definitions;

void definitions_start(Definitions *definitions, Guesses *guesses);
void definitions_free(Definitions *definitions);

// Gives the statement's label the current address, and returns its full name.
Name *define_label(Definitions *definitions);
// equ
void define_constant(Definitions *definitions);
// The statement's label becomes this address in this bank.
void define_banked_constant(Definitions *definitions, int64_t address, uint16_t bank);
// z88dk's defc NAME=VALUE,...
void define_constants(Definitions *definitions);
// = and its kin
void define_variable(Definitions *definitions);
// Sjasm's map and #, which number variables from a counter of their own.
void set_map_address(Definitions *definitions);
void restore_map_address(Definitions *definitions);
void define_map_field(Definitions *definitions);
// Defines the statement's label as having no value, so that one error does not breed more.
void define_as_failed(Definitions *definitions);
void define_number(Definitions *definitions, Name *name, SymbolKind kind, int64_t value);
// For the statement's label, which has no colon.
void note_bare_label(Definitions *definitions, const Name *name);
// Of labels that nothing refers to.
void warn_of_idle_labels(Definitions *definitions);

#endif
