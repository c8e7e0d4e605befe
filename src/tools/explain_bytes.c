#include "tools/explain_bytes.h"

#include "base/search.h"
#include "tools/describe.h"
#include "tools/times.h"

enum { ALL_KNOWN = BIT(MAX_VALUES) - 1 };

// An instruction among the bytes, with zeros for the operands that are missing.
typedef struct {
    CodeStep step; // its `instruction` is NULL if there is none
    uint8_t bytes[MAX_INSTRUCTION_SIZE + 1];
    uint32_t known; // a bit for each slot
    bool is_cut;    // the bytes end inside an operand
} Reading;

// Takes off what says that a number is hexadecimal. False if there is nothing.
static bool strip_radix(Text *word) {
    if (word->length > 2 && text_is((Text){word->start, 2}, "0x"))
        *word = text_from(*word, 2);
    else if (word->length > 1 && is_one_of(word->start[0], "$#&"))
        *word = text_from(*word, 1);
    else if (word->length > 1 && to_lower(text_end(*word)[-1]) == 'h')
        word->length--;
    else
        return false;
    return true;
}

// A marked number is one byte, since the order of a longer one's would be in doubt.
static bool parse_word(Text digits, bool is_marked, Buffer *bytes) {
    if (is_marked && digits.length == 3 && digits.start[0] == '0')
        digits = text_from(digits, 1);
    if ((is_marked ? digits.length > 2 : digits.length % 2) ||
        text_count_digits(digits, 0, 16) < digits.length)
        return false;
    for (uint32_t byte = 0; digits.length; digits = text_from(digits, 1)) {
        byte = byte << 4 | digit_value(digits.start[0]);
        if (digits.length % 2)
            buffer_char(bytes, (char)byte);
    }
    return true;
}

// All are marked or none, so that "db 3Eh" is not two bytes.
bool parse_bytes(Text text, Buffer *bytes) {
    bool are_marked = false;
    for (Text word; (word = text_take_word(&text, ",\n" BLANKS)).length;) {
        bool is_marked = strip_radix(&word);
        if ((bytes->length && is_marked != are_marked) || !parse_word(word, is_marked, bytes))
            return false;
        are_marked = is_marked;
    }
    return bytes->length;
}

void write_summary(Buffer *out, const Instruction *instruction) {
    buffer_printf(out, "%s%s\n", out->length ? "\n" : "", isa_forms[instruction->form].summary);
}

// A twin's operands are as far from its end as those of its code.
static size_t slot_offset(CodeStep step, size_t slot) {
    return step_extra_size(step) + code_slot_offset(step.code, slot);
}

static void write_bytes(Buffer *out, CodeStep step, const uint8_t *bytes, uint32_t known) {
    for (size_t offset = 0; offset < step.size;) {
        SlotKind unknown = SLOT_NONE;
        for (size_t slot = 0; slot < MAX_VALUES; slot++)
            if (!(known & BIT(slot)) && slot_size(code_slot_kind(step.code, slot)) &&
                slot_offset(step, slot) == offset)
                unknown = code_slot_kind(step.code, slot);
        buffer_string(out, offset ? " " : "");
        if (unknown)
            buffer_string(out, slot_name(unknown));
        else
            buffer_hex(out, bytes[offset], 2);
        offset += MAX(slot_size(unknown), 1);
    }
}

void write_entry(Buffer *out, Code code, const Text values[MAX_VALUES], const uint8_t *bytes,
                 uint32_t known, const uint32_t clocks[CPU_COUNT]) {
    Particulars particulars = {.times = list_times(code, known & 1 ? bytes : NULL, clocks)};
    for (Syntax shown = 0; shown < SYNTAX_COUNT; shown++)
        spell_code(&particulars.spellings[shown], code, shown, values, 0);
    write_bytes(&particulars.bytes, step_of_code(code), bytes, known);
    write_summary(out, code.instruction);
    describe(out, code, &particulars);
}

// Its cycles are its own, and only these CPUs have it.
static void write_twin(Buffer *out, const Reading *reading, const Text values[MAX_VALUES],
                       uint32_t owners, const uint32_t clocks[CPU_COUNT]) {
    Buffer text = {0}, times = {0};
    write_summary(out, reading->step.code.instruction);
    spell_code(&text, reading->step.code,
               cpu_is_intel(first_cpu(owners)) ? SYNTAX_INTEL : SYNTAX_ZILOG, values, 0);
    describe_line(out, "runs as", &text);
    write_bytes(&text, reading->step, reading->bytes, reading->known);
    describe_line(out, "bytes", &text);
    for (Cpu cpu = 0; cpu < CPU_COUNT; cpu++)
        if (owners & BIT(cpu)) {
            buffer_printf(&text, "%s%s ", text.length ? ", " : "", cpus[cpu].name);
            spell_cycles(&text, step_cycles(reading->step, cpu, cpu));
            list_time(&times, reading->step, NULL, cpu, clocks[cpu]);
        }
    describe_line(out, "cycles", &text);
    describe_line(out, "time", &times);
    describe_note(out, "only db gives these bytes");
    buffer_free(&text);
    buffer_free(&times);
}

static void write_operand(Buffer *out, const Reading *reading, size_t slot) {
    enum { HERE = PAGE_SIZE / 2 }; // from where no relative jump wraps round
    SlotKind kind = code_slot_kind(reading->step.code, slot);
    if (!slot_size(kind))
        return;
    int64_t value = step_value(reading->step, slot, reading->bytes, HERE);
    if (!(reading->known & BIT(slot))) {
        buffer_string(out, kind == SLOT_DISPLACEMENT ? "+" : "");
        for (const char *letter = slot_name(kind); *letter; letter++)
            buffer_char(out, to_lower(*letter));
    } else if (kind == SLOT_RELATIVE)
        buffer_printf(out, value == HERE ? "$" : "$%+d", (int)(value - HERE));
    else if (kind == SLOT_DISPLACEMENT)
        buffer_printf(out, "%+d", (int)value);
    else
        buffer_hex_literal(out, (uint64_t)value, 2 * slot_size(kind));
}

static void write_reading(Buffer *out, const Reading *reading, uint32_t owners,
                          const uint32_t clocks[CPU_COUNT]) {
    Buffer operands[MAX_VALUES] = {{0}};
    Text values[MAX_VALUES];
    for (size_t slot = 0; slot < MAX_VALUES; slot++) {
        write_operand(&operands[slot], reading, slot);
        values[slot] = buffer_text(&operands[slot]);
    }
    if (reading->step.is_twin)
        write_twin(out, reading, values, owners, clocks);
    else
        write_entry(out, reading->step.code, values, reading->bytes, reading->known, clocks);
    if (reading->is_cut)
        describe_note(out, "the bytes end inside an operand, so that is left out");
    for (size_t slot = 0; slot < MAX_VALUES; slot++)
        buffer_free(&operands[slot]);
}

void explain_code(Buffer *out, Code code, const uint8_t *bytes, const uint32_t clocks[CPU_COUNT]) {
    Reading reading = {step_of_code(code), .known = ALL_KNOWN};
    memcpy(reading.bytes, bytes, reading.step.size);
    write_reading(out, &reading, code_cpus(code), clocks);
}

// Whether a byte after the `count` that are given could make them another instruction.
static bool is_open_ended(Reading reading, size_t count, Cpu cpu) {
    while (count < sizeof reading.bytes && ++reading.bytes[count])
        if (code_step(reading.bytes, sizeof reading.bytes, cpu).code.instruction !=
            reading.step.code.instruction)
            return true;
    return false;
}

// Takes the first instruction off the bytes.
static Reading read_next(Text *rest, Cpu cpu) {
    Reading reading = {0};
    size_t count = MIN(rest->length, sizeof reading.bytes);
    memcpy(reading.bytes, rest->start, count);
    CodeStep step = reading.step = code_step(reading.bytes, count, cpu);
    *rest = text_from(*rest, MIN(count, step.size));
    if (!step.code.instruction || step_opcodes(step) >> count ||
        (!rest->length && is_open_ended(reading, count, cpu)))
        return (Reading){0};
    for (size_t slot = 0; slot < MAX_VALUES; slot++)
        if (slot_offset(step, slot) + slot_size(code_slot_kind(step.code, slot)) <= count)
            reading.known |= BIT(slot);
        else
            reading.is_cut |= slot_offset(step, slot) < count;
    return reading;
}

// Whether both CPUs know all the instructions, and as the same ones.
static bool read_alike(Text bytes, Cpu one, Cpu other) {
    for (Text same = bytes; bytes.length;) {
        CodeStep a = read_next(&bytes, one).step, b = read_next(&same, other).step;
        if (!a.code.instruction || a.code.instruction != b.code.instruction || a.size != b.size ||
            a.code.prefix != b.code.prefix || a.is_twin != b.is_twin)
            return false;
    }
    return true;
}

// The Z80's reading comes first. ADL mode would add one to every address, so it must be asked for.
bool explain_bytes(Buffer *out, Text bytes, Cpu cpu, const uint32_t clocks[CPU_COUNT]) {
    uint32_t left = cpu == CPU_NONE ? ALL_CPUS & ~BIT(CPU_EZ80_ADL) : BIT(cpu);
    uint32_t groups[CPU_COUNT] = {0};
    size_t count = 0;
    for (size_t i = 0; i < CPU_COUNT; i++) {
        Cpu first = (Cpu)((CPU_Z80 + i) % CPU_COUNT);
        for (Cpu other = 0; left & BIT(first) && other < CPU_COUNT; other++)
            if (left & BIT(other) && read_alike(bytes, first, other))
                groups[count] |= BIT(other);
        left &= ~groups[count];
        count += groups[count] != 0;
    }
    for (size_t i = 0; i < count; i++) {
        if (count > 1) {
            buffer_string(out, i ? "\nOn the " : "On the ");
            cpu_list(out, groups[i]);
            buffer_string(out, ":\n");
        }
        for (Text rest = bytes; rest.length;) {
            Reading reading = read_next(&rest, first_cpu(groups[i]));
            write_reading(out, &reading, groups[i], clocks);
        }
    }
    return count;
}
