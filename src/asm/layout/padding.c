#include "asm/layout/padding.h"

#include <inttypes.h>

void pad_reservations(Layout *layout) {
    Program *program = layout->program;
    size_t kept = 0;
    FOR_EACH (const Reservation, room, program->reservations) {
        bool overlaps;
        if (room->is_virtual || program->image.bytes.length + room->size > IMAGE_LIMIT) {
            program->reservations.items[kept++] = *room;
            continue;
        }
        memset(image_add(&program->image, room->position, room->start, room->size, &overlaps),
               use_fill_byte(layout), room->size);
        LAST(program->image.segments).blank_size += room->size;
    }
    program->reservations.count = kept;
    layout->owes_padding = false;
}

bool pad_to_origin(Layout *layout, int64_t address) {
    int64_t here = load_address(layout);
    if (here == layout->rules->origin || layout->virtual.line)
        return false;
    begin_stretch(layout);
    if (address < here)
        refuse(layout->pass, "in this dialect 'org' cannot go back from %06" PRIX64 "h", here);
    else if (address > here)
        emit_repeated(layout, use_fill_byte(layout), address - here);
    return true;
}

uint8_t use_fill_byte(Layout *layout) {
    layout->has_used_first_fill |= !layout->is_fill_named;
    return layout->fill;
}

// ez80asm begins its second pass with the byte that its first ended with.
void set_fill_byte(Layout *layout) {
    uint8_t fill = fill_operand(layout, 0, layout->fill);
    if (layout->has_used_first_fill && fill != layout->fill) {
        report_warning(&layout->pass->diagnostics, WARNING_AMBIGUOUS, operation_place(layout->pass),
                       "earlier padding stays %02Xh, where ez80asm gives it the last 'fillbyte'; "
                       "put one before it",
                       layout->fill);
        layout->has_used_first_fill = false;
    }
    layout->fill = fill;
    layout->is_fill_named = true;
}
