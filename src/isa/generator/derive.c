// Works out the figures of the CPUs that are a Z80 with waits, from each row's bus cycles.
#include "isa/generator/model.h"

static uint32_t rounded_up(uint32_t clocks, uint32_t grid) {
    return (clocks + grid - 1) / grid * grid;
}

static uint8_t clocks_of(Text bus, const Derivation *rule) {
    uint32_t clocks = 0;
    for (size_t i = 0; i + 1 < bus.length; i += 2) {
        char kind = bus.start[i];
        uint32_t lead = is_one_of(kind, "IO"); // a port's cycle looks for waits a clock later
        if (kind != 'X')
            clocks = rounded_up(clocks + lead, rule->grid) - lead;
        clocks += digit_value(bus.start[i + 1]) + (kind == 'F' ? rule->fetch_waits : 0);
    }
    return (uint8_t)rounded_up(clocks, rule->grid);
}

static Cycles derived(Text bus, const Derivation *rule) {
    bool is_pair = text_contains(bus, '/');
    uint8_t taken = clocks_of(text_split(&bus, '/'), rule);
    return (Cycles){FIGURE_EXACT, taken, is_pair ? clocks_of(bus, rule) : taken, is_pair};
}

void derive_cycles(Model *model) {
    FOR_EACH (Row, row, model->rows) {
        Cycles z80 = row->cycles[cpus[CPU_Z80].column];
        Cycles plain = derived(row->bus, &(Derivation){.grid = 1});
        require(z80.taken == plain.taken && z80.not_taken == plain.not_taken,
                "the bus cycles do not add up", row->pattern);
        FOR_EACH (const Derivation, rule, model->derivations)
            if (row->bus.length)
                row->cycles[cpus[rule->cpu].column] = derived(row->bus, rule);
    }
}
