#include "machine/runner.h"

enum {
    SAME_STACK = 256, // a stack pointer further than this from a slot is taken for another stack's
    LONGEST_INLINE_DATA = 1024,
    MOST_NOTES = 16,
};

static uint32_t address_in_memory(const Runner *runner, uint32_t slot) {
    uint32_t address = 0;
    for (int32_t i = (int32_t)runner->word_size; i--;)
        address = address << 8 | runner->processor.memory[cpu_moved(runner->cpu, slot, i)];
    return runner->page + address;
}

void calls_start(Runner *runner) {
    runner->calls.entry_slot = stack_pointer(runner);
    runner->calls.entry_return_address = address_in_memory(runner, stack_pointer(runner));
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

void calls_enter(Runner *runner, uint32_t address) {
    Calls *calls = &runner->calls;
    uint16_t slot = (uint16_t)stack_pointer(runner);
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
static bool goes_back(const Runner *runner, const OpenCall *call, uint32_t address) {
    if (address == call->return_address)
        return true;
    if (!call->caller ||
        (address - call->return_address) % cpu_reach(runner->cpu) > LONGEST_INLINE_DATA)
        return false;
    const LineRecord *next = call->caller + 1, *last = &LAST(runner->program->records);
    while (next <= last && !next->size)
        next++;
    return next <= last && !record_instruction(next);
}

// The first stack's top is at address 0, where a program may have code or a variable. One that has
// moved the stack finds 0 above it, unless it has put something there.
static bool leaves_entry(Runner *runner, uint32_t slot, uint32_t address, bool is_return) {
    const Calls *calls = &runner->calls;
    const Provenance *bytes = runner->memory.bytes;
    if (slot == calls->entry_slot && address == calls->entry_return_address)
        return true;
    uint32_t zero = runner->page;
    if (is_return && slot == zero && calls->entry_slot == zero)
        return !bytes[zero].is_written || !next_owner(runner, address).is_start;
    bool is_left_pushed =
        bytes[slot].is_written && (calls->entry_slot - slot) % cpu_reach(runner->cpu) < SAME_STACK;
    return is_return && address == zero && !calls->open.count && !is_left_pushed &&
           (is_vacant(bytes[slot]) || (is_vacant(bytes[zero]) && !is_shared(&runner->banks, zero)));
}

void calls_leave(Runner *runner, uint32_t address, bool is_return) {
    Calls *calls = &runner->calls;
    uint16_t slot = (uint16_t)(stack_pointer(runner) - runner->word_size);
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
    drop_abandoned(calls, (uint16_t)(slot - (is_return ? 1 : runner->word_size)));
    if (leaves_entry(runner,
                     cpu_moved(runner->cpu, stack_pointer(runner), -(int32_t)runner->word_size),
                     address, is_return))
        end_run(runner);
}

void calls_add_notes(const Runner *runner) {
    size_t count = 0;
    for (size_t depth = runner->calls.open.count; depth--;) {
        const OpenCall *call = &runner->calls.open.items[depth];
        bool is_being_made = runner->current && depth + 1 == runner->calls.open.count &&
                             call->caller == runner->current->record &&
                             call->slot == (uint16_t)stack_pointer(runner);
        bool is_abandoned = is_at_or_below(call, (uint16_t)(stack_pointer(runner) - 1));
        if (call->caller && !is_being_made && !is_abandoned && ++count <= MOST_NOTES)
            report_note(runner->diagnostics,
                        record_place(call->caller, &runner->diagnostics->arena),
                        "called from here");
    }
    if (count > MOST_NOTES)
        report_note(runner->diagnostics, (Place){0}, "and from %zu more", count - MOST_NOTES);
}
