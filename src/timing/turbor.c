#include "timing/turbor.h"

// In clocks, for internal RAM, as openMSX has them.
static const struct {
    uint32_t page_size;
    int64_t refresh_period;
    Span refresh; // which may wait for an even clock, and may cause a page break
    uint32_t vdp_port, vdp_port_mask;
    int64_t after_call;
    // The table's figure for a plain port access has the wait for an even clock, and a block
    // instruction's has not.
    Span port_alignment, block_alignment;
    // How much longer than a plain one a block instruction goes on after its access.
    int64_t block_input_tail, block_output_tail;
} machine = {.page_size = 256,
             .refresh_period = 210,
             .refresh = {25, 27},
             .vdp_port = 0x98,
             .vdp_port_mask = 0xFC,
             .after_call = 1,
             .port_alignment = {-1, 0},
             .block_alignment = {0, 1},
             .block_input_tail = 3,
             .block_output_tail = 1};

Likelihood is_vdp_port(uint32_t port, uint32_t known) {
    if ((port ^ machine.vdp_port) & machine.vdp_port_mask & known)
        return SURELY_NOT;
    return machine.vdp_port_mask & ~known ? PERHAPS : SURELY;
}

bool is_page_break(uint32_t from, uint32_t to) {
    return from / machine.page_size != to / machine.page_size;
}

static void add_if(Span *span, Likelihood likelihood, Span more) {
    span->least += likelihood == SURELY ? more.least : 0;
    span->most += likelihood != SURELY_NOT ? more.most : 0;
}

static Likelihood surely_if(bool condition) {
    return condition ? SURELY : SURELY_NOT;
}

// Of the bus cycles with these letters, when the instruction is taken or when it is not.
static size_t bus_count(const Instruction *instruction, bool is_taken, const char *letters) {
    const char *bus = isa_forms[instruction->form].bus, *other = strchr(bus, '/');
    size_t count = 0;
    for (bus = other && !is_taken ? other + 1 : bus; *bus && *bus != '/'; bus++)
        count += is_one_of(*bus, letters);
    return count;
}

static size_t data_bytes(const Instruction *instruction, bool is_taken) {
    size_t accesses = bus_count(instruction, is_taken, "FRW");
    return accesses > instruction->size ? accesses - instruction->size : 0;
}

// After data or an absolute jump there is always one, which the table has.
static Likelihood breaks_at_next_fetch(const Passage *passage) {
    const Instruction *instruction = passage->instruction;
    bool jumps = passage->is_taken && is_branch(instruction);
    if (data_bytes(instruction, passage->is_taken) ||
        (jumps && instruction->slots[0].kind != SLOT_RELATIVE))
        return SURELY_NOT;
    uint32_t end = passage->address + passage->size;
    return is_page_break(end - 1, end) ? SURELY : jumps ? passage->leaves_page : SURELY_NOT;
}

// A call takes longer unless the next instruction is one byte that pops a word.
static Likelihood delays_call(const Instruction *next) {
    if (!next)
        return PERHAPS;
    if (next->size > 1 || bus_count(next, true, "R") != 2 || bus_count(next, true, "W"))
        return SURELY;
    return is_conditional(next) ? PERHAPS : SURELY_NOT;
}

static Span work_of(const Passage *passage, int64_t cycles) {
    static const Span page_break = {1, 1};
    const Instruction *instruction = passage->instruction;
    Span work = {cycles, cycles};
    add_if(&work, surely_if(is_page_break(passage->address, passage->address + passage->size - 1)),
           page_break);
    add_if(&work, breaks_at_next_fetch(passage), page_break);
    if (data_bytes(instruction, passage->is_taken) == 2 &&
        instruction->slots[0].kind == SLOT_WORD && !is_branch(instruction))
        add_if(&work, passage->splits_word, page_break);
    if (instruction->flow == FLOW_CALL && passage->is_taken)
        add_if(&work, delays_call(passage->next), (Span){machine.after_call, machine.after_call});
    if (bus_count(instruction, true, "IO"))
        add_if(&work, SURELY,
               data_bytes(instruction, true) ? machine.block_alignment : machine.port_alignment);
    return work;
}

static void wait_for_vdp(const Passage *passage, Clocks *clocks, Span *since) {
    const Instruction *instruction = passage->instruction;
    int64_t tail = !data_bytes(instruction, true)      ? 0
                   : bus_count(instruction, true, "I") ? machine.block_input_tail
                                                       : machine.block_output_tail;
    add_if(&clocks->waits, passage->is_at_vdp,
           (Span){MAX(VDP_INTERVAL + tail - since->most, 0),
                  MAX(VDP_INTERVAL + tail - since->least, 0)});
    clocks->padded_waits.most = MAX(clocks->waits.most, machine.refresh.most);
    *since = (Span){tail, passage->is_at_vdp == SURELY ? tail : since->most + clocks->waits.most};
}

Clocks turbor_clocks(const Passage *passage, int64_t cycles, Span *since_vdp) {
    Clocks clocks = {.work = work_of(passage, cycles)};
    add_if(since_vdp, SURELY, clocks.work);
    if (passage->is_at_vdp != SURELY_NOT && bus_count(passage->instruction, true, "IO"))
        wait_for_vdp(passage, &clocks, since_vdp);
    *since_vdp = (Span){MIN(since_vdp->least, VDP_INTERVAL), MIN(since_vdp->most, VDP_INTERVAL)};
    return clocks;
}

// It begins just after a refresh, and each is short.
static int64_t soonest_end(int64_t work) {
    int64_t refresh = machine.refresh.least;
    return work + work / (machine.refresh_period - refresh) * refresh;
}

// It begins just before a refresh, and each is long.
static int64_t latest_end(int64_t work) {
    int64_t refresh = machine.refresh.most, between = machine.refresh_period - refresh;
    return work + (work + between - 1) / between * refresh;
}

// A refresh may fall in a wait, and then costs nothing. So each end has two bounds, of which one is
// close where waits are few, and the other where they are most of the time.
Span turbor_elapsed(const Clocks *clocks) {
    Span work = clocks->work;
    return (Span){MAX(soonest_end(work.least), work.least + clocks->waits.least),
                  MIN(latest_end(work.most + clocks->waits.most),
                      latest_end(work.most) + clocks->padded_waits.most)};
}

uint32_t working_clock(Cpu cpu, uint32_t clock) {
    int64_t period = machine.refresh_period,
            refresh = (machine.refresh.least + machine.refresh.most) / 2;
    return cpu == CPU_TURBOR ? (uint32_t)((clock * (period - refresh) + period / 2) / period)
                             : clock;
}
