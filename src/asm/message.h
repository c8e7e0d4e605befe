// assert, print, warning and error. They are judged once, at the end of the pass, on final values.
#ifndef TRIAS_ASM_MESSAGE_H
#define TRIAS_ASM_MESSAGE_H

#include "asm/value/bind.h"

typedef struct {
    Text text;
    const Deferred *value; // in place of the text
} MessagePart;

typedef struct Message {
    Directive directive;
    Place place;
    const Deferred *condition; // of an assert
    Text condition_text;
    MessagePart *parts;
    size_t part_count;
} Message;

void add_assertion(Assembler *as);
void add_message(Assembler *as);
void deliver_messages(Assembler *as);

#endif
