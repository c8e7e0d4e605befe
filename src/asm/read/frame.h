// A source of lines: a file or an expansion. Frames form a stack, and lines come from its top.
#ifndef TRIAS_ASM_READ_FRAME_H
#define TRIAS_ASM_READ_FRAME_H

#include "program/program.h"
#include "source/line.h"
#include "syntax/word.h"

// Lines to be read again. They are consecutive in their file.
typedef struct {
    Text text;
    const File *file;
    uint32_t first_line;
} Body;

typedef struct {
    Text name, value;
} Binding;

// The column after a separator, before and after the line's defines were replaced.
typedef struct {
    uint32_t written, replaced;
} Seam;

// The image's size when it last grew, and how much the pass held then.
typedef struct {
    size_t emitted, kept;
} Progress;

typedef enum {
    FRAME_FILE,
    FRAME_MACRO,
    FRAME_REPEAT,
    FRAME_EACH,      // irp and irpc
    FRAME_WHILE,     // its body begins with the `while` itself
    FRAME_GENERATED, // written by trias: the fields of a struct
    FRAME_CODE,      // written by trias, in Zilog syntax: a delay or a compound instruction
    FRAME_SCRIPT,    // a line from a script
} FrameKind;

// Of a repeat that names one.
typedef struct {
    int64_t first, step;
    ArithmeticRules arithmetic; // in 16 bits it is written without a sign, which might bind loosely
    Buffer text;
} Counter;

typedef struct Frame {
    struct Frame *outer; // NULL for the one at the bottom, which supplies no lines
    size_t level;        // how many lie below it
    FrameKind kind;
    Body body;
    Text rest;
    Line line;
    const RecordHead *listed; // with `distance`, the line as a listing shows it
    LineDistance distance;
    const char *resume; // the line's next statement, or NULL
    uint32_t comment_depth;
    bool is_at_test;
    bool is_counted;          // towards the limits on expansion
    size_t conditional_depth; // when it began
    uint32_t serial;          // makes its private labels unique; new for each round
    struct Name *label;       // of a file: its last ordinary one

    VECTOR(Binding) bindings;
    size_t parameter_count; // the bindings beyond these come from `local`
    VECTOR(Text) items;     // one for each round of FRAME_EACH
    int64_t round, rounds;
    Counter counter;
    Progress progress; // of a while

    Buffer unreplaced;      // the line before its defines were replaced
    VECTOR(Seam) seams;     // in it
    uint32_t define_age;    // the reader's at that time
    uint32_t rewritten_end; // the column up to which a Rewriter has been through the line

    // Kept for the next frame at this depth, to save allocations.
    Buffer own_body, rewritten, spare;
    Arena arena;
} Frame;

static inline bool is_repeat(const Frame *frame) {
    return frame->kind == FRAME_REPEAT || frame->kind == FRAME_EACH || frame->kind == FRAME_WHILE;
}

static inline bool is_written_by_trias(const Frame *frame) {
    return frame->kind == FRAME_GENERATED || frame->kind == FRAME_CODE;
}

static inline bool has_private_labels(const Frame *frame) {
    return frame->kind == FRAME_MACRO || is_repeat(frame);
}

#endif
