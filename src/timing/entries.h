// The places that a listing times: a program's global labels on code.
#ifndef TRIAS_TIMING_ENTRIES_H
#define TRIAS_TIMING_ENTRIES_H

#include "program/program.h"

typedef struct {
    const Symbol *name;
    const LineRecord *labelled;
    const LineRecord *first; // its first instruction
    uint32_t size; // up to its last instruction before the next global label in its section
} Entry;

typedef VECTOR(Entry) Entries;

// In the order of the records. Labels that stand one after another have the same code.
Entries find_entries(const Program *program);

#endif
