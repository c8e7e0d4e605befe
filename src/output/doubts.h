// Warnings about an image file that is written as asked, but is unlikely to be what was meant.
#ifndef TRIAS_OUTPUT_DOUBTS_H
#define TRIAS_OUTPUT_DOUBTS_H

#include "program/program.h"
#include "source/diagnostic.h"

// What `org` skips in a stream.
void doubt_gaps(Diagnostics *diagnostics, const Program *program);
// Ranges that hold only `ds`.
void doubt_blank_ranges(Diagnostics *diagnostics, const Program *program);
// A tape that loads over something that the Spectrum needs.
void doubt_tape(Diagnostics *diagnostics, const Program *program);
// A raw binary whose name promises a container that its bytes are not.
void doubt_name(Diagnostics *diagnostics, const char *path, Text bytes);

#endif
