// The ZX Spectrum's .tap format.
#ifndef TRIAS_OUTPUT_TAPE_H
#define TRIAS_OUTPUT_TAPE_H

#include "base/buffer.h"

// With an `entry`, a BASIC program comes first that loads the code and runs it.
// False if the code is too long for a block.
bool write_tape(Buffer *out, Text title, Text code, uint32_t start, const uint32_t *entry);

#endif
