// Finds the instruction that a mnemonic and its operands spell in a syntax.
//
// The parser cannot tell registers from symbols, since "m", "hl" and ".a" are each a register in
// one syntax and a name in another. So an operand has a likeliest reading and perhaps others, and
// the first combination that is in the table wins.
#ifndef TRIAS_ASM_EMIT_MATCH_H
#define TRIAS_ASM_EMIT_MATCH_H

#include "asm/value/scope.h"
#include "isa/code.h"

typedef struct {
    uint16_t mnemonic;
    const Operand *operands;
    size_t count;
} Written;

static inline Written written_in(const Statement *statement) {
    return (Written){statement->operation->mnemonic, statement->operands.items,
                     statement->operands.count};
}

typedef enum {
    DOUBT_BRACKETS = 1,         // something in brackets was taken as a plain value
    DOUBT_REGISTER_AS_NAME = 2, // another syntax's register was taken as a symbol
    DOUBT_NAME_AS_REGISTER = 4, // a symbol was taken as a register
} Doubt;

typedef struct {
    Code code;
    const IndexEntry *entry;
    Shape shapes[MAX_OPERANDS]; // as they were read
    uint8_t doubts;
} Match;

typedef struct {
    Pass *pass;
    Scopes *scopes;

    const InstructionRules *rules;
    bool reserves_registers;           // see Settings
    VECTOR(const Word *) placeholders; // see is_placeholder
} Matcher;

void matcher_start(Matcher *matcher, Scopes *scopes, const InstructionRules *rules,
                   bool reserves_registers);
void matcher_free(Matcher *matcher);

// Whether the CPU has the instruction is left to the caller.
bool match_instruction(Matcher *matcher, Written written, Syntax syntax, Match *match);
// Whether the word is a parameter of a macro whose body is being translated, and so a value.
bool is_placeholder(const Matcher *matcher, const Word *word);
// The operand's likeliest reading.
Shape operand_shape(Matcher *matcher, const Operand *operand, Syntax syntax);
// The expression that gives the value of a matched operand. It may change the operand's terms.
Expr operand_value(Pass *pass, const Operand *operand, Shape shape);

#endif
