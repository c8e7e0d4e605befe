// Runs every Z80 opcode from seeded random states on trias's processor and on libz80ex, and prints
// each that differs in a register, a flag, memory, a port or its cycles.
#include <stdio.h>
#include <z80ex/z80ex.h>

#include "machine/processor.h"

enum { TRIALS = 300 };

typedef struct {
    Processor ours;
    Z80EX_CONTEXT *theirs;
    uint8_t memory[PAGE_SIZE];
    uint32_t our_trace, their_trace; // sums of all that was written
    uint32_t fetches;
    uint64_t seed;
} Bench;

static const struct {
    Register ours;
    Z80_REG_T theirs;
} compared[] = {{REG_AF, regAF}, {REG_BC, regBC}, {REG_DE, regDE}, {REG_HL, regHL},
                {REG_IX, regIX}, {REG_IY, regIY}, {REG_SP, regSP}, {REG_AF_ALTERNATE, regAF_},
                {REG_I, regI}};

static uint16_t random_word(Bench *bench) {
    static const uint8_t edges[] = {0, 1, 2, 0x0F, 0x7F, 0x80, 0x99, 0xFF};
    bench->seed = bench->seed * 6364136223846793005U + 1442695040888963407U;
    uint32_t bits = (uint32_t)(bench->seed >> 32);
    return (uint16_t)(bits >> 30 ? bits : (uint32_t)edges[bits & 7] << 8 | edges[bits >> 3 & 7]);
}

static uint32_t traced(uint16_t address, uint8_t value) {
    return (address * 257U + value) * 2654435761U >> 3;
}

static uint8_t our_input(void *owner, uint16_t port) {
    return (uint8_t)(((Bench *)owner)->seed >> 40 ^ port ^ port >> 8);
}

static void our_output(void *owner, uint16_t port, uint8_t value) {
    ((Bench *)owner)->our_trace -= traced(port, value);
}

static void our_store(void *owner, uint32_t address) {
    Bench *bench = owner;
    bench->our_trace += traced((uint16_t)address, bench->ours.memory[address]);
}

static uint8_t their_load(Z80EX_CONTEXT *cpu, uint16_t address, int is_fetch, void *owner) {
    (void)cpu;
    ((Bench *)owner)->fetches += is_fetch != 0;
    return ((Bench *)owner)->memory[address];
}

static void their_store(Z80EX_CONTEXT *cpu, uint16_t address, uint8_t value, void *owner) {
    (void)cpu;
    ((Bench *)owner)->memory[address] = value;
    ((Bench *)owner)->their_trace += traced(address, value);
}

static uint8_t their_input(Z80EX_CONTEXT *cpu, uint16_t port, void *owner) {
    (void)cpu;
    return our_input(owner, port);
}

static void their_output(Z80EX_CONTEXT *cpu, uint16_t port, uint8_t value, void *owner) {
    (void)cpu;
    ((Bench *)owner)->their_trace -= traced(port, value);
}

static bool is_same_state(Bench *bench) {
    bool is_same = bench->our_trace == bench->their_trace;
    for (size_t i = 0; i < COUNT_OF(compared); i++)
        is_same &= processor_get(&bench->ours, compared[i].ours, CPU_Z80) ==
                   z80ex_get_reg(bench->theirs, compared[i].theirs);
    uint32_t refresh =
        (z80ex_get_reg(bench->theirs, regR) & 127U) | (z80ex_get_reg(bench->theirs, regR7) & 128U);
    return is_same && processor_get(&bench->ours, REG_R, CPU_Z80) == refresh &&
           bench->ours.cells[CELL_INTERRUPTS] == z80ex_get_reg(bench->theirs, regIFF2) &&
           bench->ours.cells[CELL_MODE] == z80ex_get_reg(bench->theirs, regIM);
}

// Both run the bytes at libz80ex's PC.
static bool agree_on(Bench *bench, const uint8_t bytes[MAX_INSTRUCTION_SIZE]) {
    uint16_t address = z80ex_get_reg(bench->theirs, regPC);
    for (size_t i = 0; i < MAX_INSTRUCTION_SIZE; i++)
        bench->memory[(uint16_t)(address + i)] = bench->ours.memory[(uint16_t)(address + i)] =
            bytes[i];
    int64_t states = bench->fetches = 0;
    do
        states += z80ex_step(bench->theirs);
    while (z80ex_last_op_type(bench->theirs));
    int64_t msx_states = states + bench->fetches;
    uint16_t pc = address, their_pc = z80ex_get_reg(bench->theirs, regPC);
    CodeStep step = {0};
    // An idle prefix is a step of its own for trias.
    for (size_t at = 0; !at || (step.is_twin && step.size == 1); at += step.size) {
        step = code_step(bytes + at, MAX_INSTRUCTION_SIZE - at, CPU_Z80);
        Operation operation = prepare_operation(step, bytes + at, pc, CPU_Z80);
        uint32_t target = processor_run(&bench->ours, &operation);
        Cycles z80 = step_cycles(step, CPU_Z80, CPU_Z80), msx = step_cycles(step, CPU_Z80, CPU_MSX);
        states -= target == NOT_TAKEN ? z80.not_taken : z80.taken;
        msx_states -= target == NOT_TAKEN ? msx.not_taken : msx.taken;
        pc = (uint16_t)(target == NOT_TAKEN ? operation.next : target);
    }
    bool halts = step.code.instruction->flow == FLOW_HALT;
    return is_same_state(bench) && !states && !msx_states && pc == (uint16_t)(their_pc + halts) &&
           halts == (z80ex_doing_halt(bench->theirs) != 0);
}

static void start_afresh(Bench *bench) {
    z80ex_reset(bench->theirs);
    memset(bench->ours.cells, 0, sizeof bench->ours.cells);
    for (size_t i = 0; i < COUNT_OF(compared); i++) {
        uint16_t value = random_word(bench) & (compared[i].ours == REG_I ? 0xFF : 0xFFFF);
        processor_set(&bench->ours, compared[i].ours, CPU_Z80, value);
        z80ex_set_reg(bench->theirs, compared[i].theirs, value);
    }
    z80ex_set_reg(bench->theirs, regBC_, 0);
    z80ex_set_reg(bench->theirs, regDE_, 0);
    z80ex_set_reg(bench->theirs, regHL_, 0);
    bench->our_trace = bench->their_trace = 0;
}

// A jump sets the address latch, and `bit 0,(hl)` shows it. `exx` shows the other registers.
static bool agree_once(Bench *bench, const uint8_t *prefix, size_t size, uint8_t opcode) {
    uint8_t bytes[MAX_INSTRUCTION_SIZE], jump[MAX_INSTRUCTION_SIZE] = {0xC3};
    for (size_t i = 0; i < MAX_INSTRUCTION_SIZE; i++)
        bytes[i] = i < size ? prefix[i] : (uint8_t)random_word(bench);
    bytes[size == 2 ? 3 : size] = opcode;
    if (size < 2 && (opcode & 0xCF) == 0xCD && opcode != 0xCD &&
        (!size || (*prefix & 0xDF) == 0xDD))
        bytes[size + 1] = 0; // a longer run of prefixes would not fit
    memcpy(jump + 1, &(uint16_t){random_word(bench)}, 2);
    start_afresh(bench);
    return agree_on(bench, (uint8_t[MAX_INSTRUCTION_SIZE]){jump[1] & 1 ? 0xFB : 0xF3}) &&
           agree_on(bench, jump) && agree_on(bench, bytes) &&
           (z80ex_doing_halt(bench->theirs) ||
            (agree_on(bench, (uint8_t[MAX_INSTRUCTION_SIZE]){0xCB, 0x46}) &&
             agree_on(bench, (uint8_t[MAX_INSTRUCTION_SIZE]){0xD9})));
}

int main(void) {
    static const char *const prefixes[] = {"",     "\xCB",     "\xED",    "\xDD",
                                           "\xFD", "\xDD\xCB", "\xFD\xCB"};
    Bench *bench = allocate(1, sizeof *bench);
    bench->ours.board = (Board){bench, our_input, our_output, NULL, our_store, NULL};
    memset(bench->ours.watches, WATCH_STORE, PAGE_SIZE);
    bench->theirs = z80ex_create(their_load, bench, their_store, bench, their_input, bench,
                                 their_output, bench, NULL, NULL);
    for (size_t address = 0; address < PAGE_SIZE; address++)
        bench->memory[address] = (uint8_t)random_word(bench);
    size_t agreed = 0;
    for (size_t number = 0; number < COUNT_OF(prefixes) * 256; number++) {
        const char *prefix = prefixes[number / 256];
        memcpy(bench->ours.memory, bench->memory, PAGE_SIZE);
        size_t trial = 0;
        while (trial < TRIALS &&
               agree_once(bench, (const uint8_t *)prefix, strlen(prefix), (uint8_t)number))
            trial++;
        agreed += trial == TRIALS;
        if (trial < TRIALS)
            printf("opcode %02zX after prefix %zu differs\n", number % 256, number / 256);
    }
    printf("%zu opcodes agree\n", agreed);
    z80ex_destroy(bench->theirs);
    free(bench);
    return 0;
}
