// Once the names outgrow the processor's cache, each word of a line would wait for memory twice:
// for its slot in the table, and for itself. So both are fetched early. This changes no result.
#ifndef TRIAS_ASM_READ_LOOKAHEAD_H
#define TRIAS_ASM_READ_LOOKAHEAD_H

#include "syntax/word.h"

// The words whose slots are on their way.
typedef struct {
    uint32_t hashes[4];
    size_t count;
} Lookahead;

// `rest` is the text after the line that is about to be read.
void look_ahead(Lookahead *lookahead, const Words *words, Text rest);

#endif
