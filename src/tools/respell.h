// Rewrites one statement's instruction in another syntax, keeping its case and its columns.
#ifndef TRIAS_TOOLS_RESPELL_H
#define TRIAS_TOOLS_RESPELL_H

#include "asm/probe.h"

// How the lines so far set a mnemonic off from its operands, for those that had none to show it.
typedef struct {
    bool uses_tab;
    size_t width; // of the mnemonic and the blanks after it; 0 for a single blank
    bool spaces_commas;
} Habits;

// A line being copied to `out` with changes.
typedef struct {
    Buffer *out;
    size_t line_start; // in `out`
    Text original;
    size_t copied; // how much of the original has been dealt with
    Habits *habits;
    bool opening_bracket_is_memory; // in the dialect
} Rewrite;

// Puts `text` in place of the original's columns `start` to `end`, and keeps a comment that follows
// in its column.
void rewrite_part(Rewrite *rewrite, size_t start, size_t end, Text text);
// The statement has been parsed from a line with the original's columns.
void respell(Rewrite *rewrite, const Spelt *spelt, Syntax from, Syntax to);

#endif
