#include "tools/disassemble.h"

#include <assert.h>

#include "isa/spell.h"
#include "listing/listing.h"
#include "tools/find_code.h"

enum {
    SHORTEST_STRING = 4,
    LONGEST_STRING = 48,
    BYTES_PER_LINE = 8,
    SHORTEST_FILL = 12,
    ENDS_DATA = IS_CLAIMED | HAS_LABEL,
    COMMENT_COLUMN = 32,
    BYTES_WIDTH = 20
};

typedef struct {
    Buffer *out;
    DisassemblyOptions options;
    Survey survey;
    size_t digits; // of an address
} Disassembler;

// A small value is as likely a constant's, so it names only what is known to be a place.
static void place_names(const Disassembler *job) {
    FOR_EACH (const AddressName, name, job->options.names->list) {
        uint8_t marks = marks_at(&job->survey, name->address);
        if (!(marks & IS_INSIDE) && (name->is_label || name->address >= LEAST_LIKELY_ADDRESS))
            add_marks(&job->survey, name->address, HAS_LABEL);
    }
}

static bool has_label_line(const Disassembler *job, uint32_t address) {
    return (marks_at(&job->survey, address) & (HAS_LABEL | IS_INSIDE)) == HAS_LABEL;
}

static void write_label(Buffer *out, const Disassembler *job, uint32_t address) {
    AddressName *name = name_at(job->options.names, address);
    if (name) {
        name->is_used = true;
        buffer_append(out, name->text);
    } else {
        buffer_char(out, 'L');
        buffer_hex(out, address, job->digits);
    }
}

static void write_address(Buffer *out, const Disassembler *job, uint32_t address, size_t digits) {
    uint32_t start = start_of(&job->survey, address);
    if (name_at(job->options.names, address))
        write_label(out, job, address);
    else if (has_label_line(job, start)) {
        write_label(out, job, start);
        if (address != start)
            buffer_printf(out, "+%u", address - start);
    } else
        buffer_hex_literal(out, address, digits);
}

static bool is_address(const Disassembler *job, uint32_t value, Region region) {
    return *region.marks & HOLDS_ADDRESS ||
           (value >= LEAST_LIKELY_ADDRESS && name_at(job->options.names, value));
}

static void write_value(Buffer *out, const Disassembler *job, CodeStep step, size_t slot,
                        Region region) {
    SlotKind kind = code_slot_kind(step.code, slot);
    if (kind == SLOT_NONE || kind == SLOT_LITERAL)
        return;
    uint32_t value = operand_in(step, slot, region);
    if (is_branch(step.code.instruction))
        write_address(out, job, value, job->digits);
    else if (kind == SLOT_DISPLACEMENT)
        buffer_printf(out, "%+d", (int)value);
    else if (slot_size(kind) > 1 && is_address(job, value, region))
        write_address(out, job, value, 2 * slot_size(kind));
    else
        buffer_hex_literal(out, value, 2 * slot_size(kind));
}

static void begin_comment(const Disassembler *job, size_t line_start, uint32_t address) {
    size_t length = job->out->length - line_start;
    buffer_repeat(job->out, ' ', length < COMMENT_COLUMN ? COMMENT_COLUMN - length : 1);
    buffer_string(job->out, "; ");
    buffer_hex(job->out, address, job->digits);
}

static void write_code(const Disassembler *job, CodeStep step, Region region, size_t width) {
    Buffer values[MAX_VALUES] = {{0}};
    for (size_t slot = 0; slot < MAX_VALUES; slot++)
        write_value(&values[slot], job, step, slot, region);
    spell_code(job->out, step.code, job->options.syntax,
               (Text[]){buffer_text(&values[0]), buffer_text(&values[1])}, width);
    for (size_t slot = 0; slot < MAX_VALUES; slot++)
        buffer_free(&values[slot]);
}

// Only `db` gives a twin's bytes back, so the comment says what they do.
static size_t write_twin(const Disassembler *job, CodeStep step, Region region) {
    size_t start = job->out->length;
    for (size_t i = 0; i < step.size; i++) {
        buffer_string(job->out, i ? "," : "db     ");
        buffer_hex_literal(job->out, region.bytes[i], 2);
    }
    begin_comment(job, start, region.range.start);
    buffer_string(job->out, "  runs as ");
    write_code(job, step, region, 0);
    return step.size;
}

static size_t write_instruction(const Disassembler *job, Region region) {
    Buffer *out = job->out;
    CodeStep step = step_in(&job->survey, region);
    assert(step.code.instruction); // it has been claimed
    if (step.is_twin)
        return write_twin(job, step, region);
    size_t start = out->length, size = step.size;
    write_code(job, step, region, 7);
    begin_comment(job, start, region.range.start);
    buffer_string(out, "  ");
    write_hex_bytes(out, region.bytes, size);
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

static size_t write_word(const Disassembler *job, Region region) {
    size_t start = job->out->length, size = cpu_word_size(job->options.cpu);
    buffer_string(job->out, size == 2 ? "dw     " : "d24    ");
    write_address(job->out, job, word_in(&job->survey, region), 2 * size);
    begin_comment(job, start, region.range.start);
    return size;
}

// How many bytes can go on one line of `db`. A string may have a row of blanks or dashes in it.
static size_t data_length(const Disassembler *job, Region region) {
    uint32_t length = 1;
    for (; length < MIN(region_size(region), LONGEST_STRING); length++) {
        Region rest = region_from(&job->survey, region.range.start + length);
        if (*rest.marks & ENDS_DATA || (has_run(rest, SHORTEST_FILL, ENDS_DATA) &&
                                        string_length(region.bytes, length + 1) <= length))
            break;
    }
    return length;
}

static size_t write_bytes(const Disassembler *job, Region region) {
    Buffer *out = job->out;
    size_t available = data_length(job, region), size = string_length(region.bytes, available);
    buffer_string(out, "db     ");
    if (size)
        write_string(out, region.bytes, size);
    else
        for (; size < MIN(available, BYTES_PER_LINE) &&
               !string_length(region.bytes + size, available - size);
             size++) {
            buffer_string(out, size ? "," : "");
            buffer_hex_literal(out, region.bytes[size], 2);
        }
    return size;
}

static size_t write_data(const Disassembler *job, Region region) {
    size_t start = job->out->length, size = run_length(region, ENDS_DATA);
    if (size >= SHORTEST_FILL) {
        buffer_printf(job->out, "ds     %zu,", size);
        buffer_hex_literal(job->out, region.bytes[0], 2);
    } else
        size = write_bytes(job, region);
    begin_comment(job, start, region.range.start);
    return size;
}

static void write_directive(const Disassembler *job, const char *name, uint32_t address) {
    buffer_printf(job->out, "        %-7s", name);
    buffer_hex_literal(job->out, address, job->digits);
    buffer_char(job->out, '\n');
}

static void write_region(const Disassembler *job, const Region *whole) {
    write_directive(job, "org", whole->range.start);
    for (uint32_t address = whole->range.start; address < whole->range.end;) {
        Region region = region_from(&job->survey, address);
        if (*region.marks & HAS_LABEL) {
            write_label(job->out, job, address);
            buffer_string(job->out, ":\n");
        }
        buffer_string(job->out, "        ");
        address += (uint32_t)(*region.marks & STARTS_CODE   ? write_instruction
                              : *region.marks & STARTS_WORD ? write_word
                                                            : write_data)(job, region);
        buffer_char(job->out, '\n');
    }
}

// The names that were used, but have no line to stand on.
static void write_constants(Buffer *out, const Disassembler *job) {
    FOR_EACH (const AddressName, name, job->options.names->list)
        if (name->is_used && !has_label_line(job, name->address)) {
            buffer_append(out, name->text);
            buffer_string(out, ": equ ");
            buffer_hex_literal(out, name->address, job->digits);
            buffer_char(out, '\n');
        }
}

void disassemble(Buffer *out, const Program *program, DisassemblyOptions options) {
    Buffer body = {0};
    Disassembler job = {&body, options, survey_open(&program->image, options.cpu, options.data),
                        cpu_address_digits(options.cpu)};
    find_code(&job.survey, options.entries, options.entry_count);
    place_names(&job);
    FOR_EACH (const Region, region, job.survey.regions)
        write_region(&job, region);
    if (program->has_entry)
        write_directive(&job, "end", program->entry);
    buffer_printf(out, "        cpu    %s\n        syntax %s\n", cpus[options.cpu].name,
                  syntax_name(options.syntax));
    write_constants(out, &job);
    buffer_append(out, buffer_text(&body));
    buffer_free(&body);
    survey_close(&job.survey);
}
