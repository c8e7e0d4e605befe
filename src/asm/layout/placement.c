#include "asm/layout/placement.h"

#include "asm/layout/misplaced.h"
#include "asm/layout/section.h"

typedef struct {
    Section *section;
    SectionUse *use;
} Placed;

typedef VECTOR(Placed) Order;

static int compare_ranks(const void *left, const void *right) {
    const Placed *a = left, *b = right;
    return a->use->bank.number != b->use->bank.number
               ? ORDER(a->use->bank.number, b->use->bank.number)
           : a->use->rank != b->use->rank ? ORDER(a->use->rank, b->use->rank)
                                          : ORDER(a->use, b->use);
}

static int compare_starts(const void *left, const void *right) {
    const Placed *a = left, *b = right;
    uint32_t first = a->section->start.address, second = b->section->start.address;
    return a->use->bank.number == b->use->bank.number && first != second
               ? ORDER(first, second)
               : compare_ranks(left, right);
}

static uint32_t end_of(const Section *section) {
    return section->start.address + section->size;
}

// Where the code outside the sections leaves off.
static uint32_t first_free_address(const Layout *layout, uint16_t bank) {
    const Sections *sections = &layout->sections;
    if (bank != NO_BANK)
        return bank == layout->bank.number ? (uint32_t)layout->position.address
                                           : layout->bank_uses.items[bank].resume;
    uint32_t origin = layout->rules->section_origin;
    if (layout->rules->always_has_section)
        return origin;
    return origin ? MAX(origin, sections->plain_top) : sections->plain_end;
}

// Returns where it ends.
static uint32_t check_guesses_of(Layout *layout, Placed placed, uint32_t free_address) {
    const Section *section = placed.section;
    SectionPlan *plan = placed.use->plan;
    uint32_t alignment = placed.use->alignment;
    bool floats = layout->program->is_object && !section->has_address;
    if (!section->has_address && !floats)
        plan->start = MIN((free_address + alignment - 1) / alignment * alignment, ADDRESS_LIMIT);
    bool are_blanks_wrong = section->is_stored ? placed.use->has_lost_blanks : plan->is_stored;
    if (plan->start != section->start.address || are_blanks_wrong ||
        floats != is_floating(section->start.space))
        unsettle(layout->pass, placed.use->named, section->name);
    plan->is_stored = section->is_stored;
    plan->had_address = section->has_address;
    return plan->start + section->size;
}

static const char *plural(uint32_t count) {
    return count == 1 ? "" : "s";
}

static void check_limit(Layout *layout, Placed placed) {
    const Section *section = placed.section;
    if (!section->limit || end_of(section) <= section->limit)
        return;
    uint32_t excess = end_of(section) - section->limit;
    error_at(layout->pass, placed.use->overflow.line ? placed.use->overflow : placed.use->named,
             "the section '%.200s' passes its limit, %04Xh, here, by %u byte%s in all",
             section->name, section->limit, excess, plural(excess));
}

static void report_overlap_of(Layout *layout, Placed low, Placed high) {
    uint32_t start = high.section->start.address,
             count = MIN(end_of(low.section), end_of(high.section)) - start;
    error_at(layout->pass, high.use->named,
             "the section '%.200s', at %04Xh to %04Xh, overlaps '%.200s' by %u byte%s",
             high.section->name, start, end_of(high.section) - 1, low.section->name, count,
             plural(count));
    report_note(&layout->pass->diagnostics, low.use->named, "'%.200s' runs from %04Xh to %04Xh",
                low.section->name, low.section->start.address, end_of(low.section) - 1);
}

// False if there is one. The order is by address.
static bool check_overlaps(Layout *layout, const Order *order) {
    const Placed *highest = NULL;
    bool is_clear = true;
    FOR_EACH (const Placed, placed, *order) {
        if (!placed->section->size || is_floating(placed->section->start.space))
            continue;
        if (highest && highest->use->bank.number != placed->use->bank.number)
            highest = NULL;
        if (highest && placed->section->start.address < end_of(highest->section)) {
            report_overlap_of(layout, *highest, *placed);
            is_clear = false;
        }
        if (!highest || end_of(placed->section) > end_of(highest->section))
            highest = placed;
    }
    return is_clear;
}

// Bytes that are written twice give themselves away, but not those in a section that only reserves.
static void check_room_of(Layout *layout, Placed placed) {
    const Section *section = placed.section;
    const Image *image = &layout->program->image;
    if (section->is_stored || (image->banks_end && section->start.space.bank == NO_BANK))
        return;
    uint32_t count = ranges_count_in(&image->ranges,
                                     (Range){section->position, section->position + section->size});
    if (count)
        error_at(layout->pass, placed.use->named,
                 "the section '%.200s', at %04Xh to %04Xh, overlaps %u byte%s of code outside the "
                 "sections",
                 section->name, section->start.address, end_of(section) - 1, count, plural(count));
}

static void check_fit(Layout *layout, Order *order) {
    FOR_EACH (const Placed, placed, *order)
        check_limit(layout, *placed);
    SORT(*order, compare_starts);
    if (!check_overlaps(layout, order))
        return;
    FOR_EACH (const Placed, placed, *order)
        check_room_of(layout, *placed);
    const PlacedRange *overlap = &layout->sections.overlap;
    if (overlap->place.line)
        report_overwrite(layout, overlap->place, overlap->range.start);
}

void place_sections(Layout *layout) {
    Order order = {0};
    for (size_t i = 1; i < layout->sections.uses.count; i++)
        PUSH(order, (Placed){&layout->program->sections.items[i], &layout->sections.uses.items[i]});
    SORT(order, compare_ranks);
    uint32_t free_address = 0;
    FOR_EACH (const Placed, placed, order) {
        uint16_t bank = placed->use->bank.number;
        if (placed == order.items || placed[-1].use->bank.number != bank)
            free_address = first_free_address(layout, bank);
        free_address = check_guesses_of(layout, *placed, free_address);
    }
    if (!layout->pass->is_unsettled)
        check_fit(layout, &order);
    free(order.items);
}
