// Text defines: names that are replaced by text before a line is parsed. pasmo's "local" outside a
// macro is built on them. sjasmplus/replace.h applies the same defines by that assembler's rules.
#ifndef TRIAS_ASM_READ_TEXT_DEFINE_H
#define TRIAS_ASM_READ_TEXT_DEFINE_H

#include "asm/read/reader.h"

typedef struct Define {
    Text body; // followed by an LF
    const Text *parameters;
    size_t parameter_count;
    uint8_t kind;           // 0, unless a Rewriter works out its text
    bool is_flag;           // of a -D with no value: 1, but nothing as a part of a name
    bool is_being_replaced; // a define does not apply to its own text
} Define;

// Returns its name, or NULL after an error.
Word *add_define(Reader *reader);
void continue_define(Reader *reader);
void remove_define(Reader *reader);
// NULL takes the name's define away.
void set_define(Reader *reader, Word *name, Define *define);
Define *new_define(Pass *pass, Text body);
// The limits on replacing, which the reader reports once they are passed.
bool may_replace(Reader *reader, size_t depth);
void count_replacement(Reader *reader, Text text);
// Appends the text with its defines replaced.
void append_replaced(Reader *reader, Text text, Buffer *out);
// Appends the current line, with the defines now in force replaced from the statement at `column`
// on. It stops short if that passes a limit. False if the line is to stay as it is.
bool replace_defines(Reader *reader, uint32_t column, Buffer *out);

#endif
