// struct: a list of named fields. Its name is its size, each "name.field" an offset, and using the
// name as an operation emits an instance, by writing the data directives for it.
#ifndef TRIAS_ASM_EXPAND_STRUCTURE_H
#define TRIAS_ASM_EXPAND_STRUCTURE_H

#include "asm/expand/expander.h"

enum { DEFAULT_ALIGNMENT = 4 };

typedef struct Member {
    struct Member *next;
    const Word *label; // may be NULL
    Place place;       // of the label, if mentions are kept
    int64_t offset, size;
    const char *directive; // for a single value; NULL for a run of bytes or a struct
    Text fallback;         // that value when none is given
    const uint8_t *bytes;  // the run's default; NULL for zeros
    bool is_text;          // an instance may give the run other bytes
    const struct Structure *nested;
} Member;

typedef struct Structure {
    Word *word;
    Name *symbol;
    Place opened;
    Member *members, **last;
    int64_t size;
    size_t depth, weight; // of nesting, and how many members an instance has in all
} Structure;

void open_structure(Expander *expander);
// A statement between struct and ends.
void add_member(Expander *expander);
void close_structure(Expander *expander);
// `label` may be NULL.
void emit_instance(Expander *expander, const Structure *structure, Name *label);

#endif
