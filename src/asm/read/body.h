// Gathers the lines of a macro or a repeat, up to its matching end.
#ifndef TRIAS_ASM_READ_BODY_H
#define TRIAS_ASM_READ_BODY_H

#include "asm/read/frame.h"
#include "asm/read/reader.h"

// Reads on from the current statement, which is part of the body if `keeps_opener`. The body's text
// is put in `store`. False if the end is missing. The current line is gone afterwards.
bool collect_body(Reader *reader, bool keeps_opener, Buffer *store, Body *body);

#endif
