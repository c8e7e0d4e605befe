#include "output/rel.h"

enum {
    ADDRESS_SIZE = 3,
    ADDRESS_MASK = 0xFFFFFF,
    LINE_SIZE = 16, // the most bytes that the linker takes on a T line
    AREA_IS_OVERLAID = 4,
    AREA_IS_ABSOLUTE = 8,
};

enum {
    MODE_BYTE = 0x09, // one byte of a whole address
    MODE_SYMBOL = 0x02,
    MODE_DISTANCE = 0x04,
    MODE_CHECKED = 0x10,
    MODE_HIGH = 0x80,
};

static const uint8_t modes[] = {[FIELD_WORD] = 0,
                                [FIELD_LOW] = MODE_BYTE,
                                [FIELD_HIGH] = MODE_BYTE | MODE_HIGH,
                                [FIELD_BYTE] = MODE_BYTE | MODE_CHECKED,
                                [FIELD_DISTANCE] = MODE_BYTE | MODE_DISTANCE};

// The number by which R lines know an area. The one for fixed addresses comes last.
static uint32_t area_number(const Program *program, uint16_t base) {
    size_t end = base == NO_BASE ? program->sections.count : (size_t)(base - FIRST_FLOATING);
    uint32_t number = 0;
    for (size_t i = 0; i < end; i++)
        number += is_floating(program->sections.items[i].start.space);
    return number;
}

static void write_publics(Buffer *out, const Object *object, uint16_t base) {
    FOR_EACH (const Symbol *const, symbol, object->publics)
        if ((*symbol)->relation.base == base)
            buffer_printf(out, "S %s Def%06X\n", (*symbol)->text,
                          (uint32_t)(*symbol)->value & ADDRESS_MASK);
}

static void write_heading(Buffer *out, const Program *program, Text title) {
    const Object *object = &program->object;
    uint32_t fixed_size = ranges_count_in(&program->image.ranges, (Range){0, FIRST_AREA_POSITION});
    buffer_printf(out, "XL3\nH %X areas %zX global symbols\nM ",
                  area_number(program, NO_BASE) + (fixed_size > 0),
                  1 + object->externs.count + object->publics.count);
    for (const char *c = title.start; c < text_end(title); c++)
        buffer_char(out, (char)(is_letter(*c) || is_digit(*c) ? *c : '_'));
    buffer_string(out, "\nS .__.ABS. Def000000\n");
    FOR_EACH (const char *const, name, object->externs)
        buffer_printf(out, "S %s Ref000000\n", *name);
    write_publics(out, object, NO_BASE);
    FOR_EACH (const Section, area, program->sections) {
        if (!is_floating(area->start.space))
            continue;
        buffer_printf(out, "A %s size %X flags %X addr 0\n", area->name, area->size,
                      area->is_overlaid ? AREA_IS_OVERLAID : 0U);
        write_publics(out, object, space_base(area->start.space));
    }
    // Unless it is overlaid, the linker adds up the modules' parts even of an absolute area.
    if (fixed_size)
        buffer_printf(out, "A _FIXED size %X flags %X addr 0\n", fixed_size,
                      AREA_IS_ABSOLUTE | AREA_IS_OVERLAID);
}

static void write_bytes(Buffer *out, uint32_t value, uint32_t count) {
    for (; count--; value >>= 8) {
        buffer_char(out, ' ');
        buffer_hex(out, value & UINT8_MAX, 2);
    }
}

// Symbol 0 stands for address 0, and the externs follow it.
static void write_relocation(Buffer *out, const Program *program, const Relocation *relocation,
                             uint32_t column) {
    uint16_t base = relocation->base;
    bool is_symbol = base == NO_BASE || base >= FIRST_EXTERN;
    write_bytes(out, modes[relocation->kind] | (is_symbol ? MODE_SYMBOL : 0U), 1);
    write_bytes(out, column, 1);
    write_bytes(out,
                !is_symbol        ? area_number(program, base)
                : base == NO_BASE ? 0
                                  : 1U + base - FIRST_EXTERN,
                2);
}

// A T line with the segment's bytes from `done` on, and its R line. Returns how far that got.
static uint32_t write_lines(Buffer *out, const Program *program, const Segment *segment,
                            uint32_t done) {
    const Object *object = &program->object;
    uint16_t base = base_at_position(segment->position);
    Buffer relocations = {0};
    buffer_char(out, 'T');
    write_bytes(out, segment->position + done - (base ? area_position(base) : 0), ADDRESS_SIZE);
    for (uint32_t column = ADDRESS_SIZE; done < segment->size;) {
        const Relocation *relocation = relocation_at(object, segment->index + done);
        uint32_t size = !relocation ? 1 : relocation->kind == FIELD_WORD ? 2 : ADDRESS_SIZE;
        if (column + size > LINE_SIZE)
            break;
        write_bytes(out,
                    relocation ? (uint32_t)relocation->offset
                               : (uint8_t)program->image.bytes.data[segment->index + done],
                    size);
        if (relocation)
            write_relocation(&relocations, program, relocation, column);
        column += size;
        done += relocation ? relocation_size(relocation) : 1;
    }
    buffer_string(out, "\nR 00 00");
    write_bytes(out, area_number(program, base), 2);
    buffer_printf(out, "%s\n", buffer_terminated(&relocations));
    buffer_free(&relocations);
    return done;
}

const char *write_rel(Buffer *out, const Program *program, ImageOptions options) {
    if (program->image.has_overlap)
        return "an object holds one byte for each address, and this source writes some twice";
    write_heading(out, program, options.title);
    FOR_EACH (const Segment, segment, program->image.segments)
        for (uint32_t done = 0; done < segment->size;)
            done = write_lines(out, program, segment, done);
    return NULL;
}
