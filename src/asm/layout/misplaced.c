#include "asm/layout/misplaced.h"

#include <inttypes.h>

#include "asm/layout/padding.h"
#include "asm/layout/section.h"
#include "asm/read/frame.h"

bool note_overflow(Layout *layout, int64_t start, int64_t size) {
    const Bank *bank = &layout->bank;
    BankUse *use = &layout->bank_uses.items[bank->number];
    if (start < 0 || start > bank->size + use->excess)
        return false;
    if (!use->excess)
        use->overflow = kept_place(layout->pass, operation_place(layout->pass));
    use->excess = MAX(use->excess, start + size - bank->size);
    return true;
}

void note_section_overflow(Layout *layout, int64_t size) {
    SectionUse *use = current_use(layout);
    if (!use->overflow.line && !layout->virtual.line &&
        load_address(layout) + size > layout->sections.limit)
        use->overflow = kept_place(layout->pass, operation_place(layout->pass));
}

void report_overwrite(Layout *layout, Place place, uint32_t address) {
    if (layout->rules->may_overwrite)
        report_warning(&layout->pass->diagnostics, WARNING_OVERWRITE, place,
                       "this overwrites earlier bytes at %04Xh", address);
    else
        error_at(layout->pass, place,
                 "bytes are written twice, at %04Xh; an earlier %s put some here", address,
                 layout->sections.uses.count > 1 ? "'org' or section" : "'org'");
}

// Sources for the MSX write this by hand, before their first `org`.
static bool is_bload_header(const Image *image) {
    return image->bytes.length == BLOAD_HEADER_SIZE && (uint8_t)image->bytes.data[0] == BLOAD_MARK;
}

void note_origin(Layout *layout) {
    const Image *image = &layout->program->image;
    // Blanks after a gap are harmless at the end of a stream, but not before more values.
    if (!image->is_stream ||
        (layout->gap.place.line && layout->gap.range.start != image_position(image)))
        return;
    Range skipped = {image_position(image), (uint32_t)(layout->position.address + layout->offset)};
    layout->gap.place.line = NULL;
    if (skipped.start < skipped.end && image->bytes.length > layout->placed_size &&
        !is_bload_header(image))
        layout->gap =
            (PlacedRange){kept_place(layout->pass, operation_place(layout->pass)), skipped};
}

// A struct's instance has a 0 written for each field that has no value.
static bool is_empty_field(const Layout *layout) {
    if (!layout->reader->frame || layout->reader->frame->kind != FRAME_GENERATED)
        return false;
    const Statement *statement = &layout->pass->scanner.statement;
    FOR_EACH (const Term, term, statement->terms)
        if (term->kind != TERM_NUMBER || term->number)
            return statement->directive == DIRECTIVE_SPACE ||
                   statement->directive == DIRECTIVE_LISTED_SPACE;
    return true;
}

void note_value(Layout *layout) {
    if (!layout->virtual.line) {
        PUSH(layout->program->gaps, layout->gap);
        layout->gap.place.line = NULL;
    } else if (!is_empty_field(layout)) {
        report_warning(&layout->pass->diagnostics, WARNING_VIRTUAL, operation_place(layout->pass),
                       "this value is dropped, since a 'virtual' block emits nothing; use 'ds'");
    }
}

void note_virtual_piece(Layout *layout) {
    Range range = {layout->virtual_piece.range.start, (uint32_t)layout->position.address};
    if (range.start >= range.end)
        return;
    PUSH(layout->virtual_blocks, (PlacedRange){layout->virtual_piece.place, range});
    PUSH(layout->program->reservations,
         (Reservation){plain_location(range.start), range.end - range.start, .is_virtual = true});
}

static int compare_blocks(const void *left, const void *right) {
    const PlacedRange *a = left, *b = right;
    return a->range.start != b->range.start ? ORDER(a->range.start, b->range.start)
                                            : ORDER(a->place.line->order, b->place.line->order);
}

static void warn_of_overlapping_blocks(Layout *layout) {
    SORT(layout->virtual_blocks, compare_blocks);
    const PlacedRange *highest = NULL;
    FOR_EACH (const PlacedRange, block, layout->virtual_blocks) {
        if (highest && block->range.start < highest->range.end) {
            report_warning(&layout->pass->diagnostics, WARNING_VIRTUAL, block->place,
                           "this block shares %04Xh to %04Xh with another", block->range.start,
                           MIN(block->range.end, highest->range.end) - 1);
            report_note(&layout->pass->diagnostics, highest->place, "the other block is here");
        }
        if (!highest || block->range.end > highest->range.end)
            highest = block;
    }
}

void report_misplaced(Layout *layout) {
    for (size_t i = 0; i < layout->bank_uses.count; i++) {
        const Bank *bank = &layout->program->banks.items[i];
        const BankUse *use = &layout->bank_uses.items[i];
        if (use->excess)
            error_at(layout->pass, use->overflow,
                     "bank %d, which runs from %04Xh to %04Xh, overflows here, by %" PRId64
                     " byte%s in all",
                     bank->number, bank->address, bank->address + bank->size - 1, use->excess,
                     use->excess == 1 ? "" : "s");
    }
    warn_of_overlapping_blocks(layout);
}
