// The build-time program that turns table.txt into C: read.c takes the file apart, expand.c fills
// in each row's fields, index.c builds the index by spelling, and write.c prints the result.
#ifndef TRIAS_ISA_GENERATOR_MODEL_H
#define TRIAS_ISA_GENERATOR_MODEL_H

#include "base/arena.h"
#include "isa/table.h"

typedef struct {
    Text chapter, summary, pattern, spellings[SYNTAX_COUNT], flags, bus, effect;
    Cycles cycles[CYCLE_COLUMNS];
} Row;

typedef struct {
    Text pattern, original;
    uint16_t cpus;
} TwinRow;

typedef struct {
    Text line;
    Text members[8];
    size_t count;
} FieldRow;

typedef struct {
    Syntax syntax;
    Text loose, proper;
} Alias;

typedef struct {
    Instruction instruction;
    Text spellings[SYNTAX_COUNT]; // empty where there is none
} Expanded;

typedef struct {
    Arena arena;
    FieldRow fields[26];
    VECTOR(Row) rows;
    VECTOR(TwinRow) twin_rows;
    VECTOR(Alias) aliases;
    VECTOR(Page) pages;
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
void expand_rows(Model *model);
void build_index(Model *model);
void write_table(const Model *model);

#endif
