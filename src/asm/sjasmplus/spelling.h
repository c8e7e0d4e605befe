// sjasmplus's own ways to write instructions and data, and the options that choose among them.
#ifndef TRIAS_ASM_SJASMPLUS_SPELLING_H
#define TRIAS_ASM_SJASMPLUS_SPELLING_H

#include "asm/emit/data.h"
#include "asm/sjasmplus/room.h"

// opt
void set_options(Room *room);
// sldopt comment
void add_comment_keywords(Room *room);
// Turns the statement into what the core reads, before its label is defined.
void respell_instruction(Room *room);

// abyte, abytec and abytez
void emit_shifted_bytes(Room *room, DataWriter *data);
// ds, whose last value fills the rest
void emit_listed_space(Room *room, DataWriter *data);
void align_by_default(Room *room);
// The bytes that CSpect takes for break, exit, setbrk and clrbrk.
void emit_emulator_call(Room *room, DataWriter *data);

#endif
