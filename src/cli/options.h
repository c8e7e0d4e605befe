// The command line.
#ifndef TRIAS_CLI_OPTIONS_H
#define TRIAS_CLI_OPTIONS_H

#include "asm/settings.h"
#include "listing/format.h"
#include "machine/run.h"
#include "output/format.h"

typedef enum {
    RUN_ASSEMBLE,
    RUN_TRANSLATE,
    RUN_DISASSEMBLE,
    RUN_EXPLAIN,
    RUN_HELP,
    RUN_VERSION
} RunMode;
typedef enum { COLOR_AUTO, COLOR_ALWAYS, COLOR_NEVER } ColorChoice;

typedef struct {
    RunMode mode;
    Settings settings;
    const char *output, *listing, *map, *symbols, *depfile;
    const char *debug_info;
    const Format *format; // NULL if it is not given
    const ListingFormat *listing_format;
    Columns columns;
    bool writes_no_image, hides_warnings, has_fill;
    uint32_t refused_warnings;
    ColorChoice color;
    bool runs;
    RunSettings run;
    Syntax translation;
    const char *explained;
    bool has_origin;
    uint32_t origin;
    VECTOR(uint32_t) entries;
    VECTOR(Range) data;
    VECTOR(const char *) name_files;
    VECTOR(const char *) sources, include_folders, definitions;
    Buffer complaint; // about wrong usage
} Options;

static inline bool is_about_trias(RunMode mode) {
    return mode == RUN_HELP || mode == RUN_VERSION;
}

// False if the usage is wrong. The arguments from an @FILE last as long as `files`.
bool parse_options(Options *options, FileSet *files, Strings arguments);
void options_free(Options *options);

#endif
