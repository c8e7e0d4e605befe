#include "timing/code_map.h"

int64_t operand_of(const CodeMap *map, const LineRecord *record, size_t slot) {
    return code_value(record->code, slot, record_bytes(map->program, record),
                      record->location.address);
}

bool branch_target(const CodeMap *map, const LineRecord *record, uint32_t *target) {
    if (!record->code.instruction->slots[0].kind)
        return false;
    *target = (uint32_t)operand_of(map, record, 0);
    return true;
}

static Site *site_at(const CodeMap *map, size_t position) {
    return &map->sites.items[map->by_address.items[position].site];
}

// The position in by_address of the first site at or after the address.
static size_t first_at(const CodeMap *map, uint32_t address) {
    size_t low = 0;
    for (size_t count = map->by_address.count; count; count /= 2)
        low += map->by_address.items[low + count / 2].address < address ? count - count / 2 : 0;
    return low;
}

Destination code_map_find(const CodeMap *map, uint32_t address, uint16_t bank, const Site *from) {
    Site *any = NULL, *in_bank = NULL;
    size_t count = 0, count_in_bank = 0;
    for (size_t i = first_at(map, address);
         i < map->by_address.count && map->by_address.items[i].address == address; i++, count++) {
        any = site_at(map, i);
        const LineRecord *record = any->record;
        if (from && record->index - from->record->index == address - from->record->location.address)
            return (Destination){any, 0};
        if (record->location.space.bank == bank) {
            in_bank = any;
            count_in_bank++;
        }
    }
    if (count_in_bank == 1 || count == 1)
        return (Destination){in_bank ? in_bank : any, 0};
    return (Destination){NULL, count ? FAULT_AMBIGUOUS
                               : !map->program->image.banks_end &&
                                       image_has(&map->program->image, address)
                                   ? FAULT_DATA
                                   : FAULT_OUTSIDE};
}

Destination code_map_find_label(const CodeMap *map, CodePoint label) {
    for (size_t i = first_at(map, label.location.address);
         label.order && i < map->by_address.count &&
         map->by_address.items[i].address == label.location.address;
         i++)
        if (site_at(map, i)->record->line->order >= label.order &&
            site_at(map, i)->record->location.space.bank == label.location.space.bank)
            return (Destination){site_at(map, i), 0};
    return code_map_find(map, label.location.address, label.location.space.bank, NULL);
}

static void mark_target(CodeMap *map, const LineRecord *branch) {
    uint32_t target;
    if (!is_branch(branch->code.instruction) || !branch_target(map, branch, &target))
        return;
    for (size_t i = first_at(map, target);
         i < map->by_address.count && map->by_address.items[i].address == target; i++)
        site_at(map, i)->marks |= MARK_TARGET;
}

void code_map_mark_written(CodeMap *map, Range written, bool operands_only) {
    for (size_t i = first_at(map, written.start - MIN(written.start, MAX_INSTRUCTION_SIZE));
         i < map->by_address.count && map->by_address.items[i].address < written.end; i++) {
        Site *site = site_at(map, i);
        Code code = site->record->code;
        uint32_t opcode_mask =
            code.page ? code.instruction->opcode_mask * 2U + 1 : code.instruction->opcode_mask;
        for (uint32_t offset = 0, address = site->record->location.address;
             offset < code_size(code); offset++, address++)
            if (address >= written.start && address < written.end)
                site->marks |= !(opcode_mask & BIT(offset)) ? MARK_OPERAND_MODIFIED
                               : operands_only              ? 0
                                                            : MARK_OPCODE_MODIFIED;
    }
}

static int compare_sites(const void *left, const void *right) {
    const SiteAddress *a = left, *b = right;
    return a->address != b->address ? ORDER(a->address, b->address) : ORDER(a->site, b->site);
}

void code_map_build(CodeMap *map, const Program *program) {
    *map = (CodeMap){.program = program};
    RESERVE(map->sites, program->records.count);
    RESERVE(map->by_address, program->records.count);
    bool is_sorted = true;
    // Where an org has overwritten bytes, the records no longer say what the code is.
    uint8_t marks =
        program->image.has_overlap && !program->image.is_stream ? MARK_OPCODE_MODIFIED : 0;
    FOR_EACH (const LineRecord, record, program->records) {
        if (!record->code.instruction)
            continue;
        if (map->sites.count) {
            const LineRecord *last = LAST(map->sites).record;
            LAST(map->sites).is_followed =
                last->location.address + last->size == record->location.address &&
                last->index + last->size == record->index &&
                last->location.space.bank == record->location.space.bank;
            is_sorted &= last->location.address <= record->location.address;
        }
        PUSH(map->by_address, (SiteAddress){record->location.address, (uint32_t)map->sites.count});
        PUSH(map->sites, (Site){.record = record, .marks = marks});
    }
    if (!is_sorted)
        SORT(map->by_address, compare_sites);
    FOR_EACH (const Site, site, map->sites)
        mark_target(map, site->record);
}

void code_map_free(CodeMap *map) {
    free(map->sites.items);
    free(map->by_address.items);
}
