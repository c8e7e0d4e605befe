#include "tools/disassemble.h"

#include <assert.h>

#include "isa/spell.h"

enum {
    SHORTEST_STRING = 4,
    LONGEST_STRING = 48,
    BYTES_PER_LINE = 8,
    COMMENT_COLUMN = 32,
    BYTES_WIDTH = 20
};

typedef enum {
    STARTS_CODE = 1,
    INSIDE_CODE = 2,
    HAS_LABEL = 4,
} ByteMark;

// A range of the image, with a mark for each of its bytes.
typedef struct {
    Range range;
    const uint8_t *bytes;
    uint8_t *marks;
} Area;

typedef struct {
    Buffer *out;
    DisassemblyOptions options;
    VECTOR(Area) areas;
    VECTOR(uint32_t) waiting; // addresses that control can reach
} Disassembler;

static int compare_to_area(const void *address, const void *area) {
    Range range = ((const Area *)area)->range;
    return *(const uint32_t *)address < range.start ? -1 : *(const uint32_t *)address >= range.end;
}

static Area rest_of(const Area *area, uint32_t address) {
    uint32_t offset = address - area->range.start;
    return (Area){{address, area->range.end}, area->bytes + offset, area->marks + offset};
}

// The area from the address on. It is empty if the image has no byte there.
static Area area_from(const Disassembler *job, uint32_t address) {
    const Area *area = job->areas.count ? bsearch(&address, job->areas.items, job->areas.count,
                                                  sizeof *area, compare_to_area)
                                        : NULL;
    return area ? rest_of(area, address) : (Area){{0, 0}, NULL, NULL};
}

// An instruction that the end of the area cuts short is none.
static CodeStep step_at(const Disassembler *job, Area area) {
    size_t available = area.range.end - area.range.start;
    CodeStep step = code_step(area.bytes, available, job->options.cpu);
    return step.size <= available ? step : (CodeStep){.size = step.size};
}

static int64_t operand_in(CodeStep step, size_t slot, Area area) {
    return step_value(step, slot, area.bytes, area.range.start);
}

// Marks the instruction at the start of the area, unless there is none or it overlaps another.
static CodeStep claim(Disassembler *job, Area area) {
    CodeStep step = area.range.end ? step_at(job, area) : (CodeStep){0};
    const Instruction *instruction = step.code.instruction;
    if (!instruction)
        return step;
    for (size_t i = 0; i < step.size; i++)
        if (area.marks[i] & (STARTS_CODE | INSIDE_CODE))
            return (CodeStep){.size = step.size};
    for (size_t i = 0; i < step.size; i++)
        area.marks[i] |= i ? INSIDE_CODE : STARTS_CODE;
    if (is_branch(instruction) && instruction->slots[0].kind)
        PUSH(job->waiting, (uint32_t)operand_in(step, 0, area));
    return step;
}

static void add_label(const Disassembler *job, uint32_t address) {
    Area area = area_from(job, address);
    if (area.marks)
        *area.marks |= HAS_LABEL;
}

static void sweep(Disassembler *job) {
    FOR_EACH (const Area, whole, job->areas)
        for (uint32_t address = whole->range.start; address < whole->range.end;)
            address += claim(job, rest_of(whole, address)).size;
    FOR_EACH (const uint32_t, target, job->waiting)
        add_label(job, *target);
}

static void follow_flow(Disassembler *job) {
    for (size_t i = 0; i < job->options.entry_count; i++)
        PUSH(job->waiting, job->options.entries[i]);
    for (size_t next = 0; next < job->waiting.count; next++) {
        uint32_t address = job->waiting.items[next];
        add_label(job, address);
        CodeStep step;
        do {
            step = claim(job, area_from(job, address));
            address += step.size;
        } while (step.code.instruction && may_go_on(step.code.instruction));
    }
}

static void write_label(Buffer *out, const Disassembler *job, uint32_t address) {
    buffer_char(out, 'L');
    buffer_hex(out, address, cpu_address_digits(job->options.cpu));
}

static void write_target(Buffer *out, const Disassembler *job, uint32_t address) {
    Area area = area_from(job, address);
    if (area.marks && (*area.marks & (HAS_LABEL | INSIDE_CODE)) == HAS_LABEL)
        write_label(out, job, address);
    else
        buffer_hex_literal(out, address, cpu_address_digits(job->options.cpu));
}

static void write_value(Buffer *out, const Disassembler *job, CodeStep step, size_t slot,
                        Area area) {
    SlotKind kind = code_slot_kind(step.code, slot);
    if (kind == SLOT_NONE || kind == SLOT_LITERAL)
        return;
    int64_t value = operand_in(step, slot, area);
    if (is_branch(step.code.instruction))
        write_target(out, job, (uint32_t)value);
    else if (kind == SLOT_DISPLACEMENT)
        buffer_printf(out, "%+d", (int)value);
    else
        buffer_hex_literal(out, (uint64_t)value, 2 * slot_size(kind));
}

static void begin_comment(const Disassembler *job, size_t line_start, uint32_t address) {
    size_t length = job->out->length - line_start;
    buffer_repeat(job->out, ' ', length < COMMENT_COLUMN ? COMMENT_COLUMN - length : 1);
    buffer_string(job->out, "; ");
    buffer_hex(job->out, address, cpu_address_digits(job->options.cpu));
}

static void write_code(const Disassembler *job, CodeStep step, Area area, size_t width) {
    Buffer values[MAX_VALUES] = {{0}};
    for (size_t slot = 0; slot < MAX_VALUES; slot++)
        write_value(&values[slot], job, step, slot, area);
    spell_code(job->out, step.code, job->options.syntax,
               (Text[]){buffer_text(&values[0]), buffer_text(&values[1])}, width);
    for (size_t slot = 0; slot < MAX_VALUES; slot++)
        buffer_free(&values[slot]);
}

// Only `db` gives a twin's bytes back, so the comment says what they do.
static size_t write_twin(const Disassembler *job, CodeStep step, Area area) {
    size_t start = job->out->length;
    for (size_t i = 0; i < step.size; i++) {
        buffer_string(job->out, i ? "," : "db     ");
        buffer_hex_literal(job->out, area.bytes[i], 2);
    }
    begin_comment(job, start, area.range.start);
    buffer_string(job->out, "  runs as ");
    write_code(job, step, area, 0);
    return step.size;
}

static size_t write_instruction(const Disassembler *job, Area area) {
    Buffer *out = job->out;
    CodeStep step = step_at(job, area);
    assert(step.code.instruction); // it has been claimed
    if (step.is_twin)
        return write_twin(job, step, area);
    size_t start = out->length, size = step.size;
    write_code(job, step, area, 7);
    begin_comment(job, start, area.range.start);
    buffer_char(out, ' ');
    for (size_t i = 0; i < size; i++) {
        buffer_char(out, ' ');
        buffer_hex(out, area.bytes[i], 2);
    }
    buffer_repeat(out, ' ', BYTES_WIDTH - 3 * size);
    spell_cycles(out, code_cycles(step.code, job->options.cpu));
    return size;
}

// How many of the first `limit` bytes are text.
static size_t string_length(const uint8_t *bytes, size_t limit) {
    size_t length = 0;
    while (length < limit && bytes[length] >= ' ' && bytes[length] < 0x7F)
        length++;
    return length >= SHORTEST_STRING ? length : 0;
}

static void write_string(Buffer *out, const uint8_t *bytes, size_t length) {
    buffer_char(out, '"');
    for (size_t i = 0; i < length; i++) {
        if (bytes[i] == '"' || bytes[i] == '\\')
            buffer_char(out, '\\');
        buffer_char(out, (char)bytes[i]);
    }
    buffer_char(out, '"');
}

static size_t write_data(const Disassembler *job, Area area) {
    Buffer *out = job->out;
    size_t start = out->length, available = 1;
    while (available < MIN(area.range.end - area.range.start, LONGEST_STRING) &&
           !area.marks[available])
        available++;
    buffer_string(out, "db     ");
    size_t size = string_length(area.bytes, available);
    if (size)
        write_string(out, area.bytes, size);
    else
        for (; size < MIN(available, BYTES_PER_LINE) &&
               !string_length(area.bytes + size, available - size);
             size++) {
            buffer_string(out, size ? "," : "");
            buffer_hex_literal(out, area.bytes[size], 2);
        }
    begin_comment(job, start, area.range.start);
    return size;
}

static void write_directive(const Disassembler *job, const char *name, uint32_t address) {
    buffer_printf(job->out, "        %-7s", name);
    buffer_hex_literal(job->out, address, cpu_address_digits(job->options.cpu));
    buffer_char(job->out, '\n');
}

static void write_area(const Disassembler *job, const Area *whole) {
    write_directive(job, "org", whole->range.start);
    for (uint32_t address = whole->range.start; address < whole->range.end;) {
        Area area = rest_of(whole, address);
        if (*area.marks & HAS_LABEL) {
            write_label(job->out, job, address);
            buffer_string(job->out, ":\n");
        }
        buffer_string(job->out, "        ");
        address +=
            (uint32_t)(*area.marks & STARTS_CODE ? write_instruction : write_data)(job, area);
        buffer_char(job->out, '\n');
    }
}

void disassemble(Buffer *out, const Program *program, DisassemblyOptions options) {
    Disassembler job = {.out = out, .options = options};
    Buffer contents = {0};
    image_contents(&program->image, &contents);
    uint8_t *marks = allocate(contents.length, 1);
    size_t offset = 0;
    FOR_EACH (const Range, range, program->image.ranges) {
        PUSH(job.areas, (Area){*range, (const uint8_t *)contents.data + offset, marks + offset});
        offset += range->end - range->start;
    }
    (options.entry_count ? follow_flow : sweep)(&job);
    buffer_printf(out, "        cpu    %s\n        syntax %s\n", cpus[options.cpu].name,
                  syntax_name(options.syntax));
    FOR_EACH (const Area, area, job.areas)
        write_area(&job, area);
    if (program->has_entry)
        write_directive(&job, "end", program->entry);
    free(marks);
    free(job.areas.items);
    free(job.waiting.items);
    buffer_free(&contents);
}
