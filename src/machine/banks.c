#include "machine/runner.h"

// The room at the top of memory that the stack has until the program moves it.
enum { FIRST_STACK_SIZE = 256 };

static uint32_t end_in_reach(const Runner *runner, Bank bank) {
    return MIN(bank.address + bank.size, runner->processor.memory_size);
}

// Where in the bank a position of the image lies. Bytes outside all banks lie at their addresses.
static uint32_t offset_in(Bank bank, uint32_t position) {
    return bank.number == NO_BANK ? position - bank.address : position % bank.size;
}

static View *find_view(const Banks *banks, uint16_t bank, uint32_t address) {
    FOR_EACH (View, view, banks->views)
        if (view->bank.number == bank && bank_covers(view->bank, address))
            return view;
    return NULL;
}

static View *known_view(const Banks *banks, uint32_t address) {
    FOR_EACH (View *const, view, banks->known)
        if (bank_covers((*view)->bank, address))
            return *view;
    return NULL;
}

static View *running_view(const Runner *runner) {
    return runner->current ? known_view(&runner->banks, step_address(runner, runner->current))
                           : NULL;
}

static BankByte *view_byte(const Image *image, View *view, uint32_t address) {
    Bank bank = view->bank;
    if (!view->bytes) {
        view->bytes = allocate(bank.size, sizeof *view->bytes);
        FOR_EACH (const Segment, segment, image->segments)
            for (uint32_t i = 0; segment->start.space.bank == bank.number && i < segment->size;
                 i++) {
                uint32_t offset = offset_in(bank, segment->position) + i;
                if (offset < bank.size)
                    view->bytes[offset] =
                        (BankByte){{segment->index + i, .is_loaded = true},
                                   (uint8_t)image->bytes.data[segment->index + i]};
            }
    }
    return &view->bytes[address - bank.address];
}

static void put_in_memory(Runner *runner, View *view, uint32_t address) {
    const BankByte *byte = view_byte(&runner->program->image, view, address);
    runner->processor.memory[address] = byte->value;
    runner->memory.bytes[address] = byte->provenance;
}

static void add_view(Runner *runner, Bank bank) {
    Banks *banks = &runner->banks;
    PUSH(banks->views, (View){.bank = bank});
    for (uint32_t address = bank.address; address < end_in_reach(runner, bank); address++) {
        bool is_taken = banks->banking[address] || runner->memory.bytes[address].is_loaded;
        banks->banking[address] |= is_taken ? IN_A_BANK | IN_SHARED_WINDOW : IN_A_BANK;
    }
}

// A bank that is opened at several addresses has a view at each.
static void add_views(Runner *runner) {
    const Program *program = runner->program;
    FOR_EACH (const Bank, bank, program->banks)
        if (bank->number != NO_BANK)
            add_view(runner, *bank);
    FOR_EACH (const Segment, segment, program->image.segments) {
        Location start = segment->start;
        if (start.space.bank == NO_BANK) {
            PUSH(runner->banks.views, (View){.bank = {NO_BANK, segment->position, segment->size}});
        } else if ((!start.space.overlay || start.address == segment->position) &&
                   !find_view(&runner->banks, start.space.bank, start.address)) {
            Bank bank = program->banks.items[start.space.bank];
            bank.address = start.address - offset_in(bank, segment->position);
            add_view(runner, bank);
        }
    }
}

// What no bank uses of the first stack is plain memory.
static void set_stack_apart(Runner *runner) {
    uint32_t top = runner->page + cpu_reach(runner->cpu);
    for (uint32_t address = top - FIRST_STACK_SIZE; address < top; address++) {
        bool is_used = false;
        FOR_EACH (View, view, runner->banks.views)
            is_used |= bank_covers(view->bank, address) &&
                       view_byte(&runner->program->image, view, address)->provenance.is_loaded;
        if (!is_used)
            runner->banks.banking[address] = 0;
    }
}

void banks_load(Runner *runner) {
    Banks *banks = &runner->banks;
    banks->banking = allocate_sparse(runner->processor.memory_size, 1);
    if (!runner->program->banks.count)
        return;
    add_views(runner);
    set_stack_apart(runner);
    FOR_EACH (View, view, banks->views)
        for (uint32_t address = view->bank.address; address < end_in_reach(runner, view->bank);
             address++)
            if (banks->banking[address] == IN_A_BANK) {
                put_in_memory(runner, view, address);
            } else if (banks->banking[address]) {
                runner->processor.watches[address] |= WATCH_LOAD;
                banks->has_shared_window = true;
            }
}

void banks_free(Banks *banks) {
    FOR_EACH (View, view, banks->views) {
        free(view->bytes);
        free(view->brought.items);
    }
    free(banks->banking);
    free(banks->views.items);
    free(banks->known.items);
}

// Forgets the banks that overlap `window`, except for `kept`.
static void forget_within(Runner *runner, Bank window, const View *kept) {
    Banks *banks = &runner->banks;
    for (size_t i = banks->known.count; i--;) {
        View *view = banks->known.items[i];
        if (view == kept ||
            !(bank_covers(window, view->bank.address) || bank_covers(view->bank, window.address)))
            continue;
        FOR_EACH (const uint32_t, address, view->brought) {
            runner->processor.watches[*address] |= WATCH_LOAD;
            banks->banking[*address] &= (uint8_t)~IN_MEMORY;
            steps_drop(runner, *address);
        }
        view->brought.count = 0;
        banks->known.items[i] = LAST(banks->known);
        banks->known.count--;
    }
}

void banks_forget(Runner *runner) {
    forget_within(runner, (Bank){.size = ADDRESS_LIMIT}, running_view(runner));
}

void banks_select(Runner *runner, uint16_t bank, uint32_t address) {
    const View *known = known_view(&runner->banks, address);
    if (!is_shared(&runner->banks, address) || (known && known->bank.number == bank))
        return;
    View *view = find_view(&runner->banks, bank, address);
    if (!view)
        return;
    forget_within(runner, view->bank, NULL);
    PUSH(runner->banks.known, view);
}

void banks_branch(Runner *runner, uint16_t bank, uint32_t address) {
    const View *own = running_view(runner);
    if (!own || !bank_covers(own->bank, address))
        banks_select(runner, bank, address);
    else if (bank != own->bank.number && find_view(&runner->banks, bank, address) &&
             bank != NO_BANK)
        fail_run(runner, "this goes to bank %d, but bank %d is running in the window at %04Xh",
                 bank, own->bank.number, own->bank.address);
}

bool banks_bring(Runner *runner, uint32_t address) {
    uint8_t *banking = &runner->banks.banking[address];
    if ((*banking & (IN_SHARED_WINDOW | IN_MEMORY)) != IN_SHARED_WINDOW)
        return true;
    View *view = known_view(&runner->banks, address);
    if (!view)
        return false;
    put_in_memory(runner, view, address);
    PUSH(view->brought, address);
    *banking |= IN_MEMORY;
    if (!(*banking & IN_DOUBT))
        runner->processor.watches[address] &= (uint8_t)~WATCH_LOAD;
    return true;
}

void banks_before_load(Runner *runner, uint32_t address) {
    bool is_entry_return = runner->current && runner->current->flow == FLOW_RETURN &&
                           address - runner->calls.entry_slot < runner->word_size;
    if (is_entry_return)
        return;
    if (runner->banks.banking[address] & IN_DOUBT)
        fail_run(runner,
                 "this reads %04Xh, which was written from outside its window; whether that "
                 "changed a bank or switched it is not known",
                 address);
    else if (!banks_bring(runner, address))
        fail_run(runner, "this reads %04Xh, in a window whose bank is not known", address);
}

void banks_after_store(Runner *runner, uint32_t address) {
    uint8_t *banking = &runner->banks.banking[address];
    View *view = known_view(&runner->banks, address);
    if (*banking & IN_SHARED_WINDOW && view && view == running_view(runner)) {
        BankByte *byte = view_byte(&runner->program->image, view, address);
        byte->value = runner->processor.memory[address];
        byte->provenance.is_written = true;
        *banking &= (uint8_t)~IN_DOUBT;
        return;
    }
    if (*banking & IN_SHARED_WINDOW)
        *banking |= IN_DOUBT;
    banks_forget(runner);
}
