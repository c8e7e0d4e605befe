// Convenience forms that are really several instructions, such as "ld de,bc". Only some dialects
// accept them; the others use this to say what the form would take. These go by operands that
// have been parsed. z88dk's, some of which the grammar cannot read, go by text: see synthetic.h.
#ifndef TRIAS_ASM_EMIT_COMPOUND_H
#define TRIAS_ASM_EMIT_COMPOUND_H

#include "asm/emit/match.h"

// Appends the Zilog source that the form stands for. False if it is no such form.
bool write_compound(Matcher *matcher, Written written, Buffer *source);
// The same, but it also knows ways round missing forms that only a message should offer.
bool write_detour(Matcher *matcher, Written written, Buffer *source);
// Like write_compound, for "push af,bc" and "pop af,bc".
bool write_stack_list(Matcher *matcher, Written written, Buffer *source);

#endif
