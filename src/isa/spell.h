// Writing instructions and their figures as text.
#ifndef TRIAS_ISA_SPELL_H
#define TRIAS_ISA_SPELL_H

#include "isa/code.h"

// How a syntax writes an instruction.
typedef struct {
    Spelling spelling;
    Syntax style; // whose spelling it is, which decides on dots and brackets
    uint8_t page;
    bool has_condition;
} Wording;

Wording wording_of(Code code, Syntax syntax);
// `value` is the text for the operand's value. A displacement's starts with its sign, or is empty.
void spell_operand(Buffer *out, const Wording *wording, size_t operand, Text value);
// The whole instruction, with `values` in the order of its slots; a literal spells itself. The
// mnemonic and the blanks after it take at least `width` columns.
void spell_code(Buffer *out, Code code, Syntax syntax, const Text values[MAX_VALUES], size_t width);
// N, NN, NNN, D or E
const char *slot_name(SlotKind kind);
// The literal of an instruction that has one, as the syntax writes it.
void spell_literal(Buffer *out, const Instruction *instruction, Syntax syntax);
// The whole instruction, with N, NN, D and E for its values.
void spell_pattern(Buffer *out, Code code, Syntax syntax);
// A row of the table in a syntax, with its fields as letters: "ld {r},({x}+D)".
void spell_form(Buffer *out, const Form *form, Syntax syntax);
// "r: 000 b, 001 c", and so on
void spell_field_codes(Buffer *out, const Field *field);
static inline char certainty_mark(Certainty certainty) {
    static const char marks[] = {[FIGURE_ABSENT] = '-',
                                 [FIGURE_UNKNOWN] = '?',
                                 [FIGURE_ESTIMATE] = '~',
                                 [FIGURE_EXACT] = ' '};
    return marks[certainty];
}

// "4", "13/8", "~2", "?", or "-" for a CPU that lacks the instruction.
void spell_cycles(Buffer *out, Cycles cycles);
// "fetch 4, read 3"
void spell_bus(Buffer *out, const Form *form);

#endif
