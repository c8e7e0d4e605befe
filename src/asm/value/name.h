// A name in full, with its scopes as prefixes, and what the passes know of the symbol that it may
// become. Names last for the whole assembly, so one pass's values are the next one's guesses.
#ifndef TRIAS_ASM_VALUE_NAME_H
#define TRIAS_ASM_VALUE_NAME_H

#include "program/symbol.h"
#include "source/line.h"
#include "syntax/word.h"

typedef enum {
    VALUE_KNOWN,
    VALUE_PENDING,   // waits for a later symbol
    VALUE_RESOLVING, // met again in this state, it is circular
    VALUE_FAILED,    // the reason has been reported
} ValueState;

typedef struct Name {
    Symbol symbol;      // valid for the pass that defined it
    struct Name *outer; // what the name stands for if it is not defined in its own scope
    struct Deferred *pending;
    Line *line;       // only if Names.keeps_lines
    uint32_t stretch; // see Position
    uint8_t defined_pass, used_pass, assumed_absent_pass;
    unsigned state : 2;
    bool has_value : 1;
    bool has_two_outers : 1; // "a.b.x" is both "b.x" in module a, and "x" in module a.b
    bool is_field : 1;       // of a struct
    bool is_set_later : 1;   // though `equ` defines it
    bool is_extern : 1;
} Name;

typedef struct Names {
    Words *words;
    uint8_t pass;           // counted from 1
    uint8_t last_full_pass; // one that starts again does not count
    bool measures_labels;   // for sizeof; only once that has been met
    bool keeps_lines;       // which costs time, so only once there is a need
} Names;

// A name lies beside its word, which is nearly always interned just before.
static inline Name *name_of(const Names *names, Word *word) {
    if (!word->name) {
        word->name = NEW(&names->words->arena, Name);
        word->name->symbol.text = word->text;
        word->name->symbol.module = names->words->table_number;
    }
    return word->name;
}

static inline Word *word_of_name(const Name *name) {
    return (Word *)(name->symbol.text - offsetof(Word, text));
}

static inline Text name_text(const Name *name) {
    return word_text(word_of_name(name));
}

static inline Name *name_intern(const Names *names, Text text) {
    return name_of(names, word_intern(names->words, text));
}

// Visits every name of the module in hand, starting with `*slot` at 0. NULL after the last.
static inline Name *names_visit(const Names *names, size_t *slot) {
    const Word *word;
    while ((word = hash_visit(&names->words->table, slot)) && !word->name)
        continue;
    return word ? word->name : NULL;
}

static inline bool is_defined(const Names *names, const Name *name) {
    return name->defined_pass == names->pass && name->symbol.kind != SYMBOL_NONE;
}

// Whether the name is a symbol, here or further on. A "no" is remembered, and if it proves wrong
// there is another pass.
static inline bool is_or_will_be_defined(const Names *names, Name *name) {
    if (name->symbol.kind != SYMBOL_NONE && name->defined_pass >= names->last_full_pass)
        return true;
    name->assumed_absent_pass = names->pass;
    return false;
}

// Whether the symbol belongs in a list of the program's symbols.
static inline bool is_listed(const Names *names, const Name *name) {
    return is_defined(names, name) && name->symbol.kind != SYMBOL_PREDEFINED &&
           !name->symbol.is_hidden;
}

#endif
