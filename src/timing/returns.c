#include "timing/returns.h"

void judge_return(const Lanes *lanes, Exit *exit) {
    Machine *machine = &exit->path.machine;
    const LineRecord *record = exit->block->last->record;
    const Byte *top = machine->cells + FIRST_STACK_CELL;
    bool is_original =
        machine->lowest >= 0 || (byte_equal(top[0], byte_input(FIRST_STACK_CELL)) &&
                                 byte_equal(top[1], byte_input(FIRST_STACK_CELL + 1)));
    if (cost_claim(record) && record->code.instruction->action == ACTION_RETURN) {
        machine_forget_stack(machine);
        machine->depth = machine->lowest = 0;
        machine->is_return_in_doubt = false;
        exit->edge.way = WAY_RETURN;
    } else if (machine->is_return_in_doubt || machine->depth < 0) {
        exit->edge.way = WAY_ODD_RETURN;
    } else if (machine->depth == 0 && is_original) {
        exit->edge.way = WAY_RETURN;
    } else {
        exit->edge.way = WAY_LOST;
        cost_refuse(lanes, &exit->path.cost, (Fault){record, FAULT_STACK});
    }
}

void return_from_call(const Machine *at_call, const Machine *effect, size_t address_size,
                      Machine *machine) {
    for (size_t i = 0; i < address_size; i++)
        machine_pop(machine);
    if (effect->lowest >= -(int32_t)address_size && !effect->is_stack_overwritten)
        memcpy(machine->cells + FIRST_STACK_CELL, at_call->cells + FIRST_STACK_CELL,
               STACK_CELLS * sizeof(Byte));
}
