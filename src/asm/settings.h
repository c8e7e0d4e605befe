// What the caller chooses for an assembly.
#ifndef TRIAS_ASM_SETTINGS_H
#define TRIAS_ASM_SETTINGS_H

#include "source/diagnostic.h"
#include "syntax/dialect.h"

// --section NAME=ADDRESS
typedef struct {
    Text name;
    uint32_t address;
} Placement;

typedef struct {
    Strings sources, include_folders;
    Strings definitions; // NAME or NAME=EXPR
    VECTOR(Placement) placements;
    bool links; // each source is a module, and `public` counts
    const Dialect *dialect;
    Cpu cpu;
    Syntax syntax;
    uint32_t clock;
    uint8_t fill;
    const char *output_root; // under which the files that a source names must lie; NULL for "."
    const char *input_charset, *string_charset;
    bool underscore_is_local;
    bool reserves_registers; // a symbol cannot stand in for one even where only it would fit
    bool keeps_records, keeps_symbols, keeps_highlights, keeps_mentions; // in the program
    bool format_is_named;
    bool output_is_named; // so the files that the source names are not written
    bool is_object;       // for a linker to place
    bool is_trial;        // nobody will read its messages
    WarningPolicy warnings;
} Settings;

#endif
