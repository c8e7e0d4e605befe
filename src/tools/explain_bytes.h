// The half of --explain that starts from bytes.
#ifndef TRIAS_TOOLS_EXPLAIN_BYTES_H
#define TRIAS_TOOLS_EXPLAIN_BYTES_H

#include "isa/code.h"

// Reads "DD 7E 05", "dd7e05", "0xED,0xB0" or "3Eh". False if the text is anything else; `bytes`
// then has those before the first wrong word.
bool parse_bytes(Text text, Buffer *bytes);
// Explains the instructions that the bytes are on `cpu`, or with CPU_NONE on any. Operands may be
// missing at the end. False if no such CPU knows them all.
bool explain_bytes(Buffer *out, Text bytes, Cpu cpu, const uint32_t clocks[CPU_COUNT]);
// What --explain says of these assembled bytes. A clock of 0 is the CPU's own, or none.
void explain_code(Buffer *out, Code code, const uint8_t *bytes, const uint32_t clocks[CPU_COUNT]);

// Begins an entry with what the instruction does.
void write_summary(Buffer *out, const Instruction *instruction);
// An entry with these texts for the operands. `known` has a bit for each slot that `bytes` has.
void write_entry(Buffer *out, Code code, const Text values[MAX_VALUES], const uint8_t *bytes,
                 uint32_t known, const uint32_t clocks[CPU_COUNT]);

#endif
