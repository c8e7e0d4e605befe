#include "isa/code.h"

static int compare_to_mnemonic(const void *name, const void *mnemonic) {
    return text_compare_folded(*(const Text *)name, text_of(((const Mnemonic *)mnemonic)->name));
}

uint16_t mnemonic_named(Text name) {
    if (text_contains(name, '_')) // as most labels do
        return 0;
    const Mnemonic *found =
        bsearch(&name, isa_mnemonics, isa_mnemonic_count, sizeof *found, compare_to_mnemonic);
    return found ? (uint16_t)(found - isa_mnemonics) : 0;
}

const IndexEntry *find_spelling(const Spelling *spelling, Syntax syntax, Cpu cpu) {
    const IndexEntry *foreign = NULL;
    for (size_t at = index_start(spelling, syntax); isa_index[at]; at = index_next(at)) {
        const IndexEntry *entry = &isa_entries[isa_index[at]];
        if (!entry_matches(entry, spelling, syntax))
            continue;
        if (entry->cpus & BIT(cpu))
            return entry;
        if (is_recognised_on(entry->cpus, cpu))
            foreign = entry;
    }
    return foreign;
}

const Instruction *find_literal(const Instruction *first, int64_t value) {
    enum { RESTART_SPACING = 8, RESTART_COUNT = 8 };
    if (first->flow == FLOW_CALL && value > 0 && value < RESTART_COUNT)
        value *= RESTART_SPACING;
    while (first && first->literal != value)
        first = next_literal(first);
    return first;
}

uint8_t page_of_register(Register reg) {
    uint8_t page = PAGE_COUNT;
    while (page && isa_prefixes[page].reg != reg)
        page--;
    return page;
}

uint8_t page_of_pair(Text name, Register *pair) {
    uint8_t page = name.length == 3 ? PAGE_COUNT : 0;
    while (page && isa_prefixes[page].name[0] != to_lower(name.start[0]))
        page--;
    *pair = page ? register_named(text_from(name, 1)) : REG_NONE;
    return register_is_pointer(*pair) ? page : 0;
}

bool takes_page(const Instruction *instruction, uint8_t page) {
    return instruction->notes & NOTE_PAGED ||
           (instruction->notes & NOTE_PAGED_BUT_PP && isa_prefixes[page].reg != REG_PP);
}

size_t paged_operand(const Spelling *spelling) {
    for (size_t i = 0; i < MAX_OPERANDS; i++)
        if (mode_is_indirect(spelling->operands[i].mode))
            return i;
    return 0;
}

uint8_t suffix_named(Text name, bool is_adl) {
    for (uint8_t prefix = PREFIX_COUNT; prefix > PAGE_COUNT; prefix--) {
        Code code = {.prefix = prefix};
        Text whole = text_of(code_suffix(code));
        if (text_compare_folded(name, whole) == 0 ||
            (text_compare_folded(name, (Text){whole.start, 1}) == 0 &&
             code_has_long_immediate(code) == is_adl) ||
            (text_compare_folded(name, text_from(whole, 1)) == 0 &&
             code_has_long_data(code) == is_adl))
            return prefix;
    }
    return 0;
}

static bool has_word(const Instruction *instruction) {
    return instruction->slots[0].kind == SLOT_WORD || instruction->slots[1].kind == SLOT_WORD;
}

Code code_on(const Instruction *instruction, uint8_t prefix, Cpu cpu) {
    Code code = {instruction, prefix, .is_adl = cpu == CPU_EZ80_ADL};
    code.has_third_byte = code_has_long_immediate(code) && has_word(instruction);
    return code;
}

static Cycles table_cycles(const Instruction *instruction, Cpu cpu) {
    return isa_forms[instruction->form].cycles[cpus[cpu].column];
}

static Cycles plus(Cycles cycles, int extra) {
    cycles.taken = (uint8_t)(cycles.taken + extra);
    cycles.not_taken = (uint8_t)(cycles.not_taken + extra);
    return cycles;
}

// table.txt gives the rule.
static Cycles suffixed_cycles(Code code) {
    for (size_t i = 0; i < isa_mixed_form_count; i++)
        if (isa_mixed_forms[i].form == code.instruction->form)
            return isa_mixed_forms[i].cycles[code.is_adl][code_has_long_immediate(code)];
    bool is_long = code_has_long_data(code);
    int more_bytes = 1 + code.has_third_byte - (is_long && has_word(code.instruction));
    Cycles bare = table_cycles(code.instruction, is_long ? CPU_EZ80_ADL : CPU_EZ80),
           cycles = plus(bare, more_bytes * isa_prefixes[code.prefix].byte_cycles);
    if (code.instruction->flow == FLOW_REPEAT) // it is fetched once, which its last round pays for
        cycles.taken = bare.taken;
    return cycles;
}

Cycles code_cycles(Code code, Cpu cpu) {
    if (cpu_part(cpu) == CPU_EZ80)
        cpu = code.is_adl ? CPU_EZ80_ADL : CPU_EZ80;
    if (!(code_cpus(code) & BIT(cpu)))
        return (Cycles){.certainty = FIGURE_ABSENT};
    if (!code.prefix)
        return table_cycles(code.instruction, cpu);
    return code_page(code) ? (Cycles){.certainty = FIGURE_UNKNOWN} : suffixed_cycles(code);
}

void code_write(Code code, uint8_t *bytes) {
    if (code.prefix)
        *bytes++ = isa_prefixes[code.prefix].byte;
    memcpy(bytes, code.instruction->bytes, code.instruction->size);
    if (code.has_third_byte)
        bytes[code.instruction->size] = 0;
}

static bool has_opcode(const Instruction *instruction, const uint8_t *bytes) {
    for (size_t i = 1; i < instruction->size; i++)
        if (instruction->opcode_mask & BIT(i) && bytes[i] != instruction->bytes[i])
            return false;
    return true;
}

static const Instruction *read_unprefixed(const uint8_t *bytes, size_t available, Cpu cpu) {
    for (size_t i = isa_first_byte_start[bytes[0]]; i < isa_first_byte_start[bytes[0] + 1]; i++) {
        const Instruction *instruction = &isa_instructions[isa_by_first_byte[i]];
        if (instruction->cpus & BIT(cpu) && instruction->size <= available &&
            has_opcode(instruction, bytes))
            return instruction;
    }
    return NULL;
}

static uint8_t prefix_of(uint8_t byte, Cpu cpu) {
    uint8_t last = BIT(cpu) & EZ80_CPUS ? PREFIX_COUNT : cpu == CPU_KC160 ? PAGE_COUNT : 0;
    for (uint8_t prefix = cpu == CPU_KC160 ? 1 : PAGE_COUNT + 1; prefix <= last; prefix++)
        if (byte == isa_prefixes[prefix].byte)
            return prefix;
    return 0;
}

Code code_read(const uint8_t *bytes, size_t available, Cpu cpu) {
    uint8_t prefix = available > 1 ? prefix_of(bytes[0], cpu) : 0;
    size_t skipped = prefix != 0;
    const Instruction *instruction = read_unprefixed(bytes + skipped, available - skipped, cpu);
    if (!instruction)
        return (Code){0};
    Code code = code_on(instruction, prefix, cpu);
    bool fits =
        code_size(code) <= available && (!code_page(code) || takes_page(instruction, prefix));
    return fits ? code : (Code){0};
}

// Whether the byte begins instructions whose opcode goes on in the next.
static bool is_prefix(uint8_t byte, Cpu cpu) {
    for (size_t i = isa_first_byte_start[byte]; i < isa_first_byte_start[byte + 1]; i++) {
        const Instruction *instruction = &isa_instructions[isa_by_first_byte[i]];
        if (instruction->cpus & BIT(cpu) && instruction->opcode_mask & BIT(1))
            return true;
    }
    return false;
}

static bool has_twin_bytes(const Twin *twin, const uint8_t *bytes) {
    for (size_t i = 0; i < twin->size; i++)
        if ((bytes[i] & twin->masks[i]) != twin->bytes[i])
            return false;
    return true;
}

CodeStep code_step(const uint8_t *bytes, size_t available, Cpu cpu) {
    uint8_t padded[LONGEST_STEP] = {0};
    memcpy(padded, bytes, MIN(available, sizeof padded));
    Code code = code_read(padded, sizeof padded, cpu);
    if (code.instruction)
        return step_of_code(code);
    for (const Twin *twin = isa_twins; twin < isa_twins + isa_twin_count; twin++)
        if (twin->cpus & BIT(cpu) && has_twin_bytes(twin, padded)) {
            code = code_on(&isa_instructions[twin->instruction], 0, cpu);
            return (CodeStep){code, (uint8_t)(twin->size + code.has_third_byte), true};
        }
    return (CodeStep){.size = is_prefix(padded[0], cpu) ? 2 : 1};
}

int64_t code_value(Code code, size_t slot, const uint8_t *bytes, uint32_t address) {
    SlotKind kind = code_slot_kind(code, slot);
    if (kind == SLOT_LITERAL)
        return code.instruction->literal;
    int64_t value = 0, page_start = address - address % PAGE_SIZE;
    for (size_t i = slot_size(kind); i--;)
        value = value * 256 + bytes[code_slot_offset(code, slot) + i];
    if (kind == SLOT_SWAPPED)
        return swapped_word(value);
    if ((kind == SLOT_DISPLACEMENT || kind == SLOT_RELATIVE) && value > INT8_MAX)
        value -= 256;
    if (kind == SLOT_RELATIVE) {
        value += address + (int64_t)code_size(code);
        return code.is_adl ? value & (ADDRESS_LIMIT - 1) : page_start + (value & (PAGE_SIZE - 1));
    }
    return kind == SLOT_WORD && is_branch(code.instruction) ? page_start + value : value;
}

int64_t step_value(CodeStep step, size_t slot, const uint8_t *bytes, uint32_t address) {
    return code_value(step.code, slot, bytes + step_extra_size(step),
                      address + step_extra_size(step));
}

uint32_t step_opcodes(CodeStep step) {
    const Instruction *instruction = step.code.instruction;
    uint32_t before = (uint32_t)(step.size - instruction->size - step.code.has_third_byte);
    return ((instruction->opcode_mask + 1U) << before) - 1;
}

size_t step_fetches(CodeStep step) {
    return step_extra_size(step) + (step.code.prefix != 0) + 1 +
           is_prefix(step.code.instruction->bytes[0], CPU_Z80);
}

Cycles step_cycles(CodeStep step, Cpu runs_on, Cpu timed_on) {
    Cycles cycles = code_cycles(step.code, timed_on);
    if (!step.is_twin || !has_figure(cycles.certainty))
        return cycles;
    // Which bytes are twins differs from chip to chip.
    if (cpus[runs_on].column != cpus[timed_on].column &&
        (cpus[runs_on].chip != cpus[timed_on].chip ||
         !(CPUS_WITH_UNDOCUMENTED & BIT(runs_on) && CPUS_WITH_UNDOCUMENTED & BIT(timed_on))))
        return (Cycles){.certainty = FIGURE_UNKNOWN};
    Cycles fetch = table_cycles(&isa_instructions[isa_fetch_instruction], timed_on);
    return plus(cycles, (int)step_extra_size(step) * fetch.taken);
}
