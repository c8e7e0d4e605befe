// The numbers that follow a saving directive, read by a table.
#ifndef TRIAS_ASM_SJASMPLUS_PARAMETERS_H
#define TRIAS_ASM_SJASMPLUS_PARAMETERS_H

#include "asm/sjasmplus/room.h"

enum { MOST_PARAMETERS = 5 };

typedef struct {
    const char *what;
    Span range;
    bool is_optional; // the list may end before it
    int64_t usual;    // its value then
} Parameter;

// Those that are not used have no `what`.
typedef Parameter Parameters[MOST_PARAMETERS];

// Reads all that is left of a statement. False after an error, or if a number has no value yet.
bool read_parameters(Room *room, Text list, const Parameters parameters,
                     int64_t values[MOST_PARAMETERS]);
// Reports an error unless nothing is left.
bool check_list_ends(Room *room, Text list);
// Reports an error if these bytes run past the end of the address space.
bool check_in_memory(Room *room, int64_t address, int64_t length);

#endif
