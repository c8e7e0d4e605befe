// The program's symbols as a file that debuggers load and trias can include.
#ifndef TRIAS_LISTING_SYMBOLS_H
#define TRIAS_LISTING_SYMBOLS_H

#include "program/program.h"

// 1234h, or -0001h
void write_symbol_value(Buffer *out, int64_t value);
void write_symbol_file(Buffer *out, const Program *program);

#endif
