#include "machine/runner.h"

enum {
    SAME_STACK = 256, // a stack pointer further than this from a slot is taken for another stack's
    LONGEST_INLINE_DATA = 1024,
    MOST_NOTES = 16,
};

static uint16_t word_in_memory(const Runner *runner, uint16_t address) {
    const uint8_t *memory = runner->processor.memory;
    return (uint16_t)(memory[address] | memory[(uint16_t)(address + 1)] << 8);
}

void calls_start(Runner *runner) {
    runner->calls.entry_slot = stack_pointer(runner);
    runner->calls.entry_return_address = word_in_memory(runner, stack_pointer(runner));
}

static bool is_at_or_below(const OpenCall *call, uint16_t slot) {
    return (uint16_t)(slot - call->slot) < SAME_STACK;
}

static void drop_abandoned(Calls *calls, uint16_t slot) {
    while (calls->open.count && is_at_or_below(&LAST(calls->open), slot))
        calls->open.count--;
}

static const OpenCall *call_with_slot(const Calls *calls, uint16_t slot) {
    size_t depth = calls->depths[slot];
    return depth < calls->open.count && calls->open.items[depth].slot == slot
               ? &calls->open.items[depth]
               : NULL;
}

void calls_enter(Runner *runner, uint16_t address) {
    Calls *calls = &runner->calls;
    uint16_t slot = stack_pointer(runner);
    drop_abandoned(calls, slot);
    if (call_with_slot(calls, slot))
        calls->open.count = calls->depths[slot];
    calls->depths[slot] = (uint32_t)calls->open.count;
    RESERVE(calls->open, calls->open.count + 1);
    OpenCall *call = &calls->open.items[calls->open.count++];
    call->caller = runner->current->record;
    call->routine = NULL;
    call->slot = slot;
    call->return_address = runner->current->operation.next;
    if (runner->meter) {
        Owner owner = next_owner(runner, address);
        call->routine = owner.is_start ? owner.record : NULL;
        call->start = runner->meter->now;
    }
}

// A routine may return past data that follows its call.
static bool goes_back(const Runner *runner, const OpenCall *call, uint16_t address) {
    if (address == call->return_address)
        return true;
    if (!call->caller || (uint16_t)(address - call->return_address) > LONGEST_INLINE_DATA)
        return false;
    const LineRecord *next = call->caller + 1, *last = &LAST(runner->program->records);
    while (next <= last && !next->size)
        next++;
    return next <= last && !next->code.instruction;
}

// The first stack's top is at address 0, where a program may have code or a variable. One that has
// moved the stack finds 0 above it, unless it has put something there.
static bool leaves_entry(Runner *runner, uint16_t slot, uint16_t address, bool is_return) {
    const Calls *calls = &runner->calls;
    const Provenance *bytes = runner->memory.bytes;
    if (slot == calls->entry_slot && address == calls->entry_return_address)
        return true;
    if (is_return && !slot && !calls->entry_slot)
        return !bytes[0].is_written || !next_owner(runner, address).is_start;
    bool is_left_pushed =
        bytes[slot].is_written && (uint16_t)(calls->entry_slot - slot) < SAME_STACK;
    return is_return && !address && !calls->open.count && !is_left_pushed &&
           (is_vacant(bytes[slot]) || (is_vacant(bytes[0]) && !is_shared(&runner->banks, 0)));
}

void calls_leave(Runner *runner, uint16_t address, bool is_return) {
    Calls *calls = &runner->calls;
    uint16_t slot = (uint16_t)(stack_pointer(runner) - 2);
    const OpenCall *call = call_with_slot(calls, slot);
    if (call && goes_back(runner, call, address)) {
        if (call->routine)
            meter_add_call(runner->meter, call->routine, &call->start);
        if (call->caller && is_shared(&runner->banks, address))
            banks_select(runner, call->caller->location.space.bank, address);
        calls->open.count = calls->depths[slot];
        return;
    }
    // A routine that has popped its return address may still jump elsewhere before it goes there.
    drop_abandoned(calls, is_return ? (uint16_t)(slot - 1) : (uint16_t)(slot - 2));
    if (leaves_entry(runner, slot, address, is_return))
        end_run(runner);
}

void calls_add_notes(const Runner *runner) {
    size_t count = 0;
    for (size_t depth = runner->calls.open.count; depth--;) {
        const OpenCall *call = &runner->calls.open.items[depth];
        bool is_being_made = runner->current && depth + 1 == runner->calls.open.count &&
                             call->caller == runner->current->record &&
                             call->slot == stack_pointer(runner);
        bool is_abandoned = is_at_or_below(call, (uint16_t)(stack_pointer(runner) - 1));
        if (call->caller && !is_being_made && !is_abandoned && ++count <= MOST_NOTES)
            report_note(runner->diagnostics, line_place(call->caller->line), "called from here");
    }
    if (count > MOST_NOTES)
        report_note(runner->diagnostics, (Place){0}, "and from %zu more", count - MOST_NOTES);
}
