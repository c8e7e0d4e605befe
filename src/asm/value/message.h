// assert, print, warning and error. They are judged once, at the end of the pass, on final values.
#ifndef TRIAS_ASM_VALUE_MESSAGE_H
#define TRIAS_ASM_VALUE_MESSAGE_H

#include "asm/value/bind.h"
#include "asm/value/values.h"

typedef struct {
    Text text;
    const Deferred *value; // in place of the text
} MessagePart;

typedef struct {
    Directive directive;
    Place place;
    const Deferred *condition; // of an assert
    Text condition_text;
    MessagePart *parts;
    size_t part_count;
} Message;

typedef struct {
    Pass *pass;
    Program *program;
    StringCoder *coder;
    Values *values;

    VECTOR(Message) list;
} Messages;

void messages_start(Messages *messages, Values *values);
void messages_free(Messages *messages);

void add_assertion(Messages *messages);
void add_message(Messages *messages);
void deliver_messages(Messages *messages);

#endif
