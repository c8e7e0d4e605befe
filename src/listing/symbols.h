// The program's symbols, in order, and as a file that debuggers load and trias can include.
#ifndef TRIAS_LISTING_SYMBOLS_H
#define TRIAS_LISTING_SYMBOLS_H

#include "program/program.h"

typedef VECTOR(const Name *) Symbols;

// By name, in ASCII order.
Symbols sorted_symbols(const Program *program);
// 1234h, or -0001h
void write_symbol_value(Buffer *out, int64_t value);
void write_symbol_file(Buffer *out, const Program *program);

#endif
