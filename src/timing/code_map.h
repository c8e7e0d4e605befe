// Finds the instruction at an address, and knows which instructions the program writes over.
#ifndef TRIAS_TIMING_CODE_MAP_H
#define TRIAS_TIMING_CODE_MAP_H

#include "timing/cost.h"
#include "timing/query.h"

typedef enum {
    MARK_TARGET = 1, // of a branch
    MARK_OPERAND_MODIFIED = 2,
    MARK_OPCODE_MODIFIED = 4,
    MARK_ROUTINE = 8, // the start of one
} Mark;

// An instruction. They are kept in the order they were emitted.
typedef struct Site {
    const LineRecord *record;
    uint8_t marks;
    bool is_followed; // directly, by the next site
    // For the graph being built.
    uint32_t stamp, block;
} Site;

typedef struct {
    uint32_t address, site;
} SiteAddress;

typedef struct {
    const Program *program;
    VECTOR(Site) sites;
    VECTOR(SiteAddress) by_address;
    uint32_t stamp;
} CodeMap;

// Where control goes: to `site`, or if that is NULL, somewhere that `fault` explains.
typedef struct {
    Site *site;
    FaultKind fault;
} Destination;

void code_map_build(CodeMap *map, const Program *program);
void code_map_free(CodeMap *map);
// `from`, which may be NULL, and `bank` settle which of several pieces of code at an address is
// meant.
Destination code_map_find(const CodeMap *map, uint32_t address, uint16_t bank, const Site *from);
Destination code_map_find_label(const CodeMap *map, CodePoint label);
void code_map_mark_written(CodeMap *map, Range written, bool operands_only);
// The address that a branch names. False for a return or a computed jump.
bool branch_target(const CodeMap *map, const LineRecord *record, uint32_t *target);
int64_t operand_of(const CodeMap *map, const LineRecord *record, size_t slot);

static inline const Claims *cost_claim(const LineRecord *record) {
    return record->claims && record->claims->has_cost ? record->claims : NULL;
}

static inline const Claims *bound_claim(const LineRecord *record) {
    return record->claims && record->claims->has_bound ? record->claims : NULL;
}

#endif
