// What the text, JSON and HTML listings share.
#ifndef TRIAS_LISTING_LISTING_H
#define TRIAS_LISTING_LISTING_H

#include "base/spool.h"
#include "listing/outline.h"
#include "listing/symbols.h"
#include "listing/text_map.h"
#include "machine/profile.h"
#include "program/module.h"
#include "source/charset.h"
#include "timing/routine.h"

// The CPUs whose cycles are shown.
typedef struct {
    Cpu cpus[CPU_COUNT];
    uint32_t clocks[CPU_COUNT]; // 0 where none is given
    size_t count;
} Columns;

typedef struct {
    const Program *program;
    Columns columns;
    Routines routines;
    Map map;
    Outline outline;
    AddressStyle addresses;
    const Profile *profile; // NULL without a run
    Buffer recoded;
} Listing;

// The cycles since the last label, with no branch taken.
typedef struct {
    int64_t cycles;
    bool has_estimate, has_gap;
} Sum;

// Instructions that run one after another, together. The last one's two figures are their two.
typedef struct {
    int64_t taken, not_taken;
    Certainty certainty;
    bool is_pair;
} LineCycles;

// With no columns, the CPUs that the program was assembled for are shown.
Columns shown_columns(const Program *program, Columns columns);
// A profile must be of the CPUs that are shown, in their order.
void listing_open(Listing *listing, const Program *program, Columns columns,
                  const Profile *profile);
void listing_close(Listing *listing);

static inline size_t record_number(const Listing *listing, const LineRecord *record) {
    return (size_t)(record - listing->program->records.items);
}

// NO_BANK for all but a label that lies in a bank. A variable is in none, though its `virtual`
// block may stand in a bank's part of the source.
uint16_t symbol_bank(const Listing *listing, const Symbol *symbol);
// NO_BANK if it has no address, or lies in none.
static inline uint16_t record_bank(const Listing *listing, const LineRecord *record) {
    bool is_virtual = record->head->label && record->head->label->is_virtual;
    return record->has_address && !is_virtual ? holding_bank(&listing->map, record->location)
                                              : NO_BANK;
}

// The line in UTF-8 if its encoding is known, and otherwise as it is. Valid until the next call.
Text listed_source(Listing *listing, const Line *line);
LineCycles line_cycles(const Program *program, const LineRecord *first, const LineRecord *end,
                       Cpu cpu);
// Brings each column's sum up to and including the record.
void update_sums(const Listing *listing, const LineRecord *record, Sum *sums);
// 12, ~12 with an estimate in it, 12? with a figure missing.
void write_sum(Buffer *out, Sum sum);

// "3E 05"
static inline void write_hex_bytes(Buffer *out, const uint8_t *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (i)
            buffer_char(out, ' ');
        buffer_hex(out, bytes[i], 2);
    }
}

#endif
