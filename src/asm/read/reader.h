// Supplies the statements of a pass from the stack of files and expansions, and enforces the
// limits.
#ifndef TRIAS_ASM_READ_READER_H
#define TRIAS_ASM_READ_READER_H

#include "asm/pass/pass.h"
#include "asm/read/frame.h"
#include "asm/read/lookahead.h"
#include "program/program.h"

enum {
    EXPANDED_LINE_LIMIT = 20000000 / LIMIT_DIVISOR,
    EXPANDED_TEXT_LIMIT = (1 << 30) / LIMIT_DIVISOR,
};

typedef struct {
    uint32_t line_number;
    bool is_taking, is_decided, has_else;
} Conditional;

// A dialect's own way to replace defines, one statement at a time. It appends the current line up
// to the end of the statement at `column`, and returns that end; or NULL, with nothing appended.
typedef struct {
    void *owner;
    const char *(*rewrite)(void *owner, uint32_t column, Buffer *out);
} Rewriter;

typedef struct {
    Pass *pass;
    Program *program;

    VECTOR(Frame *) frames; // the stack of files and expansions, as high as it has ever been
    Frame *frame;           // its top
    size_t floor;           // statements are supplied only from the levels above this
    size_t include_depth, expansion_depth;
    size_t expanded_lines, expanded_bytes;
    uint32_t line_order, expansion_count;
    VECTOR(Conditional) conditionals;
    bool is_skipping;
    Lookahead lookahead;

    VECTOR(Word *) defined_words; // all that have had a text define
    size_t define_count;
    uint32_t define_age; // counts the changes to them
    struct Define *last_define;
    Rewriter rewriter;
} Reader;

void reader_start(Reader *reader, Pass *pass, Program *program);
void reader_free(Reader *reader);

// Moves the pass's line to the next statement, and gives its column. False once the stack is empty.
bool next_statement(Reader *reader, uint32_t *column);
// Moves to the next line of the top frame, without text defines. False at the end of its text.
bool next_raw_line(Reader *reader);
// Takes the text of the top frame's next statement, without running it. False if there is none.
bool take_next_text(Reader *reader, Text *text);
// Makes `start` the current line, followed by the statements that it has left.
void replace_line(Reader *reader, Text start);
// Starts the record of another statement on the current line, if records are kept.
void begin_record(Reader *reader);

// The frame above the top, emptied for the caller to fill. It takes effect with push_frame.
Frame *prepare_frame(Reader *reader, FrameKind kind);
// `name` is what messages call the expansion; NULL for a file. `caller` is the line that asked.
void push_frame(Reader *reader, const char *name, Line *caller);
// Reads `source`, whose lines end in LF, as an expansion of the current statement.
void push_generated(Reader *reader, FrameKind kind, Text source);
// Leaves the top frame at once, with whatever conditionals it has open.
void abandon_frame(Reader *reader);
// Drops the conditionals above `depth`, and notes whether lines are now being skipped.
void close_conditionals(Reader *reader, size_t depth);

// How much more text may be expanded.
static inline size_t text_allowance(const Reader *reader) {
    return EXPANDED_TEXT_LIMIT - MIN(reader->expanded_bytes, EXPANDED_TEXT_LIMIT);
}

static inline bool is_generated_code(const Reader *reader) {
    return reader->frame->kind == FRAME_CODE;
}

#endif
