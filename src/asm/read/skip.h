// Blocks of lines that are not assembly.
#ifndef TRIAS_ASM_READ_SKIP_H
#define TRIAS_ASM_READ_SKIP_H

#include "asm/read/reader.h"

// M80's .comment
void skip_comment_block(Reader *reader);

#endif
