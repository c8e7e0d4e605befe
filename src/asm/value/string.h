// From a string in the source to its bytes: escapes, then the character map, then recoding.
#ifndef TRIAS_ASM_VALUE_STRING_H
#define TRIAS_ASM_VALUE_STRING_H

#include "asm/state.h"

// The string as written on the current line, with its quotes.
static inline Text string_source(const Assembler *as, const Term *term) {
    return (Text){as->line->start + term->column, term->length};
}

// Appends the string's characters, with only its escapes undone. False after an error.
bool string_text(Assembler *as, const Term *term, Buffer *out);
// Appends the bytes that the string puts in the program. False after an error.
bool string_bytes(Assembler *as, const Term *term, Buffer *out);
// Adds to the character map. `to` must last for the pass.
void string_map(Assembler *as, Text from, Text to);
// The string as a number, as in "cp 'A'". False after an error.
bool string_number(Assembler *as, const Term *term, int64_t *number);

#endif
