// The directives that emit data.
#ifndef TRIAS_ASM_EMIT_DATA_H
#define TRIAS_ASM_EMIT_DATA_H

#include "asm/emit/patch.h"
#include "asm/layout/layout.h"

typedef struct {
    Pass *pass;
    Program *program;
    const Position *position;
    StringCoder *coder;
    Values *values;
    Guesses *guesses;
    Layout *layout;
    Patches *patches;

    const DataRules *rules;
} DataWriter;

void data_start(DataWriter *data, Layout *layout, Patches *patches);

void emit_value(DataWriter *data, Expr expr, uint8_t size);
void emit_byte_data(DataWriter *data);
// dw, d24 and dword
void emit_wide_data(DataWriter *data, uint8_t size);
// dz and dc
void emit_zero_ended(DataWriter *data);
void emit_bit_ended(DataWriter *data);
// sdas's .ascii and its kin
void emit_delimited(DataWriter *data);
// ds, TASM's .fill, and tniASM's rb and rw
void emit_space(DataWriter *data);
void emit_fill(DataWriter *data);
// ez80asm's blkb, blkw, blkp and blkl
void emit_block(DataWriter *data);
void reserve_space(DataWriter *data);
void add_to_charmap(DataWriter *data);
// z88dk's defdb, and its defs, whose second operand may be a string to pad.
void emit_big_endian_words(DataWriter *data);
void emit_padded_string(DataWriter *data);

#endif
