// What the caller chooses for an assembly, and the services that it hands in.
#ifndef TRIAS_ASM_SETTINGS_H
#define TRIAS_ASM_SETTINGS_H

#include "program/program.h"
#include "source/diagnostic.h"
#include "syntax/statement.h"

typedef struct {
    uint32_t address;
    uint16_t bank;
    uint32_t order; // of the label's line, if it is a bare label; otherwise 0
} CodeAddress;

// A call of cycles(), mincycles() or maxcycles().
typedef struct {
    Place place;
    Function function;
    Cpu cpu;
    CodeAddress from, to;
    bool has_to;
    bool is_complete; // its arguments have values
    bool is_answered;
    int64_t cycles;
} Query;

typedef struct {
    Cpu cpu;
    int64_t cycles;
    uint32_t free_registers; // a bit for each 8-bit Register that it may change
    Syntax syntax;           // to write it in
} DelayRequest;

// Timing lies above this folder, so it is reached through these.
typedef struct {
    // Answers each complete query, or reports why not.
    void (*answer)(const Program *program, Query *queries, size_t count, Diagnostics *diagnostics);
    // Appends source that takes exactly this long. False if there is none.
    bool (*write_delay)(DelayRequest request, Buffer *source);
} TimingService;

typedef struct {
    const char *const *items;
    size_t count;
} Strings;

typedef struct {
    Strings sources, include_folders;
    Strings definitions; // NAME or NAME=EXPR
    const Dialect *dialect;
    Cpu cpu;
    Syntax syntax;
    uint32_t clock;
    uint8_t fill;
    const char *input_charset, *string_charset;
    bool underscore_is_local;
    bool reserves_registers; // a symbol cannot stand in for one even where only it would fit
    bool keeps_records;
    bool output_is_named; // so the files that the source names are not written
    bool is_trial;        // nobody will read its messages
    WarningPolicy warnings;
    TimingService timing;
} Settings;

#endif
