// An object for SDCC's linker: ASxxxx's text format, with addresses of three bytes.
#ifndef TRIAS_OUTPUT_REL_H
#define TRIAS_OUTPUT_REL_H

#include "output/format.h"

const char *write_rel(Buffer *out, const Program *program, ImageOptions options);

#endif
