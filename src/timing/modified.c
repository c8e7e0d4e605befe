#include "timing/modified.h"

#include "timing/straight.h"

// How far after "ld hl,label" a store through HL is looked for.
enum { POINTER_REACH = 8 };
// Below this, a bare number is taken for a constant or a system address, not for the program's own.
enum { FIRST_OWN_ADDRESS = 0x100 };

// The registers' constants, followed down the source from each load of a pair.
typedef struct {
    CodeMap *map;
    Machine machine;
    size_t reach;       // instructions left before they are forgotten
    bool has_seen_name; // among those loads
} Tracker;

static void mark(CodeMap *map, int64_t start, int64_t size, bool is_named) {
    if (is_named || start >= FIRST_OWN_ADDRESS)
        code_map_mark_written(map, (Range){(uint32_t)MAX(start, 0), (uint32_t)MAX(start + size, 0)},
                              false);
}

// The R800's spelling names the memory operands of block instructions too.
static Shape written_operand(const Instruction *instruction) {
    const Spelling *spelling =
        &instruction
             ->spellings[instruction->spellings[SYNTAX_R800].mnemonic ? SYNTAX_R800 : SYNTAX_ZILOG];
    Shape written = {MODE_NONE, REG_NONE};
    for (size_t i = 0; i < MAX_OPERANDS; i++)
        if (spelling->operands[i].mode >= MODE_AT_REGISTER && spelling->operands[i].reg != REG_C)
            written = spelling->operands[i];
    return written;
}

static void mark_store(Tracker *tracker, const LineRecord *record) {
    const Instruction *instruction = record->code.instruction;
    Shape operand = written_operand(instruction);
    int64_t address, size = instruction->action == ACTION_STORE
                                ? MAX(registers[instruction->target].size, 1)
                                : 1;
    if (operand.mode == MODE_AT_VALUE)
        mark(tracker->map, operand_of(tracker->map, record, 0), size,
             record->reference != REFERS_BY_NUMBER);
    if (!tracker->reach || !operand.reg || !machine_count(&tracker->machine, operand.reg, &address))
        return;
    address = address % PAGE_SIZE +
              (operand.mode == MODE_AT_INDEX ? operand_of(tracker->map, record, 0) : 0);
    if (instruction->action == ACTION_REPEAT &&
        !machine_count(&tracker->machine, instruction->target, &size))
        size = 1;
    mark(tracker->map, operand.mode == MODE_AT_FALLING ? address - size + 1 : address, size,
         tracker->has_seen_name);
}

// A label that points at an operand has no purpose but to change it, wherever that is done.
static void note_pointer(Tracker *tracker, const LineRecord *record) {
    Register pair = record->code.instruction->target;
    uint32_t address = (uint32_t)operand_of(tracker->map, record, 0);
    if (record->reference == REFERS_BY_NAME && pair != REG_BC && pair != REG_SP)
        code_map_mark_written(tracker->map, (Range){address, address + 1}, true);
    if (!tracker->reach) {
        tracker->machine = (Machine){0};
        tracker->has_seen_name = false;
    }
    tracker->has_seen_name |= record->reference != REFERS_BY_NUMBER;
    tracker->reach = POINTER_REACH + 1;
}

void mark_modified_code(CodeMap *map) {
    Tracker tracker = {.map = map};
    FOR_EACH (const Site, site, map->sites) {
        const Instruction *instruction = site->record->code.instruction;
        if (instruction->notes & NOTE_WRITES_MEMORY)
            mark_store(&tracker, site->record);
        if (instruction->action == ACTION_LOAD && instruction->slots[0].kind == SLOT_WORD)
            note_pointer(&tracker, site->record);
        if (!tracker.reach)
            continue;
        machine_step(&tracker.machine, site->record->code, constant_of(map, site));
        bool goes_on =
            site->is_followed && (!is_branch(instruction) || is_conditional(instruction));
        tracker.reach = goes_on ? tracker.reach - 1 : 0;
    }
}
