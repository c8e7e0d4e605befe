// Blocks of lines that are not assembly.
#ifndef TRIAS_ASM_READ_SKIP_H
#define TRIAS_ASM_READ_SKIP_H

#include "asm/read/reader.h"

// M80's .comment
void skip_comment_block(Reader *reader);
// Between `lua` and `endlua` lies another language.
bool opens_script(const Statement *statement);
bool ends_script(const Line *line);
// Moves to the `endlua`. False if there is none.
bool skip_script(Reader *reader);

#endif
