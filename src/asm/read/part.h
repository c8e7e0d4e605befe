// Where a name may be replaced within a word: between underscores. The parts are tried from the
// left, the shortest first, and only the word's first may begin with an underscore.
#ifndef TRIAS_ASM_READ_PART_H
#define TRIAS_ASM_READ_PART_H

#include "base/buffer.h"
#include "base/text.h"

// The first part that starts at `from` or later. Empty if there is none.
Text first_part(Text word, const char *from);
// The one to try after `part` has not been replaced.
Text next_part(Text word, Text part);
// False if the value is a literal that cannot join the rest of the word, which then keeps the part.
bool fits_part(Text word, Text part, Text value);
// Appends a value that fits.
void append_part(Text word, Text part, Text value, Buffer *out);

#endif
