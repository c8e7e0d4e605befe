// Supplies the statements of a pass from the stack of files and expansions, and enforces the
// limits.
#ifndef TRIAS_ASM_READ_READER_H
#define TRIAS_ASM_READ_READER_H

#include "asm/read/frame.h"
#include "asm/state.h"

typedef struct Conditional {
    uint32_t line_number;
    bool is_taking, is_decided, has_else;
} Conditional;

void reader_start(Assembler *as);
void reader_free(Assembler *as);

// Moves as->line to the next statement, and gives its column. False once the stack is empty.
bool next_statement(Assembler *as, uint32_t *column);
// Moves to the next line of the top frame, without text defines. False at the end of its text.
bool next_raw_line(Assembler *as);
// Starts the record of another statement on the current line, if records are kept.
void begin_record(Assembler *as);

// The frame above the top, emptied for the caller to fill. It takes effect with push_frame.
Frame *prepare_frame(Assembler *as, FrameKind kind);
// `name` is what messages call the expansion; NULL for a file. `caller` is the line that asked.
void push_frame(Assembler *as, const char *name, Line *caller);
// Reads `source`, whose lines end in LF, as an expansion of the current statement.
void push_generated(Assembler *as, FrameKind kind, Text source);
// Leaves the top frame at once, with whatever conditionals it has open.
void abandon_frame(Assembler *as);
// Drops the conditionals above `depth`, and notes whether lines are now being skipped.
void close_conditionals(Assembler *as, size_t depth);

static inline bool is_generated_code(const Assembler *as) {
    return as->frame->kind == FRAME_CODE;
}

#endif
