// Every word of the source is interned once as a Name. Nothing is reserved, so one Name carries all
// that the word can mean: keyword, symbol, macro and text define. Its position picks the meaning.
#ifndef TRIAS_SYNTAX_NAME_H
#define TRIAS_SYNTAX_NAME_H

#include "base/hash.h"
#include "source/line.h"
#include "syntax/dialect.h"
#include "syntax/directive.h"

typedef enum {
    SYMBOL_NONE,
    SYMBOL_LABEL,
    SYMBOL_CONSTANT,
    SYMBOL_VARIABLE,
    SYMBOL_PREDEFINED
} SymbolKind;

typedef enum {
    VALUE_KNOWN,
    VALUE_PENDING,   // waits for a later symbol
    VALUE_RESOLVING, // met again in this state, it is circular
    VALUE_FAILED,    // the reason has been reported
} ValueState;

enum { NO_BANK = UINT16_MAX };

typedef struct Name {
    // As a symbol. These are valid only for the pass that defined it, except that `value` lives on
    // as the next pass's guess.
    int64_t value;
    Line *line; // only if Memory.keeps_definitions
    struct Deferred *pending;
    struct Name *outer; // what the name stands for if it is not defined in its own scope
    uint32_t order;     // of its line
    uint32_t stretch;   // see Counter
    uint16_t bank;
    uint8_t kind, state;
    uint8_t defined_pass, used_pass, assumed_absent_pass;
    bool has_value : 1, is_local : 1, is_hidden : 1;
    bool has_two_outers : 1; // "a.b.x" is both "b.x" in module a, and "x" in module a.b
    bool is_field : 1;       // of a struct
    bool is_set_later : 1;   // though `equ` defines it
    bool is_on_a_line : 1;   // a record has it as its label
    bool is_parameter : 1;   // of the macro whose body is being translated

    // As a keyword; filled in when first asked for.
    bool knows_operation : 1, knows_register : 1;
    bool is_likely_label : 1; // though it is a directive
    uint8_t directive, reg, page, paged_pair;
    uint16_t mnemonic;

    struct Macro *macro;
    struct Define *define;

    uint32_t length;
    char text[];
} Name;

typedef struct {
    const Dialect *dialect;
    HashTable table;
    HashTable directive_spellings;
    Arena arena;
    Buffer scratch;
    uint8_t pass;           // counted from 1
    uint8_t last_full_pass; // one that starts again does not count
} Names;

void names_start(Names *names, const Dialect *dialect);
void names_free(Names *names);
// Interns the text as it is, but for letter case where the dialect ignores it.
Name *name_intern(Names *names, Text text);
// Interns a word of the source, without the characters that the dialect ignores.
Name *name_of_word(Names *names, Text word);
// Like name_of_word, but NULL for a word that has not been seen.
Name *name_find(Names *names, Text word);
// Like name_intern, but NULL for a text that has not been seen.
Name *name_lookup(const Names *names, Text text);

void name_find_operation(Names *names, Name *name);
void name_find_register(Name *name);

static inline Text name_text(const Name *name) {
    return (Text){name->text, name->length};
}

// Fills in `mnemonic` and `directive`.
static inline Name *as_operation(Names *names, Name *name) {
    if (!name->knows_operation)
        name_find_operation(names, name);
    return name;
}

static inline bool is_keyword(Names *names, Name *word) {
    as_operation(names, word);
    return word->macro || word->directive || word->mnemonic;
}

// Fills in `reg`, `page` and `paged_pair`. A leading dot is passed over.
static inline Name *as_register(Name *name) {
    if (!name->knows_register)
        name_find_register(name);
    return name;
}

static inline bool is_defined(const Names *names, const Name *name) {
    return name->defined_pass == names->pass && name->kind != SYMBOL_NONE;
}

// Whether the name is a symbol, here or further on. A "no" is remembered, and if it proves wrong
// there is another pass.
static inline bool is_or_will_be_defined(const Names *names, Name *name) {
    if (name->kind != SYMBOL_NONE && name->defined_pass >= names->last_full_pass)
        return true;
    name->assumed_absent_pass = names->pass;
    return false;
}

#endif
