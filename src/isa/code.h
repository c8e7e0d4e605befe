// Finding an instruction from its spelling or its bytes, and turning it into bytes.
#ifndef TRIAS_ISA_CODE_H
#define TRIAS_ISA_CODE_H

#include "isa/table.h"

// An instruction as it is used: with its prefix if it has one, and in a mode of the eZ80.
typedef struct {
    const Instruction *instruction;
    uint8_t prefix; // index into isa_prefixes
    bool is_adl;
    bool has_third_byte; // it has an NN, and that is long
} Code;

enum { LONGEST_STEP = MAX_INSTRUCTION_SIZE + 1 }; // with a prefix

// The bytes that a CPU takes in one go.
typedef struct {
    Code code; // what they do; its `instruction` is NULL if that is not known
    uint8_t size;
    bool is_twin; // the code assembles to other bytes, whose operands are as far from their end
} CodeStep;

// 0 if there is none of that name.
uint16_t mnemonic_named(Text name);
// That of the CPU, or else another's that it recognises. NULL if the syntax has no such spelling.
const IndexEntry *find_spelling(const Spelling *spelling, Syntax syntax, Cpu cpu);
static inline const Instruction *next_literal(const Instruction *instruction) {
    return instruction->next_literal ? &isa_instructions[instruction->next_literal] : NULL;
}

// Picks from the chain that starts at `first`. A restart is known by its address or its number.
const Instruction *find_literal(const Instruction *first, int64_t value);

// The page whose register is `reg`, or 0.
uint8_t page_of_register(Register reg);
// Reads a name such as "xhl" as a page and a pair. Returns 0 if it is not one.
uint8_t page_of_pair(Text name, Register *pair);
bool takes_page(const Instruction *instruction, uint8_t page);
// The operand that shows the page: the one in memory, or else the first.
size_t paged_operand(const Spelling *spelling);

// The prefix for "lil", or for a half such as "l" or "il" that the mode completes; otherwise 0.
uint8_t suffix_named(Text name, bool is_adl);

// The instruction with a prefix, or 0, as `cpu` encodes it.
Code code_on(const Instruction *instruction, uint8_t prefix, Cpu cpu);

// Its KC160 page, or 0.
static inline uint8_t code_page(Code code) {
    return code.prefix <= PAGE_COUNT ? code.prefix : 0;
}

// The name of its eZ80 suffix, or NULL.
static inline const char *code_suffix(Code code) {
    return code.prefix > PAGE_COUNT ? isa_prefixes[code.prefix].name : NULL;
}

// Whether its registers, addresses and stack words have 24 bits.
static inline bool code_has_long_data(Code code) {
    return code_suffix(code) ? code_suffix(code)[0] == 'l' : code.is_adl;
}

// Whether an NN would have three bytes.
static inline bool code_has_long_immediate(Code code) {
    return code_suffix(code) ? code_suffix(code)[2] == 'l' : code.is_adl;
}

static inline size_t code_size(Code code) {
    return code.instruction->size + (size_t)(code.prefix != 0) + code.has_third_byte;
}

static inline CodeStep step_of_code(Code code) {
    return (CodeStep){code, (uint8_t)code_size(code), false};
}

// What a twin has more than its code, and has first.
static inline uint32_t step_extra_size(CodeStep step) {
    return (uint32_t)(step.size - code_size(step.code));
}

static inline uint32_t code_cpus(Code code) {
    if (!code.prefix && !code.is_adl)
        return code.instruction->cpus;
    return code_page(code) ? BIT(CPU_KC160) : code.instruction->cpus & EZ80_CPUS;
}

static inline SlotKind code_slot_kind(Code code, size_t slot) {
    SlotKind kind = code.instruction->slots[slot].kind;
    return code.has_third_byte && kind == SLOT_WORD ? SLOT_TRIPLE : kind;
}

static inline size_t code_slot_offset(Code code, size_t slot) {
    return code.instruction->slots[slot].offset + (size_t)(code.prefix != 0);
}

static inline bool is_branch(const Instruction *instruction) {
    return BIT(instruction->flow) & (BIT(FLOW_JUMP) | BIT(FLOW_CALL) | BIT(FLOW_RETURN));
}

// Whether a branch may also go on to the next instruction without being taken.
static inline bool is_conditional(const Instruction *instruction) {
    return is_branch(instruction) && instruction->has_condition;
}

// Whether the instruction after it may be the next to run, if only once a call has returned.
static inline bool may_go_on(const Instruction *instruction) {
    return !is_branch(instruction) || is_conditional(instruction) || instruction->flow == FLOW_CALL;
}

// The condition that a branch names, or REG_NONE.
static inline Register named_condition(const Instruction *instruction) {
    Shape first = instruction->spellings[SYNTAX_ZILOG].operands[0];
    return is_branch(instruction) && first.mode == MODE_REGISTER ? first.reg : REG_NONE;
}

// Either mode of the eZ80 stands for the one that the code is in.
Cycles code_cycles(Code code, Cpu cpu);
// Writes the instruction with zeros for its operands.
void code_write(Code code, uint8_t *bytes);
// The instruction of `cpu` that the bytes begin with. Its `instruction` is NULL if there is none.
Code code_read(const uint8_t *bytes, size_t available, Cpu cpu);
// What `cpu` does with the bytes, twins included. The size may be more than is available.
CodeStep code_step(const uint8_t *bytes, size_t available, Cpu cpu);
// The value of an operand of the instruction at `address`. For a branch it is the full target.
int64_t code_value(Code code, size_t slot, const uint8_t *bytes, uint32_t address);

// The same for a step, which may be a twin.
int64_t step_value(CodeStep step, size_t slot, const uint8_t *bytes, uint32_t address);
// A bit for each of its bytes that is not an operand.
uint32_t step_opcodes(CodeStep step);
// How many opcode fetches it makes on a Z80.
size_t step_fetches(CodeStep step);
// The cycles on one CPU of a step that another reads from the bytes.
Cycles step_cycles(CodeStep step, Cpu runs_on, Cpu timed_on);

#endif
