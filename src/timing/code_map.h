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

// A place that control may come to. Every instruction has one, so it is kept small.
struct Site {
    const LineRecord *record;
    Location location;
    uint32_t index;  // into the image's bytes
    PackedCode code; // none if there is no code to follow,
    uint8_t fault;   // and this FaultKind says why
    uint8_t size, cpu;
    uint8_t data_page; // where its addresses of 16 bits are taken to lie
    uint8_t wanted;    // the flags worth finding, with SERVES_MORE; 0 until it is first needed
    bool is_decoded : 1, is_twin : 1;
    bool is_crosswise : 1;       // a suffix gives its data the width of the eZ80's other mode
    bool leads_to_neighbour : 1; // the site after it is the next in memory
    bool is_fenced : 1;
    bool is_cut : 1; // other graphs end here, as its own is large and does not lead back to them
    int32_t operand; // the first
    uint32_t anchor; // of that, if it points into the image
    uint32_t junction;
    uint32_t node; // for the graph that is being built
};

// What only some sites need. The sites are found when they are first asked for.
typedef struct {
    Site *next, *target;
    const Sighting *sightings;
    uint32_t arrivals;   // how many assembled branches name it
    uint32_t subroutine; // 1 + its index in the timer, or 0
} Junction;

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
    Site *sites; // one for each record with bytes, in their order
    size_t site_count;
    uint32_t *signposts;        // for every few bytes, the site that holds the first of them
    VECTOR(Junction) junctions; // the first stays empty, for the sites that have none
    VECTOR(Site *) fenced;
    // For each byte of the image.
    uint8_t *marks;
    uint32_t *uses;      // the stamp of the last proof that relied on it
    Site **other_sites;  // those in data, or within an instruction
    uint32_t *page_uses; // for each MAP_PAGE bytes, a stamp that none of theirs exceeds
    uint32_t stamp;      // the last that was given out
    bool has_bounds;
    bool has_other_calls; // in data or within an instruction, whose targets have no mark
    size_t surprises;     // how often a byte that was relied on turned out to be written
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
// The first byte that the proof with this stamp or a later one relied on, or the range's end.
uint32_t first_used(const CodeMap *map, Range range, uint32_t stamp);
Site *site_of_record(CodeMap *map, const LineRecord *record);
Site *site_of_point(CodeMap *map, CodePoint point);
// That of the record at a position in `sites`. NULL unless it is an instruction that can run.
Site *assembled_site(CodeMap *map, size_t position);
// The instruction that is assembled just before it and leads on to its address, or NULL.
Site *site_before(CodeMap *map, const Site *site);
// The slow part of site_after().
Site *find_site_after(CodeMap *map, Site *site);
// Where a branch goes by its operand. NULL for a return or a computed jump.
Site *site_named(CodeMap *map, Site *branch);
// Where a computed jump goes with this address, which lies in its own page unless in ADL mode.
Site *site_computed(CodeMap *map, const Site *branch, uint32_t address);
// The same, for an address in a floating space.
Site *site_linked(CodeMap *map, const Site *branch, Location location);

// A fenced proof keeps to some sites and what they call. There is one fence at a time.
void clear_fence(CodeMap *map);
void fence_site(CodeMap *map, Site *site);
// Gives the site one of its own. Valid until the next call.
Junction *edit_junction(CodeMap *map, Site *site);

// Notes that the proof with this stamp relies on a byte.
static inline void note_use(CodeMap *map, uint32_t index, uint32_t stamp) {
    map->uses[index] = stamp;
    map->page_uses[index / MAP_PAGE] = map->stamp;
}

static inline const Junction *junction_of(const CodeMap *map, const Site *site) {
    return &map->junctions.items[site->junction];
}

static inline Site *site_after(CodeMap *map, Site *site) {
    return site->leads_to_neighbour ? site + 1 : find_site_after(map, site);
}

static inline bool has_code(const Site *site) {
    return site->code.number;
}

// These three need a site that has code.
static inline const Instruction *site_instruction(const Site *site) {
    return &isa_instructions[site->code.number - 1];
}

static inline Code site_code(const Site *site) {
    return (Code){site_instruction(site), site->code.prefix, site->code.is_adl,
                  site->code.has_third_byte};
}

static inline CodeStep site_step(const Site *site) {
    return (CodeStep){site_code(site), site->size, site->is_twin};
}

static inline int32_t site_operand(const CodeMap *map, const Site *site, size_t slot) {
    const uint8_t *bytes = (const uint8_t *)map->program->image.bytes.data + site->index;
    return slot ? (int32_t)step_value(site_step(site), slot, bytes, site->location.address)
                : site->operand;
}

// Where an operand lies among the site's bytes.
static inline uint32_t operand_offset(const Site *site, size_t slot) {
    return (uint32_t)code_slot_offset(site_code(site), slot) + step_extra_size(site_step(site));
}

static inline uint32_t data_page(const Site *site) {
    return site->data_page * (uint32_t)PAGE_SIZE;
}

// What its first operand points at, if that is an address of data.
static inline uint32_t operand_address(const Site *site) {
    uint32_t operand = (uint32_t)site->operand;
    return data_page(site) +
           (site->is_crosswise || site->data_page ? operand % PAGE_SIZE : operand);
}

// What the source claims of the instruction; NULL for nothing.
static inline const Claims *site_claims(const Site *site) {
    return site->record && site->record->index == site->index ? site->record->head->claims : NULL;
}

static inline bool site_has_cost(const Site *site) {
    return site_claims(site) && site_claims(site)->has_cost;
}

#endif
