// The image as a file: raw binary, Intel HEX, Motorola S-records, MSX BLOAD and Spectrum tape.
#ifndef TRIAS_OUTPUT_FORMAT_H
#define TRIAS_OUTPUT_FORMAT_H

#include "program/program.h"

typedef enum { FORMAT_BIN, FORMAT_HEX, FORMAT_SREC, FORMAT_MSX, FORMAT_TAP, FORMAT_COUNT } Format;

typedef struct {
    Format format;
    uint8_t fill;
    Text title; // of a tape's files
} ImageOptions;

Format format_of_path(const char *path);
const char *format_extension(Format format);
// Returns NULL, or why the format cannot hold this program.
const char *write_image(Buffer *out, const Program *program, ImageOptions options);

#endif
