#include "asm/layout/misplaced.h"

#include <inttypes.h>

#include "asm/read/frame.h"

bool note_overflow(Assembler *as, int64_t start, int64_t size) {
    const Bank *bank = &as->counter.bank;
    BankUse *use = &as->bank_uses.items[bank->number];
    if (start < 0 || start > bank->size + use->excess)
        return false;
    if (!use->excess)
        use->overflow = kept_place(as, operation_place(as));
    use->excess = MAX(use->excess, start + size - bank->size);
    return true;
}

// Sources for the MSX write this by hand, before their first `org`.
static bool is_bload_header(const Image *image) {
    return image->bytes.length == BLOAD_HEADER_SIZE && (uint8_t)image->bytes.data[0] == BLOAD_MARK;
}

void note_origin(Assembler *as) {
    Counter *counter = &as->counter;
    const Image *image = &as->program.image;
    // Blanks after a gap are harmless at the end of a stream, but not before more values.
    if (!image->is_stream ||
        (counter->gap.place.line && counter->gap.range.start != image_position(image)))
        return;
    Range skipped = {image_position(image), (uint32_t)(counter->address + counter->offset)};
    counter->gap.place.line = NULL;
    if (skipped.start < skipped.end && image->bytes.length > counter->placed_size &&
        !is_bload_header(image))
        counter->gap = (PlacedRange){kept_place(as, operation_place(as)), skipped};
}

// A struct's instance has a 0 written for each field that has no value.
static bool is_empty_field(const Assembler *as) {
    if (!as->frame || as->frame->kind != FRAME_GENERATED)
        return false;
    const Statement *statement = &as->scanner.statement;
    FOR_EACH (const Term, term, statement->terms)
        if (term->kind != TERM_NUMBER || term->number)
            return statement->directive == DIRECTIVE_SPACE;
    return true;
}

void note_value(Assembler *as) {
    Counter *counter = &as->counter;
    if (!counter->virtual.line) {
        PUSH(as->program.gaps, counter->gap);
        counter->gap.place.line = NULL;
    } else if (!is_empty_field(as)) {
        report_warning(&as->diagnostics, WARNING_VIRTUAL, operation_place(as),
                       "this value is dropped, since a 'virtual' block emits nothing; use 'ds'");
    }
}

void note_virtual_block(Assembler *as) {
    Counter *counter = &as->counter;
    Range range = {counter->virtual_start, (uint32_t)counter->address};
    if (range.start >= range.end)
        return;
    PUSH(counter->virtual_blocks, (PlacedRange){counter->virtual, range});
    PUSH(as->program.reservations,
         (Reservation){plain_location(range.start), range.end - range.start, true});
}

static int compare_blocks(const void *left, const void *right) {
    const PlacedRange *a = left, *b = right;
    return a->range.start != b->range.start ? ORDER(a->range.start, b->range.start)
                                            : ORDER(a->place.line->order, b->place.line->order);
}

static void warn_of_overlapping_blocks(Assembler *as) {
    SORT(as->counter.virtual_blocks, compare_blocks);
    const PlacedRange *highest = NULL;
    FOR_EACH (const PlacedRange, block, as->counter.virtual_blocks) {
        if (highest && block->range.start < highest->range.end) {
            report_warning(&as->diagnostics, WARNING_VIRTUAL, block->place,
                           "this block shares %04Xh to %04Xh with another", block->range.start,
                           MIN(block->range.end, highest->range.end) - 1);
            report_note(&as->diagnostics, highest->place, "the other block is here");
        }
        if (!highest || block->range.end > highest->range.end)
            highest = block;
    }
}

void report_misplaced(Assembler *as) {
    for (size_t i = 0; i < as->bank_uses.count; i++) {
        const Bank *bank = &as->program.banks.items[i];
        const BankUse *use = &as->bank_uses.items[i];
        if (use->excess)
            error_at(as, use->overflow,
                     "bank %d, which runs from %04Xh to %04Xh, overflows here, by %" PRId64
                     " byte%s in all",
                     bank->number, bank->address, bank->address + bank->size - 1, use->excess,
                     use->excess == 1 ? "" : "s");
    }
    warn_of_overlapping_blocks(as);
}
