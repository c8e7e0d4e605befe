#include "asm/emit/relocation.h"

#include <inttypes.h>

#include "asm/value/relative.h"

// Until it is linked, the image has what would be right for a base of 0.
static void add_field(Patches *patches, uint32_t index, FieldKind kind, Result result) {
    Relation relation = result.relation;
    int32_t offset =
        (int32_t)(relation.part == PART_HIGH      ? result.value << 8 | relation.low
                  : relation.base >= FIRST_EXTERN ? as_signed(patches->values, result.value)
                                                  : result.value);
    Relocation relocation = {index, offset, relation.base, (uint8_t)kind};
    PUSH(patches->program->object.relocations, relocation);
    uint32_t shown = kind == FIELD_DISTANCE ? 0 : (uint32_t)offset >> (kind == FIELD_HIGH ? 8 : 0);
    for (uint32_t i = 0; i < relocation_size(&relocation); i++)
        patches->program->image.bytes.data[index + i] = (char)(shown >> 8 * i);
}

// The linker measures from where the jump is stored.
static void relocate_jump(Patches *patches, const Hole *hole, Place place, uint32_t index,
                          Result target) {
    Space space = hole->location.space;
    if (target.relation.part || (space.overlay && !is_floating(space)))
        error_at(patches->pass, place,
                 "the linker cannot work out this distance; write 'jp' or 'jq'");
    else
        add_field(patches, index, FIELD_DISTANCE, target);
}

// An extern may well be a small constant, such as a port.
static void relocate_byte(Patches *patches, Place place, uint32_t index, bool is_signed,
                          Result result) {
    if (patches->rules->truncates)
        add_field(patches, index, FIELD_LOW, result);
    else if (result.relation.base >= FIRST_EXTERN && !is_signed)
        add_field(patches, index, FIELD_BYTE, result);
    else
        error_at(patches->pass, place,
                 "only the linker knows this, and it may not fit in %s; write 'low(...)' or "
                 "'high(...)'",
                 is_signed ? "a displacement" : "a byte");
}

static void relocate_value(Patches *patches, const Hole *hole, Place place, SlotKind kind,
                           uint32_t index, Result result) {
    size_t size = kind ? slot_size(kind) : hole->size;
    if (kind == SLOT_LITERAL) {
        refuse_relative(patches->values, place, result.relation.base);
    } else if (result.relation.part) {
        add_field(patches, index + (kind == SLOT_SWAPPED),
                  result.relation.part == PART_HIGH ? FIELD_HIGH : FIELD_LOW, result);
    } else if (size == 1) {
        relocate_byte(patches, place, index, kind == SLOT_DISPLACEMENT, result);
    } else if (kind == SLOT_SWAPPED) {
        add_field(patches, index, FIELD_HIGH, result);
        add_field(patches, index + 1, FIELD_LOW, result);
    } else if (size == 2) {
        add_field(patches, index, FIELD_WORD, result);
    } else {
        error_at(patches->pass, place, "in an object an address has 16 bits, and this takes %zu",
                 8 * size);
    }
}

bool relocate(Patches *patches, const Hole *hole, Place place, Result result) {
    SlotKind kind = hole->code.instruction ? code_slot_kind(hole->code, hole->slot) : SLOT_NONE;
    if (hole->record && !hole->slot) {
        LineRecord *record = &patches->program->records.items[hole->record - 1];
        record->target =
            result.relation.base ? base_space(result.relation.base) : fixed_space(record->target);
    }
    if (kind == SLOT_RELATIVE ? moves_along(hole->location.space, result) : !result.relation.base)
        return false;
    uint32_t index = hole->index + (kind ? (uint32_t)code_slot_offset(hole->code, hole->slot) : 0);
    if (result.value <= -PAGE_SIZE || result.value >= PAGE_SIZE)
        error_at(patches->pass, place, "%" PRId64 " does not fit in an address of an object",
                 result.value);
    else if (kind == SLOT_RELATIVE)
        relocate_jump(patches, hole, place, index, result);
    else
        relocate_value(patches, hole, place, kind, index, result);
    return true;
}
