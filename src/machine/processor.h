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
    void (*before_load)(void *owner, uint16_t address);
    void (*after_store)(void *owner, uint16_t address);
    void (*refuse)(void *owner); // no source defines the result of the instruction in hand
} Board;

// The accesses to an address that the board wants to hear of.
typedef enum { WATCH_LOAD = 1, WATCH_STORE = 2 } Watch;

struct Processor {
    uint16_t cells[ALL_CELLS];
    Board board;
    uint8_t memory[PAGE_SIZE];
    uint8_t watches[PAGE_SIZE];
};

enum { NOT_TAKEN = PAGE_SIZE };

// Returns where a jump, call, return or repeat goes, or else NOT_TAKEN.
typedef uint32_t Behaviour(Processor *processor, const Operation *operation);

// An instruction at an address, ready to be carried out any number of times.
struct Operation {
    Behaviour *behaviour; // NULL if it cannot be run
    uint16_t operands[MAX_VALUES];
    uint16_t address, next;
    uint8_t fetches; // of opcodes
};

// `step` is what code_step() makes of `bytes`, which lie at `address`.
Operation prepare_operation(CodeStep step, const uint8_t *bytes, uint16_t address, Cpu cpu);

static inline uint32_t processor_run(Processor *processor, const Operation *operation) {
    processor->cells[CELL_R] = (uint16_t)(processor->cells[CELL_R] + operation->fetches);
    return operation->behaviour(processor, operation);
}

// A data register, SP, I or R. `cpu` decides how the flags are packed into F.
uint16_t processor_get(Processor *processor, Register reg, Cpu cpu);
void processor_set(Processor *processor, Register reg, Cpu cpu, uint16_t value);

static inline uint8_t processor_load(Processor *processor, uint16_t address) {
    if (processor->watches[address] & WATCH_LOAD)
        processor->board.before_load(processor->board.owner, address);
    return processor->memory[address];
}

static inline void processor_store(Processor *processor, uint16_t address, uint8_t value) {
    processor->memory[address] = value;
    if (processor->watches[address] & WATCH_STORE)
        processor->board.after_store(processor->board.owner, address);
}

#endif
