// An instruction's entry in the data book, for --explain and for the instruction reference.
#ifndef TRIAS_TOOLS_DESCRIBE_H
#define TRIAS_TOOLS_DESCRIBE_H

#include "isa/spell.h"

// The lines of an entry that depend on its operands.
typedef struct {
    Buffer spellings[SYNTAX_COUNT];
    Buffer bytes;
    Buffer times; // may be empty
} Particulars;

// `code` is any instruction of the form. This frees the particulars.
void describe(Buffer *out, Code code, Particulars *particulars);
// A whole row of the table, with its fields. `first` is its first instruction. This frees `times`,
// which may be empty.
void describe_form(Buffer *out, const Instruction *first, Buffer times);
// A line of an entry, unless the text is empty. This empties it.
void describe_line(Buffer *out, const char *heading, Buffer *text);
void describe_note(Buffer *out, const char *note);
// Whether the instruction is the first of its row.
bool starts_form(const Instruction *instruction);

#endif
