// The C that the build makes from the meanings in isa/table.txt.
#ifndef TRIAS_MACHINE_BEHAVIOURS_H
#define TRIAS_MACHINE_BEHAVIOURS_H

#include "isa/meaning.h"
#include "machine/processor.h"

// NULL for 0, which stands for what cannot be run.
Behaviour *behaviour_numbered(uint16_t number);

extern const uint16_t instruction_behaviours[][CHIP_COUNT];
// The first returns the register, and the second sets it to the first operand.
extern const uint16_t register_behaviours[REG_COUNT][2][CHIP_COUNT];

#endif
