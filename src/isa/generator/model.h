// The build-time program that turns table.txt into C: read.c takes the file apart, derive.c adds
// the figures that follow by rule, expand.c fills in each row's fields, meanings.c compiles what
// they do, and index.c builds the index by spelling. write.c and interpreter.c print the result.
#ifndef TRIAS_ISA_GENERATOR_MODEL_H
#define TRIAS_ISA_GENERATOR_MODEL_H

#include "base/arena.h"
#include "isa/generator/steps.h"

// What a meaning calls the operand that is part of the opcode.
#define LITERAL_NAME "K"

typedef struct {
    Text chapter, summary, pattern, spellings[SYNTAX_COUNT], flags, bus, notes, meaning;
    Cycles cycles[CYCLE_COLUMNS];
} Row;

typedef struct {
    Text pattern, original;
    uint16_t cpus;
} TwinRow;

// How a CPU's figures follow from the Z80's bus cycles.
typedef struct {
    Cpu cpu;
    uint32_t fetch_waits, grid;
} Derivation;

typedef struct {
    Text line;
    Text members[8];
    size_t count;
} FieldRow;

typedef struct {
    Syntax syntax;
    Text loose, proper;
    uint16_t cpus;
} Alias;

typedef struct {
    Instruction instruction;
    Text spellings[SYNTAX_COUNT]; // empty where there is none
    Text meaning;
    uint16_t behaviours[CHIP_COUNT], followed[CHIP_COUNT]; // positions in those of the model
} Expanded;

// A line of "let" or "set".
typedef struct {
    Text name, parameters, body;
    uint32_t chips;
    bool is_setter;
} Definition;

typedef VECTOR(Steps) Meanings;

typedef struct {
    Arena arena;
    FieldRow fields[26];
    VECTOR(Row) rows;
    VECTOR(Derivation) derivations;
    VECTOR(TwinRow) twin_rows;
    VECTOR(Alias) aliases;
    VECTOR(Prefix) prefixes;
    VECTOR(MixedForm) mixed_forms;
    VECTOR(Signal) signals;
    VECTOR(Definition) definitions;
    Meanings behaviours, followed; // whole, to be run; and as far as proofs follow them
    uint16_t accesses[REG_COUNT][2][CHIP_COUNT];
    VECTOR(Expanded) instructions;
    VECTOR(Twin) twins;
    VECTOR(Mnemonic) mnemonics;
    VECTOR(IndexEntry) entries;
    uint16_t index[1 << INDEX_BITS];
} Model;

// Ends the program with a message about `text` unless the condition holds.
void require(bool condition, const char *problem, Text text);
Text take_word(Text *rest);
Register known_register(Text name);
uint8_t hex_byte(Text text);
// Splits a spelling into its mnemonic, which is returned, and its operands.
Text take_mnemonic(Text *spelling);
// The shape of an operand. `value` is set to the part that stands for its value, if it has one.
Shape read_operand(Text operand, Text *value);

void read_table(Model *model, Text text);
void derive_cycles(Model *model);
void expand_rows(Model *model);
Steps compile_meaning(const Model *model, Text meaning, const Instruction *instruction, Chip chip);
void compile_meanings(Model *model);
void build_index(Model *model);
void write_table(const Model *model);
void write_steps(const Model *model);
void write_interpreter(const Model *model);

#endif
