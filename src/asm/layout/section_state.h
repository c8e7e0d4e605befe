// What the layout remembers of the sections, within a pass and from one to the next.
#ifndef TRIAS_ASM_LAYOUT_SECTION_STATE_H
#define TRIAS_ASM_LAYOUT_SECTION_STATE_H

#include "base/hash.h"
#include "program/program.h"

// Where the last pass put a section, which is this one's guess.
typedef struct {
    const char *name;
    uint32_t start;
    uint32_t shift;   // of its place in the image, and
    uint16_t overlay; // its space, if an earlier part has its addresses
    bool has_start, is_stored;
    bool is_fixed; // by --section
    bool had_address;
    uint8_t pass; // the last that named it, at this index
    uint16_t index;
    uint8_t absolute_pass; // the last in which it was an absolute area
} SectionPlan;

typedef struct {
    HashTable by_name;
    Arena arena;
    bool ignores_case;
} SectionPlans;

typedef struct {
    SectionPlan *plan;
    Place named, overflow; // the first statement that named it, and the first to pass its limit
    Bank bank;
    Space space;
    int64_t resume, offset, org_limit; // as they were when it was left
    int64_t org_base;                  // what a relative `org` counts from
    uint32_t alignment;
    size_t share;    // 1 + the index of its latest
    uint16_t module; // the last to enter it
    uint8_t rank;
    bool begins_part;     // though it has no address
    bool has_lost_blanks; // taken for one that only reserves, it has left room unwritten
} SectionUse;

typedef struct {
    SectionPlans *plans;
    VECTOR(SectionUse) uses; // as in Program.sections
    uint16_t module;
    int64_t limit;                 // of the section in hand; 0 for none
    size_t entry_size, blank_size; // of the image when it was entered, and the blanks since
    int64_t entry_address;
    uint32_t plain_end; // the last $ outside sections and banks
    uint32_t plain_top; // the end of the highest code that came before any section had content
    bool has_content;
    bool is_in_default_area; // of an object, and no statement has named it
    bool has_new_bank;       // no section has been named since `bank`
    PlacedRange overlap;     // the first bytes that were written twice
} Sections;

#endif
