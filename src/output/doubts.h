// Warnings about an image file that is written as asked, but is unlikely to be what was meant.
#ifndef TRIAS_OUTPUT_DOUBTS_H
#define TRIAS_OUTPUT_DOUBTS_H

#include "output/format.h"
#include "source/diagnostic.h"

// What the format does to this program.
void doubt_layout(Diagnostics *diagnostics, const Program *program, Format format);
// A raw binary whose name promises a container that its bytes are not.
void doubt_name(Diagnostics *diagnostics, const char *path, Text bytes);

#endif
