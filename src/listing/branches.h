// Which instructions name which others: the jumps, the calls, and the loads of a label's address.
// This is only what the source says, for arranging a listing. No proof rests on it.
#ifndef TRIAS_LISTING_BRANCHES_H
#define TRIAS_LISTING_BRANCHES_H

#include "program/program.h"

typedef struct {
    uint32_t from, to; // indexes of records
    Flow flow;         // FLOW_ON for a load
} Branch;

typedef VECTOR(Branch) Branches;

// In the order of `from`.
Branches find_branches(const Program *program);

#endif
