// Where names are defined and used, as the assembler resolved them. They are kept only on request:
// for the links of an HTML listing, and for an editor.
#ifndef TRIAS_PROGRAM_MENTION_H
#define TRIAS_PROGRAM_MENTION_H

#include "program/symbol.h"
#include "source/line.h"

typedef enum { NAMES_SYMBOL, NAMES_MODULE, NAMES_MACRO, NAMES_PARAMETER, NAMES_DEFINE } NameKind;

typedef struct {
    // The line is as it was assembled, after any replacing. The column is exact for a label and in
    // an expression; where the word is not there, it is elsewhere in the line or in a caller.
    Place place;
    Text word;
    const Symbol *symbol; // of all but a symbol, only the full name and the module count
    uint32_t last_line;   // of a macro's body, for its definition and its parameters
    uint8_t kind;
    bool is_definition, has_value;
} Mention;

// What owns the names in the lines from `order` on. Either may be NULL.
typedef struct {
    uint32_t order;
    const Symbol *module, *label;
} ScopeMark;

typedef struct {
    bool are_kept;
    VECTOR(Mention) list; // in the order of reading
    VECTOR(ScopeMark) scopes;
} Mentions;

#endif
