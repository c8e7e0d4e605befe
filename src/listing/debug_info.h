// Files that tell a debugger of the program. Each format is a row of a table, and the function that
// writes it.
#ifndef TRIAS_LISTING_DEBUG_INFO_H
#define TRIAS_LISTING_DEBUG_INFO_H

#include "program/program.h"
#include "source/diagnostic.h"

// The debuggers know 64 KiB, and banks within it.
enum { LAST_DEBUGGED_ADDRESS = UINT16_MAX };

typedef struct {
    const char *extension;
    void (*write)(Buffer *out, const Program *program, Diagnostics *diagnostics);
    bool needs_highlights;
} DebugFormat;

// NULL if the extension names none.
const DebugFormat *debug_format_of_path(const char *path);
// Reports an error if the format cannot describe this program.
void write_debug_info(Buffer *out, const DebugFormat *format, const Program *program,
                      Diagnostics *diagnostics);
// The bank that must be switched in for the location to be seen, or NO_BANK.
uint16_t visible_bank(const Program *program, Location location);

#endif
