// z80ex FILE: runs a binary at 8000h on libz80ex until it halts, and prints its cycles.
#include <inttypes.h>
#include <stdio.h>
#include <z80ex/z80ex.h>

enum { ORIGIN = 0x8000, MEMORY_SIZE = 0x10000 };

static Z80EX_BYTE load(Z80EX_CONTEXT *cpu, Z80EX_WORD address, int is_fetch, void *memory) {
    (void)cpu, (void)is_fetch;
    return ((const uint8_t *)memory)[address];
}

static void store(Z80EX_CONTEXT *cpu, Z80EX_WORD address, Z80EX_BYTE value, void *memory) {
    (void)cpu;
    ((uint8_t *)memory)[address] = value;
}

int main(int count, char **arguments) {
    uint8_t memory[MEMORY_SIZE] = {0};
    FILE *file = count == 2 ? fopen(arguments[1], "rb") : NULL;
    if (!file)
        return 1;
    size_t size = fread(memory + ORIGIN, 1, MEMORY_SIZE - ORIGIN, file);
    fclose(file);
    Z80EX_CONTEXT *cpu =
        z80ex_create(load, memory, store, memory, NULL, NULL, NULL, NULL, NULL, NULL);
    z80ex_set_reg(cpu, regPC, ORIGIN);
    z80ex_set_reg(cpu, regSP, 0);
    int64_t cycles = 0;
    while (size && !z80ex_doing_halt(cpu))
        cycles += z80ex_step(cpu);
    z80ex_destroy(cpu);
    printf("%" PRId64 "\n", cycles);
    return 0;
}
