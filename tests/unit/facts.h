// tests/instructions.tsv: a row for every concrete instruction, drawn from the data books.
#ifndef TRIAS_TESTS_UNIT_FACTS_H
#define TRIAS_TESTS_UNIT_FACTS_H

#include "isa/cpu.h"
#include "support.h"

typedef struct {
    Text bytes, spellings[SYNTAX_COUNT], cpus, cycles[CYCLE_COLUMNS], bus, flags;
} Fact;

typedef struct {
    Buffer file;
    VECTOR(Fact) rows;
} Facts;

Facts read_facts(void);
void facts_free(Facts *facts);
bool fact_is_on(const Fact *fact, Cpu cpu);
// Appends the instruction's line and its bytes, with operand values that follow from `seed`.
void write_instance(const Fact *fact, Cpu cpu, Syntax syntax, uint64_t seed, Buffer *source,
                    Buffer *bytes);
// The same for all of a CPU's instructions.
void write_all_instances(const Facts *facts, Cpu cpu, Syntax syntax, Buffer *source, Buffer *bytes);

#endif
