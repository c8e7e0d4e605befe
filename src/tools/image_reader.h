// Reads a file back into an image: a binary, records, a BLOAD file or a tape.
#ifndef TRIAS_TOOLS_IMAGE_READER_H
#define TRIAS_TOOLS_IMAGE_READER_H

#include "output/format.h"
#include "source/diagnostic.h"

typedef struct {
    File *file;
    Cpu cpu;
    Program *program; // gets the image and the entry
    Diagnostics *diagnostics;
} ImageReader;

// With no `format`, the file's name or contents decide. `origin`, for a binary, may be NULL.
void read_image(const ImageReader *reader, const Format *format, const uint32_t *origin);

#endif
