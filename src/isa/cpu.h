// The CPUs and the syntaxes.
#ifndef TRIAS_ISA_CPU_H
#define TRIAS_ISA_CPU_H

#include "base/buffer.h"

typedef enum {
    CPU_8080,
    CPU_8085,
    CPU_Z80,
    CPU_MSX,
    CPU_R800,
    CPU_TURBOR,
    CPU_KL5C8012,
    CPU_ZBK,
    CPU_KC160_Z80,
    CPU_KC160,
    CPU_CPC,
    CPU_Z180,
    CPU_Z80N,
    CPU_EZ80,
    CPU_EZ80_ADL,
    CPU_COUNT,
    CPU_NONE = CPU_COUNT
} Cpu;

// CPUs of one chip differ in their instructions and times, but not in what an instruction does.
typedef enum { CHIP_8080, CHIP_8085, CHIP_Z80, CHIP_R800, CHIP_EZ80, CHIP_ADL, CHIP_COUNT } Chip;

typedef enum {
    SYNTAX_ZILOG,
    SYNTAX_INTEL,
    SYNTAX_R800,
    SYNTAX_COUNT,
    SYNTAX_AUTO = SYNTAX_COUNT
} Syntax;

// Sets of CPUs and of syntaxes have one bit for each member.
#define BIT(member) (1U << (member))

enum {
    ALL_SYNTAXES = BIT(SYNTAX_COUNT) - 1,
    ALL_CPUS = BIT(CPU_COUNT) - 1,
    KC160_CPUS = BIT(CPU_KC160_Z80) | BIT(CPU_KC160),
    EZ80_CPUS = BIT(CPU_EZ80) | BIT(CPU_EZ80_ADL),
    // What only these have means nothing on other CPUs, where programs use such words as names.
    EXTENDED_CPUS = BIT(CPU_Z180) | BIT(CPU_Z80N) | EZ80_CPUS,
    // The Z80's and 8085's undocumented instructions are official on their successors.
    CPUS_WITH_UNDOCUMENTED =
        BIT(CPU_8085) | BIT(CPU_Z80) | BIT(CPU_MSX) | BIT(CPU_CPC) | BIT(CPU_Z80N),
    CYCLE_COLUMNS = CPU_COUNT - 1,
    CPC_NOP = 4, // the clocks of the unit in which its programmers count
    PAGE_SIZE = 0x10000,
    ADDRESS_LIMIT = 0x1000000,
};

typedef struct {
    const char *name;
    uint8_t chip;
    uint8_t column;         // of the table's cycles
    uint32_t address_limit; // one past the highest address
    uint32_t clock;         // in hertz; 0 unless the CPU stands for a machine
} CpuInfo;

extern const CpuInfo cpus[CPU_COUNT];

// False for CPU_NONE.
static inline bool cpu_is_intel(Cpu cpu) {
    return cpu == CPU_8080 || cpu == CPU_8085;
}

// The CPU that listings and messages name for it: the eZ80 is one part in both its modes.
static inline Cpu cpu_part(Cpu cpu) {
    return cpu == CPU_EZ80_ADL ? CPU_EZ80 : cpu;
}

// Whether a mnemonic or spelling that the CPUs of `owners` have is recognised on `cpu`.
static inline bool is_recognised_on(uint32_t owners, Cpu cpu) {
    return owners & (BIT(cpu) | ~(uint32_t)EXTENDED_CPUS);
}

// The first in a set that is not empty.
static inline Cpu first_cpu(uint32_t set) {
    Cpu cpu = 0;
    while (!(set & BIT(cpu)))
        cpu++;
    return cpu;
}

// The bytes of an address, of a register pair and of a word on the stack.
static inline uint32_t cpu_word_size(Cpu cpu) {
    return cpu == CPU_EZ80_ADL ? 3 : 2;
}

// How many addresses such a word tells apart.
static inline uint32_t cpu_reach(Cpu cpu) {
    return cpu == CPU_EZ80_ADL ? ADDRESS_LIMIT : PAGE_SIZE;
}

// An address some way on, which wraps round within that reach.
static inline uint32_t cpu_moved(Cpu cpu, uint32_t address, int32_t distance) {
    uint32_t mask = cpu_reach(cpu) - 1;
    return (address & ~mask) | ((address + (uint32_t)distance) & mask);
}

// CPU_NONE if there is none of that name.
Cpu cpu_named(Text name);
// Appends "z80, msx and r800".
void cpu_list(Buffer *out, uint32_t set);
size_t cpu_address_digits(Cpu cpu);
// Reads "4MHz", "3579.545kHz" or "4000000". Returns 0 unless it is a whole number of hertz.
uint32_t parse_clock(Text text);

// SYNTAX_AUTO if there is none of that name.
Syntax syntax_named(Text name);
// The first in a set that is not empty.
Syntax first_syntax(uint32_t set);
const char *syntax_name(Syntax syntax);
// The name as it is written in a sentence.
const char *syntax_title(Syntax syntax);
Cpu syntax_default_cpu(Syntax syntax);

#endif
