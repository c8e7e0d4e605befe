// The ZX Spectrum's .tap format.
#ifndef TRIAS_OUTPUT_TAPE_H
#define TRIAS_OUTPUT_TAPE_H

#include "program/image.h"

enum { HEADER_FLAG = 0x00, DATA_FLAG = 0xFF, BASIC_FILE = 0, CODE_FILE = 3, TITLE_SIZE = 10 };

// BASIC's keywords. VAL "1" spares the five hidden bytes that would follow a plain number.
#define CLEAR "\xFD"
#define LOAD "\xEF"
#define CODE "\xAF"
#define RANDOMIZE "\xF9"
#define USR "\xC0"
#define VAL "\xB0"

// With an `entry`, a BASIC program comes first that loads the code and runs it.
// False if the code is too long for a block.
bool write_tape(Buffer *out, Text title, Text code, uint32_t start, const uint32_t *entry);
// What code that is loaded at these addresses runs into, or NULL if nothing.
const char *tape_obstacle(Range code, bool has_loader);

#endif
