// Reads single statements as a finished assembly would, with its dialect, symbols and macros, but
// carries nothing out. The translator and --explain are built on this.
#ifndef TRIAS_ASM_PROBE_H
#define TRIAS_ASM_PROBE_H

#include "asm/assemble.h"
#include "syntax/scanner.h"

// The instruction that a statement spells, and how it is written.
typedef struct {
    const char *line;
    const Statement *statement;
    Code code;
    Shape shapes[MAX_OPERANDS];
    // For each slot: without the brackets that mean memory, and without an index register.
    Text values[MAX_VALUES];
} Spelt;

const Language *probe_language(const Assembler *as);
// Reads the statements that follow as for this CPU.
void probe_use_cpu(Assembler *as, Cpu cpu);
// The syntax in which the program began.
Syntax probe_first_syntax(const Assembler *as);
// The syntax that a directive names, or SYNTAX_AUTO.
Syntax probe_named_syntax(const Statement *statement);

// Parses the statement at `*at` of the line, and moves `*at` to the next, or to NULL. The line and
// the statement are what the functions below work on, until the next call.
const Statement *probe_parse(Assembler *as, Line *line, const char **at, Syntax syntax);
// Reports what the parser found. False if that was an error.
bool probe_report_remarks(Assembler *as);
// The syntaxes that the statement is an instruction of beyond doubt, and the one it was parsed in.
uint32_t probe_syntaxes(Assembler *as);
bool probe_match(Assembler *as, Syntax syntax, Spelt *spelt);
// Encodes the matched statement at address 0, and checks its values as in a program. Returns a bit
// for each slot whose value is known.
uint32_t probe_encode(Assembler *as, Syntax syntax, uint8_t bytes[MAX_INSTRUCTION_SIZE + 1]);
// Says why the statement is no instruction.
void probe_report_mismatch(Assembler *as);

// A macro's parameter is a value, even if it is named like a register. They form a stack, in which
// NULL begins those of another body.
void probe_push_parameter(Assembler *as, const Word *word);
void probe_pop_parameters(Assembler *as);
bool probe_is_parameter(const Assembler *as, const Word *word);

#endif
