// A program in a ZX Spectrum's memory, as a snapshot or a tape. Its banks are those of a 128K, and
// what is outside them lies where it is at its address after a reset.
#ifndef TRIAS_OUTPUT_SPECTRUM_H
#define TRIAS_OUTPUT_SPECTRUM_H

#include "output/format.h"

const char *write_sna(Buffer *out, const Program *program, ImageOptions options);
const char *write_z80(Buffer *out, const Program *program, ImageOptions options);
// Whether a tape needs more than one CODE file, which would be the raw binary.
bool needs_several_files(const Program *program);
const char *write_several_files(Buffer *out, const Program *program, ImageOptions options);

#endif
