// The image as a file. A format is a row of `formats`, and the function that writes it.
#ifndef TRIAS_OUTPUT_FORMAT_H
#define TRIAS_OUTPUT_FORMAT_H

#include "program/program.h"
#include "source/diagnostic.h"

typedef struct {
    uint8_t fill;
    Text title; // of a tape's files, or an object's module
} ImageOptions;

typedef struct {
    const char *name;
    const char *extension;  // of a file that trias names
    const char *implied_by; // the extensions that choose it without -f
    // Returns NULL, or why the format cannot hold this program.
    const char *(*write)(Buffer *out, const Program *program, ImageOptions options);
    // Warns of what the format does to this program. May be NULL.
    void (*doubt)(Diagnostics *diagnostics, const Program *program);
    bool is_object; // the linker will place it, which changes how it is assembled
} Format;

extern const Format formats[];
extern const size_t format_count;

// The raw binary.
const Format *default_format(void);
const Format *format_of_path(const char *path);

#endif
