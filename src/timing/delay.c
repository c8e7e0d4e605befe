// A delay is some registers saved, then loops from the coarsest to the finest, then single
// instructions for what is left. Each is chosen by its spelling, and priced from the table.
#include "timing/delay.h"

#include "isa/spell.h"
#include "timing/turbor.h"

enum {
    LONGEST_SNIPPET = 12,
    MOST_FILLERS = 12,
    FILL_LIMIT = 256,
    COUNTS_TRIED = 4,
    NO_PLAN = 1 << 20
};

typedef enum { LOOP_OF_LOOPS, LOOP_ON_WORD, LOOP_ON_B, LOOP_ON_BYTE, LOOP_KINDS } LoopKind;

typedef struct {
    const Instruction *instruction;
    int64_t value; // for a branch, relative to itself
} DelayStep;

// A filler, which takes `cycles`, or a loop, which takes that plus `round` for each count above 1.
typedef struct {
    DelayStep steps[LONGEST_SNIPPET];
    size_t count;
    int64_t size, cycles, round, most_rounds;
    bool is_missing; // the CPU lacks a step, or a figure for it
} Snippet;

typedef struct {
    int64_t size;
    int64_t counts[LOOP_KINDS];
    int64_t filled;
} Plan;

typedef struct {
    Cpu cpu;
    Waits waits;
    Register byte, pair; // free to change; REG_NONE if there is none
    uint32_t free_registers;
    Snippet save, restore, loops[LOOP_KINDS], fillers[MOST_FILLERS];
    size_t filler_count;
    // The least size of fillers for each count of cycles, and the last filler of that choice.
    int64_t fill_size[FILL_LIMIT];
    uint8_t last_filler[FILL_LIMIT];
    Plan plan;
} Kit;

static const Shape none = {MODE_NONE, REG_NONE}, number = {MODE_VALUE, REG_NONE};

static Shape reg(Register which) {
    return (Shape){MODE_REGISTER, (uint8_t)which};
}

static bool is_free(const Kit *kit, Register which) {
    const RegisterInfo *info = &registers[which];
    return info->high ? is_free(kit, info->high) && is_free(kit, info->low)
                      : kit->free_registers & BIT(which);
}

// Adds a step, as not taken, and returns its cycles when taken.
static int64_t add_step(const Kit *kit, Snippet *snippet, const char *mnemonic, Shape first,
                        Shape second) {
    const IndexEntry *entry = find_spelling(
        &(Spelling){mnemonic_named(text_of(mnemonic)), {first, second}}, SYNTAX_ZILOG, kit->cpu);
    const Instruction *instruction = entry ? &isa_instructions[entry->instruction] : NULL;
    Cycles cycles = instruction
                        ? waited_cycles(code_on(instruction, 0, kit->cpu), kit->cpu, kit->waits)
                        : (Cycles){0};
    snippet->is_missing |= !has_figure(cycles.certainty);
    if (snippet->is_missing || !instruction)
        return 0;
    int64_t size = (int64_t)code_size(code_on(instruction, 0, kit->cpu));
    snippet->steps[snippet->count++] = (DelayStep){instruction, is_branch(instruction) ? size : 0};
    snippet->size += size;
    snippet->cycles += cycles.not_taken;
    return cycles.taken;
}

// Closes a loop whose body began when the snippet was `start`, with the shortest branch there is.
static void close_loop(const Kit *kit, Snippet *snippet, const Snippet *start,
                       const char *mnemonic) {
    int64_t body_cycles = snippet->cycles - start->cycles, body_size = snippet->size - start->size;
    Snippet trial = {0};
    add_step(kit, &trial, "jr", reg(REG_NZ), number);
    snippet->round =
        body_cycles +
        (mnemonic ? add_step(kit, snippet, mnemonic, number, none)
                  : add_step(kit, snippet, trial.is_missing ? "jp" : "jr", reg(REG_NZ), number));
    if (!snippet->is_missing)
        snippet->steps[snippet->count - 1].value = -body_size;
}

static Snippet byte_loop(const Kit *kit, bool uses_djnz) {
    Register counter = uses_djnz ? REG_B : kit->byte;
    Snippet snippet = {.most_rounds = 256,
                       .is_missing = !counter || !is_free(kit, uses_djnz ? REG_B : REG_F)};
    add_step(kit, &snippet, "ld", reg(counter), number);
    Snippet start = snippet;
    if (!uses_djnz)
        add_step(kit, &snippet, "dec", reg(counter), none);
    close_loop(kit, &snippet, &start, uses_djnz ? "djnz" : NULL);
    return snippet;
}

// The body of the loop is `inner` at its longest, if there is one.
static Snippet word_loop(const Kit *kit, const Snippet *inner) {
    Snippet snippet = {.most_rounds = 65536, .is_missing = !kit->pair || !is_free(kit, REG_AF)};
    add_step(kit, &snippet, "ld", reg(kit->pair), number);
    Snippet start = snippet;
    if (inner) {
        add_step(kit, &snippet, "push", reg(kit->pair), none);
        memcpy(snippet.steps + snippet.count, inner->steps, inner->count * sizeof(DelayStep));
        snippet.count += inner->count;
        snippet.size += inner->size;
        snippet.cycles += inner->cycles + (inner->most_rounds - 1) * inner->round;
        add_step(kit, &snippet, "pop", reg(kit->pair), none);
    }
    add_step(kit, &snippet, "dec", reg(kit->pair), none);
    add_step(kit, &snippet, "ld", reg(REG_A), reg(registers[kit->pair].high));
    add_step(kit, &snippet, "or", reg(registers[kit->pair].low), none);
    close_loop(kit, &snippet, &start, NULL);
    return snippet;
}

// `undo` is a second instruction that puts back what the first changed, or NULL.
static void add_filler(Kit *kit, bool is_allowed, const char *mnemonic, Shape first, Shape second,
                       const char *undo) {
    Snippet snippet = {.is_missing = !is_allowed};
    add_step(kit, &snippet, mnemonic, first, second);
    if (undo)
        add_step(kit, &snippet, undo, first, second);
    if (!snippet.is_missing)
        kit->fillers[kit->filler_count++] = snippet;
}

// None of these reads memory, which may be a device.
static void gather_fillers(Kit *kit) {
    add_filler(kit, true, "nop", none, none, NULL);
    add_filler(kit, true, "ld", reg(REG_A), reg(REG_A), NULL);
    add_filler(kit, true, "jr", number, none, NULL);
    add_filler(kit, true, "jp", number, none, NULL);
    add_filler(kit, true, "inc", reg(REG_HL), none, "dec");
    add_filler(kit, true, "push", reg(REG_HL), none, "pop");
    add_filler(kit, kit->byte, "ld", reg(kit->byte), number, NULL);
    add_filler(kit, kit->pair, "inc", reg(kit->pair), none, NULL);
    add_filler(kit, is_free(kit, REG_F), "cp", number, none, NULL);
    add_filler(kit, is_free(kit, REG_AF), "ld", reg(REG_A), reg(REG_I), NULL);
    add_filler(kit, is_free(kit, REG_F) && is_free(kit, REG_HL), "add", reg(REG_HL), reg(REG_HL),
               NULL);
    for (int64_t cycles = 1; cycles < FILL_LIMIT; cycles++) {
        kit->fill_size[cycles] = NO_PLAN;
        for (size_t i = 0; i < kit->filler_count; i++) {
            const Snippet *filler = &kit->fillers[i];
            if (filler->cycles <= cycles &&
                kit->fill_size[cycles - filler->cycles] + filler->size < kit->fill_size[cycles]) {
                kit->fill_size[cycles] = kit->fill_size[cycles - filler->cycles] + filler->size;
                kit->last_filler[cycles] = (uint8_t)i;
            }
        }
    }
}

// The smallest way to spend the cycles with the loops from `kind` on, and fillers.
static Plan plan_from(const Kit *kit, LoopKind kind, int64_t cycles) {
    if (kind == LOOP_KINDS)
        return (Plan){.size = cycles < FILL_LIMIT ? kit->fill_size[cycles] : NO_PLAN,
                      .filled = cycles};
    const Snippet *loop = &kit->loops[kind];
    Plan best = plan_from(kit, kind + 1, cycles);
    if (loop->is_missing || cycles < loop->cycles)
        return best;
    int64_t most = MIN(1 + (cycles - loop->cycles) / loop->round, loop->most_rounds);
    for (int64_t count = most; count > 0 && count > most - COUNTS_TRIED; count--) {
        Plan plan = plan_from(kit, kind + 1, cycles - loop->cycles - (count - 1) * loop->round);
        plan.size += loop->size;
        plan.counts[kind] = count;
        if (plan.size < best.size)
            best = plan;
    }
    return best;
}

static void choose_registers(Kit *kit) {
    for (Register pair = REG_HL; pair >= REG_BC; pair--)
        kit->pair = is_free(kit, pair) ? pair : kit->pair;
    for (Register byte = REG_L; byte >= REG_A; byte--)
        kit->byte = byte != REG_F && is_free(kit, byte) ? byte : kit->byte;
}

// `saved` has a bit for AF and one for BC.
static void plan_kit(Kit *kit, DelayRequest request, uint32_t saved) {
    static const Register savable[] = {REG_AF, REG_BC};
    *kit =
        (Kit){.cpu = request.cpu, .waits = request.waits, .free_registers = request.free_registers};
    for (size_t i = 0; i < COUNT_OF(savable); i++) {
        size_t reverse = COUNT_OF(savable) - 1 - i;
        if (saved & BIT(i)) {
            add_step(kit, &kit->save, "push", reg(savable[i]), none);
            kit->free_registers |= BIT(registers[savable[i]].high) | BIT(registers[savable[i]].low);
        }
        if (saved & BIT(reverse))
            add_step(kit, &kit->restore, "pop", reg(savable[reverse]), none);
    }
    choose_registers(kit);
    gather_fillers(kit);
    kit->loops[LOOP_ON_BYTE] = byte_loop(kit, false);
    kit->loops[LOOP_ON_B] = byte_loop(kit, true);
    kit->loops[LOOP_ON_WORD] = word_loop(kit, NULL);
    kit->loops[LOOP_OF_LOOPS] = word_loop(kit, &kit->loops[LOOP_ON_WORD]);
    int64_t rest = request.cycles - kit->save.cycles - kit->restore.cycles;
    kit->plan = rest < 0 ? (Plan){.size = NO_PLAN} : plan_from(kit, 0, rest);
    kit->plan.size += kit->save.size + kit->restore.size;
}

// `count` is the value of the first step.
static void write_snippet(Buffer *source, Syntax syntax, const Snippet *snippet, int64_t count) {
    Buffer value = {0};
    for (const DelayStep *step = snippet->steps; step < snippet->steps + snippet->count; step++) {
        value.length = 0;
        if (is_branch(step->instruction))
            buffer_string(&value, step->value > 0 ? "$+" : "$");
        if (step->value || !is_branch(step->instruction))
            buffer_decimal(&value, step == snippet->steps && count ? count % snippet->most_rounds
                                                                   : step->value);
        buffer_string(source, "        ");
        spell_code(source, (Code){.instruction = step->instruction}, syntax,
                   (Text[MAX_VALUES]){buffer_text(&value)}, 5);
        buffer_char(source, '\n');
    }
    buffer_free(&value);
}

static bool plan_best(Kit *best, DelayRequest request) {
    Kit other;
    plan_kit(best, request, 0);
    for (uint32_t saved = 1; saved < 4; saved++) {
        plan_kit(&other, request, saved);
        if (other.plan.size < best->plan.size)
            *best = other;
    }
    return best->plan.size < NO_PLAN;
}

// Whether a turbo R would lose time to a page break in each round of some loop.
static bool splits_a_loop(const Kit *kit, uint32_t address) {
    address += (uint32_t)kit->save.size;
    for (LoopKind kind = 0; kind < LOOP_KINDS; kind++) {
        const Snippet *loop = &kit->loops[kind];
        if (!kit->plan.counts[kind])
            continue;
        uint32_t body = address + loop->steps[0].instruction->size;
        address += (uint32_t)loop->size;
        if (is_page_break(body, address))
            return true;
    }
    return false;
}

int64_t write_nop(DelayRequest request, Buffer *source) {
    Snippet nop = {0};
    add_step(&(Kit){.cpu = request.cpu, .waits = request.waits}, &nop, "nop", none, none);
    write_snippet(source, request.syntax, &nop, 0);
    return nop.cycles;
}

bool write_delay(DelayRequest request, Buffer *source) {
    Kit best;
    if (!plan_best(&best, request))
        return false;
    // Without waits its shortest instruction takes a cycle, so what is left can always be met.
    while (request.cpu == CPU_TURBOR && !has_waits(request.waits) &&
           splits_a_loop(&best, request.address++)) {
        request.cycles -= write_nop(request, source);
        plan_best(&best, request);
    }
    write_snippet(source, request.syntax, &best.save, 0);
    for (LoopKind kind = 0; kind < LOOP_KINDS; kind++)
        if (best.plan.counts[kind])
            write_snippet(source, request.syntax, &best.loops[kind], best.plan.counts[kind]);
    for (int64_t cycles = best.plan.filled; cycles;
         cycles -= best.fillers[best.last_filler[cycles]].cycles)
        write_snippet(source, request.syntax, &best.fillers[best.last_filler[cycles]], 0);
    write_snippet(source, request.syntax, &best.restore, 0);
    return true;
}
