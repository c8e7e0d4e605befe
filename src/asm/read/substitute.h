// Puts a macro's arguments in place of its parameters, one line at a time.
#ifndef TRIAS_ASM_READ_SUBSTITUTE_H
#define TRIAS_ASM_READ_SUBSTITUTE_H

#include "asm/pass/pass.h"
#include "asm/read/frame.h"

// Appends the line to `out`, but gives up once `out` is longer than `limit`.
void substitute(const Language *language, const Binding *bindings, size_t count, Text line,
                size_t limit, Buffer *out);
// The same, for the parts of words too.
void substitute_parts(const Language *language, const Binding *bindings, size_t count, Text line,
                      size_t limit, Buffer *out);
// The frame's binding that the dialect's original would find in the word, or NULL: a counter, and
// a parameter or else a `local` name.
const Binding *binding_within(const Language *language, const Frame *frame, Text word);

#endif
