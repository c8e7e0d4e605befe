// Finds the code at a location. Control follows the bytes, so an instruction may also start in
// data or inside another one.
#ifndef TRIAS_TIMING_CODE_MAP_H
#define TRIAS_TIMING_CODE_MAP_H

#include "timing/cost.h"
#include "timing/query.h"

// What is known of each byte of the image.
typedef enum {
    MARK_CODE = 1,    // it was assembled as part of an instruction
    MARK_OPERAND = 2, // and not of its opcode
    MARK_TARGET = 4,  // of a branch, or the start of a routine
    MARK_WRITTEN = 8, // by the program
    MARK_SPLIT = 16,  // the cases that the instruction here leaves are followed one by one
    MARK_CALLED = 32,
    MARK_JUMPED_TO = 64,
    MARK_LINKED = 128, // the linker fills it in
} Mark;

typedef struct Site Site;

// A place that a computed jump was seen to go to.
typedef struct Sighting {
    Site *site;
    const struct Sighting *next;
} Sighting;

// A place that control may come to.
struct Site {
    CodeStep step;   // its instruction is NULL if there is no code to follow,
    FaultKind fault; // and this says why
    Location location;
    const LineRecord *record;
    uint32_t index;  // into the image's bytes
    uint32_t anchor; // of its operand, if that points into the image
    int32_t operands[MAX_VALUES];
    Cpu cpu;
    bool is_crosswise;   // a suffix gives its data the width of the eZ80's other mode
    uint8_t data_page;   // where its addresses of 16 bits are taken to lie
    uint8_t wanted;      // the flags worth finding, with SERVES_MORE; 0 until it is first needed
    Site *next, *target; // found when they are first needed
    const Sighting *sightings;
    uint32_t arrivals; // how many assembled branches name it
    // Each of these counts only while its stamp is current.
    uint32_t graph_stamp, block, timer_stamp, fence_stamp, loop_stamp;
    struct Subroutine *subroutine;
};

// Bytes of the image at consecutive addresses. An overlay has a second piece, where it is stored.
typedef struct {
    Location start;
    uint32_t size, index;
    bool is_storage;
} Piece;

typedef VECTOR(Piece) Pieces;

enum { MAP_PAGE = 256 };

typedef struct {
    const Program *program;
    Arena arena;
    Pieces *pages; // the pieces that touch each page of addresses
    size_t page_count;
    VECTOR(const LineRecord *) records; // those with bytes
    // For each byte of the image.
    uint8_t *marks;
    uint32_t *uses; // the stamp of the last proof that relied on it
    Site **sites;
    uint32_t stamp; // the last that was given out
    bool has_bounds;
    size_t surprises; // how often a byte that was relied on turned out to be written
} CodeMap;

void code_map_build(CodeMap *map, const Program *program);
void code_map_free(CodeMap *map);

// The pieces that may hold the address.
static inline Pieces pieces_near(const CodeMap *map, uint32_t address) {
    return address / MAP_PAGE < map->page_count ? map->pages[address / MAP_PAGE] : (Pieces){0};
}

// 1 + the index of the byte that code in `space` finds at the address; 0 if that is not known.
uint32_t anchor_at(const CodeMap *map, uint32_t address, Space space);
const LineRecord *record_holding(const CodeMap *map, uint32_t index);
Site *site_of_record(CodeMap *map, const LineRecord *record);
Site *site_of_point(CodeMap *map, CodePoint point);
Site *site_after(CodeMap *map, Site *site);
// Where a branch goes by its operand. NULL for a return or a computed jump.
Site *site_named(CodeMap *map, Site *branch);
// Where a computed jump goes with this address, which lies in its own page unless in ADL mode.
Site *site_computed(CodeMap *map, const Site *branch, uint32_t address);
// The same, for an address in a floating space.
Site *site_linked(CodeMap *map, const Site *branch, Location location);

// Where an operand lies among the site's bytes.
static inline uint32_t operand_offset(const Site *site, size_t slot) {
    Code code = site->step.code;
    return (uint32_t)(code_slot_offset(code, slot) + site->step.size - code_size(code));
}

static inline uint32_t data_page(const Site *site) {
    return site->data_page * (uint32_t)PAGE_SIZE;
}

// What its first operand points at, if that is an address of data.
static inline uint32_t operand_address(const Site *site) {
    uint32_t operand = (uint32_t)site->operands[0];
    return data_page(site) +
           (site->is_crosswise || site->data_page ? operand % PAGE_SIZE : operand);
}

// What the source claims of the instruction; NULL for nothing.
static inline const Claims *site_claims(const Site *site) {
    return site->record && site->record->index == site->index ? site->record->claims : NULL;
}

static inline bool site_has_cost(const Site *site) {
    return site_claims(site) && site_claims(site)->has_cost;
}

#endif
