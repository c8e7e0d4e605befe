#include "listing/branches.h"

// The instructions by location. Of several at one, it has the first.
typedef struct {
    const LineRecord **slots;
    size_t mask;
} Index;

static const LineRecord **slot_of(const Index *index, Location location) {
    const uint64_t golden_ratio = 0x9E3779B97F4A7C15;
    uint64_t key = (uint64_t)location.space.overlay << 40 | (uint64_t)location.space.bank << 24 |
                   location.address;
    size_t slot = (size_t)(key * golden_ratio >> 32) & index->mask;
    while (index->slots[slot] && !is_same_location(index->slots[slot]->location, location))
        slot = (slot + 1) & index->mask;
    return &index->slots[slot];
}

static Index index_code(const Program *program) {
    size_t count = 0, size = 1;
    FOR_EACH (const LineRecord, record, program->records)
        count += record_instruction(record) != NULL;
    while (size < 2 * count)
        size *= 2;
    Index index = {allocate(size, sizeof(const LineRecord *)), size - 1};
    for (size_t i = program->records.count; i--;)
        if (record_instruction(&program->records.items[i]))
            *slot_of(&index, program->records.items[i].location) = &program->records.items[i];
    return index;
}

static bool names_code(const LineRecord *record) {
    const Instruction *instruction = record_instruction(record);
    if (!instruction || !instruction->slots[0].kind)
        return false;
    return is_branch(instruction) ||
           (record->reference == REFERS_BY_NAME && instruction->slots[0].kind == SLOT_WORD &&
            instruction->spellings[SYNTAX_ZILOG].operands[1].mode == MODE_VALUE);
}

static const LineRecord *target_of(const Index *index, const Program *program,
                                   const LineRecord *record) {
    uint32_t address = (uint32_t)code_value(record_code(record), 0, record_bytes(program, record),
                                            record->location.address);
    Space space = is_branch(record_instruction(record)) ? record->target : record->location.space;
    const LineRecord *target = *slot_of(index, (Location){address, space});
    return target ? target : *slot_of(index, plain_location(address));
}

Branches find_branches(const Program *program) {
    const LineRecord *records = program->records.items;
    Index index = index_code(program);
    Branches branches = {0};
    FOR_EACH (const LineRecord, record, program->records) {
        const LineRecord *target = names_code(record) ? target_of(&index, program, record) : NULL;
        if (target)
            PUSH(branches, (Branch){(uint32_t)(record - records), (uint32_t)(target - records),
                                    record_instruction(record)->flow});
    }
    free((void *)index.slots);
    return branches;
}
