// Puts the image into memory, and knows which line each byte there comes from.
#ifndef TRIAS_MACHINE_MEMORY_H
#define TRIAS_MACHINE_MEMORY_H

#include "machine/processor.h"
#include "program/program.h"

typedef struct Runner Runner;

// How a byte came to be in memory.
typedef struct {
    uint32_t index; // into the image's bytes
    bool is_loaded; // from there
    bool is_written;
} Provenance;

typedef struct {
    Provenance *bytes;                   // for each address
    VECTOR(const LineRecord *) emitters; // the records that have bytes, in the order of those
    VECTOR(const Segment *) displaced;   // those that do not run where they are stored
} Memory;

// The line that an address is charged to.
typedef struct {
    const LineRecord *record; // NULL if there is none
    bool is_start;            // the address is that of its first byte
} Owner;

static inline bool is_vacant(Provenance byte) {
    return !byte.is_loaded && !byte.is_written;
}

void memory_load(Runner *runner);
void memory_free(Runner *runner);
// Of overlays that are equally like what is in memory, the one in `likely` is taken.
Owner owner_at(const Runner *runner, uint32_t address, Space likely);
// The line that is assembled to run at `location`, if it is stored elsewhere and nothing has been
// copied there. Otherwise NULL.
const LineRecord *uncopied_line(const Runner *runner, Location location);

#endif
