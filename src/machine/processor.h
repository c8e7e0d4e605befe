// A CPU with its memory. It carries out one instruction at a time, with code that the build makes
// from the meanings in isa/table.txt.
#ifndef TRIAS_MACHINE_PROCESSOR_H
#define TRIAS_MACHINE_PROCESSOR_H

#include "isa/cell.h"
#include "isa/code.h"

typedef struct Processor Processor;
typedef struct Operation Operation;

// What surrounds the CPU.
typedef struct {
    void *owner;
    uint8_t (*input)(void *owner, uint16_t port);
    void (*output)(void *owner, uint16_t port, uint8_t value);
    void (*before_load)(void *owner, uint32_t address);
    void (*after_store)(void *owner, uint32_t address);
    void (*refuse)(void *owner); // no source defines the result of the instruction in hand
} Board;

// The accesses to an address that the board wants to hear of.
typedef enum { WATCH_LOAD = 1, WATCH_STORE = 2 } Watch;

struct Processor {
    uint32_t cells[ALL_CELLS];
    Board board;
    uint32_t memory_size; // what is used of these two
    uint8_t memory[ADDRESS_LIMIT];
    uint8_t watches[ADDRESS_LIMIT];
};

enum { NOT_TAKEN = ADDRESS_LIMIT };

// Returns where a jump, call, return or repeat goes, or else NOT_TAKEN.
typedef uint32_t Behaviour(Processor *processor, const Operation *operation);

// An instruction at an address, ready to be carried out any number of times.
struct Operation {
    Behaviour *behaviour; // NULL if it cannot be run
    int32_t operands[MAX_VALUES];
    uint32_t address;
    uint32_t fetches : 8; // of opcodes
    uint32_t next : 24;
};

// `step` is what code_step() makes of `bytes`, which lie at `address`.
Operation prepare_operation(CodeStep step, const uint8_t *bytes, uint32_t address, Cpu cpu);

static inline uint32_t processor_run(Processor *processor, const Operation *operation) {
    processor->cells[CELL_R] += operation->fetches;
    return operation->behaviour(processor, operation);
}

// A data register, SP, I or R. `cpu` decides how the flags are packed into F, and how wide
// a pair is.
uint32_t processor_get(Processor *processor, Register reg, Cpu cpu);
void processor_set(Processor *processor, Register reg, Cpu cpu, uint32_t value);

static inline uint32_t processor_address(const Processor *processor, int64_t number, Reach reach) {
    uint32_t page = reach == REACH_MB_PAGE ? processor->cells[CELL_MB] * PAGE_SIZE : 0;
    return page + (uint32_t)number % (reach == REACH_ALL ? ADDRESS_LIMIT : PAGE_SIZE);
}

static inline uint8_t processor_load(Processor *processor, uint32_t address) {
    if (processor->watches[address] & WATCH_LOAD)
        processor->board.before_load(processor->board.owner, address);
    return processor->memory[address];
}

static inline void processor_store(Processor *processor, uint32_t address, uint8_t value) {
    processor->memory[address] = value;
    if (processor->watches[address] & WATCH_STORE)
        processor->board.after_store(processor->board.owner, address);
}

#endif
