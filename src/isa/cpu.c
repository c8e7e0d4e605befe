#include "isa/cpu.h"

const CpuInfo cpus[CPU_COUNT] = {
    [CPU_8080] = {"8080", CHIP_8080, 0, PAGE_SIZE, 0},
    [CPU_8085] = {"8085", CHIP_8085, 1, PAGE_SIZE, 0},
    [CPU_Z80] = {"z80", CHIP_Z80, 2, PAGE_SIZE, 0},
    [CPU_MSX] = {"msx", CHIP_Z80, 3, PAGE_SIZE, 3579545},
    [CPU_R800] = {"r800", CHIP_R800, 4, PAGE_SIZE, 0},
    [CPU_TURBOR] = {"turbor", CHIP_R800, 5, PAGE_SIZE, 7159090},
    [CPU_KL5C8012] = {"kl5c8012", CHIP_Z80, 6, PAGE_SIZE, 0},
    [CPU_ZBK] = {"zbk", CHIP_Z80, 7, PAGE_SIZE, 10000000},
    [CPU_KC160_Z80] = {"kc160z80", CHIP_Z80, 8, PAGE_SIZE, 0},
    [CPU_KC160] = {"kc160", CHIP_Z80, 8, ADDRESS_LIMIT, 0},
    [CPU_CPC] = {"cpc", CHIP_Z80, 9, PAGE_SIZE, 4000000},
    [CPU_Z180] = {"z180", CHIP_Z80, 10, PAGE_SIZE, 0},
    [CPU_Z80N] = {"z80n", CHIP_Z80, 11, PAGE_SIZE, 0},
    [CPU_EZ80] = {"ez80", CHIP_EZ80, 12, ADDRESS_LIMIT, 0},
    [CPU_EZ80_ADL] = {"ez80adl", CHIP_ADL, 13, ADDRESS_LIMIT, 0},
};

static const struct {
    const char *name, *title;
    Cpu default_cpu;
} syntaxes[SYNTAX_COUNT] = {
    [SYNTAX_ZILOG] = {"zilog", "Zilog", CPU_Z80},
    [SYNTAX_INTEL] = {"intel", "Intel", CPU_8080},
    [SYNTAX_R800] = {"r800", "R800", CPU_R800},
};

Cpu cpu_named(Text name) {
    if (text_is_among(name, "hd64180 hd64"))
        return CPU_Z180;
    if (text_is(name, "zxn"))
        return CPU_Z80N;
    Cpu cpu = 0;
    while (cpu < CPU_COUNT && !text_is(name, cpus[cpu].name))
        cpu++;
    return cpu;
}

void cpu_list(Buffer *out, uint32_t set) {
    size_t count = 0, index = 0;
    if (set & BIT(CPU_EZ80) && set != ALL_CPUS) // the choices name both modes
        set &= ~BIT(CPU_EZ80_ADL);
    for (Cpu cpu = 0; cpu < CPU_COUNT; cpu++)
        count += set >> cpu & 1;
    for (Cpu cpu = 0; cpu < CPU_COUNT; cpu++)
        if (set & BIT(cpu)) {
            buffer_list_separator(out, index++, count, "and");
            buffer_string(out, cpus[cpu].name);
        }
}

size_t cpu_address_digits(Cpu cpu) {
    return cpus[cpu].address_limit > PAGE_SIZE ? 6 : 4;
}

uint32_t parse_clock(Text text) {
    enum { MOST_DIGITS = 12 };
    uint64_t digits = 0, divisor = 0;
    size_t i = 0;
    for (; i < text.length && i <= MOST_DIGITS; i++)
        if (is_digit(text.start[i])) {
            digits = digits * 10 + digit_value(text.start[i]);
            divisor *= 10;
        } else if (text.start[i] == '.' && !divisor) {
            divisor = 1;
        } else {
            break;
        }
    Text unit = text_trim(text_from(text, i));
    uint64_t scale = text_is(unit, "MHz")   ? 1000000
                     : text_is(unit, "kHz") ? 1000
                                            : !unit.length || text_is(unit, "Hz");
    divisor = MAX(divisor, 1);
    uint64_t hertz = digits * scale / divisor;
    return digits * scale % divisor || hertz > UINT32_MAX ? 0 : (uint32_t)hertz;
}

Syntax syntax_named(Text name) {
    Syntax syntax = 0;
    while (syntax < SYNTAX_COUNT && !text_is(name, syntaxes[syntax].name))
        syntax++;
    return syntax;
}

Syntax first_syntax(uint32_t set) {
    return set & BIT(SYNTAX_ZILOG)   ? SYNTAX_ZILOG
           : set & BIT(SYNTAX_INTEL) ? SYNTAX_INTEL
                                     : SYNTAX_R800;
}

const char *syntax_name(Syntax syntax) {
    return syntaxes[syntax].name;
}

const char *syntax_title(Syntax syntax) {
    return syntaxes[syntax].title;
}

Cpu syntax_default_cpu(Syntax syntax) {
    return syntaxes[syntax].default_cpu;
}
