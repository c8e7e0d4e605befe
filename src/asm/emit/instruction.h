// Assembling an instruction.
#ifndef TRIAS_ASM_EMIT_INSTRUCTION_H
#define TRIAS_ASM_EMIT_INSTRUCTION_H

#include "asm/emit/expect.h"
#include "asm/emit/match.h"
#include "asm/emit/patch.h"
#include "asm/emit/target.h"
#include "asm/emit/timed.h"
#include "asm/layout/layout.h"

typedef struct {
    Pass *pass;
    Program *program;
    Names *names;
    const Position *position;
    Reader *reader;
    Values *values;
    Guesses *guesses;
    Layout *layout;
    Patches *patches;
    Matcher *matcher;
    Target *target;
    TimedCode *timed;
    Expectations *expectations;

    bool has_overflow_flag;  // the code just before has left overflow, not parity, in P/V
    bool needs_double_comma; // between the operands of two instructions
} Encoder;

void encoder_start(Encoder *encoder, Target *target, Layout *layout, Patches *patches,
                   TimedCode *timed, Expectations *expectations);

// The current statement, whose operation is a mnemonic.
void assemble_instruction(Encoder *encoder);
// Emits `code` with a value for each of its slots.
void emit_code(Encoder *encoder, Code code, const Expr values[MAX_VALUES], bool is_chosen_length);

#endif
