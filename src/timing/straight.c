#include "timing/straight.h"

Word constant_of(const CodeMap *map, const Site *site) {
    SlotKind kind = site->record->code.instruction->slots[0].kind;
    if ((kind != SLOT_BYTE && kind != SLOT_WORD) || site->marks & MARK_OPERAND_MODIFIED)
        return (Word){{0}, {0}};
    int64_t value = operand_of(map, site->record, 0);
    return (Word){byte_constant(value >> 8), byte_constant(value)};
}

// A search may stop at any round, so its count is only a limit.
static bool block_rounds(const LineRecord *record, const Machine *machine, Span *rounds,
                         bool *is_counted) {
    const Instruction *instruction = record->code.instruction;
    const Claims *claims = bound_claim(record);
    int64_t count;
    *is_counted = machine_count(machine, instruction->target, &count);
    *rounds = claims ? claims->bound : (Span){1, count};
    if (*is_counted)
        *rounds = instruction->action == ACTION_REPEAT
                      ? (Span){count, count}
                      : (Span){MIN(rounds->least, count), MIN(rounds->most, count)};
    return claims || *is_counted;
}

static void time_block_instruction(const Lanes *lanes, const LineRecord *record, Path *path) {
    Span rounds;
    bool is_counted;
    Cost repeats = {0};
    if (block_rounds(record, &path->machine, &rounds, &is_counted)) {
        cost_add_instruction(lanes, &repeats, record, true);
        cost_repeat(lanes, &repeats, (Span){rounds.least - 1, rounds.most - 1}, record);
    } else {
        cost_refuse(lanes, &repeats, (Fault){record, FAULT_UNBOUNDED});
    }
    repeats.wants_constants = !is_counted;
    cost_add_instruction(lanes, &repeats, record, false);
    cost_add(lanes, &path->cost, &repeats);
}

void run_instruction(const CodeMap *map, const Lanes *lanes, const Site *site, bool exposes_stack,
                     Path *path) {
    const LineRecord *record = site->record;
    const Instruction *instruction = record->code.instruction;
    if (cost_claim(record))
        cost_add_cycles(lanes, &path->cost, record->claims->cost);
    else if (instruction->action == ACTION_REPEAT || instruction->action == ACTION_SEARCH)
        time_block_instruction(lanes, record, path);
    else
        cost_add_instruction(lanes, &path->cost, record, false);
    machine_step(&path->machine, record->code, constant_of(map, site));
    bool stores =
        instruction->notes & NOTE_WRITES_MEMORY && instruction->slots[0].kind != SLOT_WORD;
    path->machine.has_read_sp |= reads_sp(instruction);
    path->machine.has_stored |= stores;
    if (stores && (exposes_stack || path->machine.has_read_sp))
        machine_forget_stack(&path->machine);
}
