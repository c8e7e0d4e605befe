// Builds the steps of one meaning. It folds constants, and never computes a value twice.
#ifndef TRIAS_ISA_GENERATOR_STEPS_H
#define TRIAS_ISA_GENERATOR_STEPS_H

#include "isa/meaning.h"

// A step, named by its position. The first is a placeholder, so 0 means no value.
typedef uint8_t Ref;

typedef struct {
    Step steps[MOST_STEPS];
    uint8_t widths[MOST_STEPS]; // how many bits each value may have
    size_t count;
    Ref contents[ALL_CELLS]; // what each cell is known to hold
} Steps;

enum { UNKNOWN_WIDTH = 32, ANY_WIDTH = 64 };

Ref add_step(Steps *steps, Step step, uint32_t width);
Ref add_number(Steps *steps, int64_t number);
Ref add_operator(Steps *steps, StepKind kind, Ref left, Ref right);
// The low `width` bits of a value.
Ref add_cut(Steps *steps, Ref value, uint32_t width);
Ref read_cell(Steps *steps, Cell cell);
// Returns the value as the cell holds it.
Ref write_cell(Steps *steps, Cell cell, Ref value);
// Without the steps that nothing needs. Cells from `cell_count` on are dropped, and read as
// unknown.
Steps pruned(const Steps *steps, size_t cell_count);

// The last step of that kind, or NULL.
const Step *find_step(const Steps *steps, StepKind kind);
// The last write to the cell, or NULL.
const Step *find_write(const Steps *steps, Cell cell);
bool is_same_steps(const Steps *a, const Steps *b);
bool has_value(StepKind kind);

#endif
