#include "timing/floating.h"

// The symbol of a base has this bit.
static const uint32_t base_symbol = 1U << 30;

// What the linker fills in as the operand, or NULL.
static const Relocation *operand_relocation(const CodeMap *map, const Site *site, size_t slot) {
    uint32_t index = site->index + operand_offset(site, slot);
    return map->marks[index] & MARK_LINKED ? relocation_at(&map->program->object, index) : NULL;
}

static Location relocation_target(const Relocation *relocation) {
    return (Location){(uint16_t)relocation->offset, base_space(relocation->base)};
}

bool linked_location(const CodeMap *map, const Site *site, Location *location) {
    SlotKind kind = site_instruction(site)->slots[0].kind;
    const Relocation *relocation = kind == SLOT_LITERAL ? NULL : operand_relocation(map, site, 0);
    if (relocation) {
        *location = relocation_target(relocation);
        return true;
    }
    if (!is_floating(site->location.space) && !is_floating(site->record->target))
        return false;
    *location = (Location){(uint32_t)site->operand, kind == SLOT_RELATIVE
                                                        ? site->location.space
                                                        : fixed_space(site->record->target)};
    return true;
}

static Value part_of(Location location, Tie tie) {
    Value value = symbol_value(base_symbol | space_base(location.space), tie);
    value.offset = location.address & (tie_circle(&value) - 1) & UINT16_MAX;
    return value;
}

Value linked_operand(const CodeMap *map, const Site *site, size_t slot) {
    SlotKind kind = code_slot_kind(site_code(site), slot);
    const Relocation *relocation = operand_relocation(map, site, slot);
    if (!relocation || relocation_size(relocation) != slot_size(kind) ||
        (relocation->kind == FIELD_DISTANCE) != (kind == SLOT_RELATIVE))
        return unknown_value(kind == SLOT_RELATIVE ? 16 : 8 * (uint32_t)slot_size(kind));
    Location target = relocation_target(relocation);
    if (is_branch(site_instruction(site)))
        return constant_value((int32_t)target.address);
    Value value = part_of(target, relocation->kind == FIELD_WORD   ? TIE_WORD
                                  : relocation->kind == FIELD_HIGH ? TIE_HIGH
                                                                   : TIE_LOW);
    // A proof soon loses track of how far such a pointer moves, so even "table-1" has an anchor.
    value.anchor = anchor_at(map, (uint32_t)MAX(relocation->offset, 0), target.space);
    return value;
}

Value address_value(Location location) {
    return is_floating(location.space) ? part_of(location, TIE_WORD)
                                       : constant_value((int32_t)location.address);
}

bool floating_location(const Value *value, Location *location) {
    if (value->symbol >> 16 != base_symbol >> 16 || value->tie != TIE_WORD || value->bias)
        return false;
    *location = (Location){value->offset, base_space((uint16_t)value->symbol)};
    return true;
}
