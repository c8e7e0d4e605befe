#include "timing/code_map.h"

// How far after "ld hl,label" a store through HL is looked for.
enum { POINTER_REACH = 8 };
// Below this, a bare number is taken for a constant or a system address, not for the program's own.
enum { FIRST_OWN_ADDRESS = 0x100 };

int64_t operand_of(const CodeMap *map, const Record *record, size_t slot) {
    return code_value(record->code, slot, record_bytes(map->program, record), record->address);
}

bool branch_target(const CodeMap *map, const Record *record, uint32_t *target) {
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
        const Record *record = any->record;
        if (from && record->index - from->record->index == address - from->record->address)
            return (Destination){any, 0};
        if (record->bank == bank) {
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

static void mark_modified(CodeMap *map, const Record *writer, int64_t address, bool operands_only) {
    if (address < 0 || (!writer->is_symbolic && address < FIRST_OWN_ADDRESS))
        return;
    for (size_t i = first_at(map, (uint32_t)MAX(address - MAX_INSTRUCTION_SIZE, 0));
         i < map->by_address.count; i++) {
        Site *site = site_at(map, i);
        const Record *record = site->record;
        int64_t offset = address - record->address - (record->code.page != 0);
        if (address < record->address)
            break;
        if (offset >= record->code.instruction->size)
            continue;
        if (offset >= 0 && !(record->code.instruction->opcode_mask & BIT(offset)))
            site->marks |= MARK_OPERAND_MODIFIED;
        else if (!operands_only)
            site->marks |= MARK_OPCODE_MODIFIED;
    }
}

// The R800's spelling names the memory operands of block instructions too.
static bool writes_through(const Instruction *instruction, Register pointer) {
    const Spelling *spelling =
        &instruction
             ->spellings[instruction->spellings[SYNTAX_R800].mnemonic ? SYNTAX_R800 : SYNTAX_ZILOG];
    Register written = REG_NONE;
    for (size_t i = 0; i < MAX_OPERANDS; i++)
        if (spelling->operands[i].mode >= MODE_AT_REGISTER && spelling->operands[i].reg != REG_C)
            written = spelling->operands[i].reg;
    return instruction->notes & NOTE_WRITES_MEMORY && written == pointer;
}

// A label that points at an operand has no purpose but to change it. One that points at an opcode
// is usually a routine's address, unless a store through it follows.
static void follow_pointer(CodeMap *map, const Site *load) {
    const Record *record = load->record;
    Register pointer = record->code.instruction->target;
    int64_t address = operand_of(map, record, 0);
    if (record->is_symbolic && pointer != REG_BC && pointer != REG_SP)
        mark_modified(map, record, address, true);
    for (const Site *site = load; site->is_followed && site < load + POINTER_REACH;) {
        const Instruction *next = (++site)->record->code.instruction;
        if (writes_through(next, pointer))
            mark_modified(map, record,
                          address + (next->slots[0].kind == SLOT_DISPLACEMENT
                                         ? operand_of(map, site->record, 0)
                                         : 0),
                          false);
        if (is_branch(next) || next->changes >> pointer & 1 ||
            (next->target == pointer && next->action != ACTION_INC && next->action != ACTION_DEC))
            break;
        address += next->target != pointer ? 0 : next->action == ACTION_INC ? 1 : -1;
    }
}

static void mark_effects(CodeMap *map, const Site *site) {
    const Record *record = site->record;
    const Instruction *instruction = record->code.instruction;
    SlotKind kind = instruction->slots[0].kind;
    uint32_t target;
    if (is_branch(instruction) && branch_target(map, record, &target)) {
        for (size_t i = first_at(map, target);
             i < map->by_address.count && map->by_address.items[i].address == target; i++)
            site_at(map, i)->marks |= MARK_TARGET;
    } else if (instruction->action == ACTION_STORE && (kind == SLOT_WORD || kind == SLOT_TRIPLE)) {
        for (size_t i = 0; i < registers[instruction->target].size; i++)
            mark_modified(map, record, operand_of(map, record, 0) + (int64_t)i, false);
    } else if (instruction->action == ACTION_LOAD && kind == SLOT_WORD) {
        follow_pointer(map, site);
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
    FOR_EACH (const Record, record, program->records) {
        if (!record->code.instruction)
            continue;
        if (map->sites.count) {
            const Record *last = LAST(map->sites).record;
            LAST(map->sites).is_followed = last->address + last->size == record->address &&
                                           last->index + last->size == record->index &&
                                           last->bank == record->bank;
            is_sorted &= last->address <= record->address;
        }
        PUSH(map->by_address, (SiteAddress){record->address, (uint32_t)map->sites.count});
        PUSH(map->sites, (Site){.record = record, .marks = marks});
    }
    if (!is_sorted)
        SORT(map->by_address, compare_sites);
    FOR_EACH (const Site, site, map->sites)
        mark_effects(map, site);
}

void code_map_free(CodeMap *map) {
    free(map->sites.items);
    free(map->by_address.items);
}
