#include "listing/text_map.h"

enum { KIND_WIDTH = 10, COUNT_WIDTH = 9, INDENT = 2 };

static size_t width_of_bank(size_t bank) {
    size_t width = strlen("0:");
    for (; bank >= 10; bank /= 10)
        width++;
    return width;
}

AddressStyle address_style(const Program *program) {
    size_t digits = 0;
    for (Cpu cpu = 0; cpu < CPU_COUNT; cpu++)
        if (program->cpus_used & BIT(cpu))
            digits = MAX(digits, cpu_address_digits(cpu));
    return (AddressStyle){digits,
                          program->banks.count ? width_of_bank(program->banks.count - 1) : 0};
}

void write_bank(Buffer *out, uint16_t bank) {
    if (bank == NO_BANK)
        return;
    buffer_decimal(out, bank);
    buffer_char(out, ':');
}

void write_bank_column(Buffer *out, AddressStyle style, uint16_t bank) {
    buffer_repeat(out, ' ', style.bank_width - (bank == NO_BANK ? 0 : width_of_bank(bank)));
    write_bank(out, bank);
}

void write_extent(Buffer *out, uint32_t start, uint32_t size, size_t digits) {
    buffer_hex(out, start, digits);
    buffer_char(out, '-');
    buffer_hex(out, start + size - 1, digits);
}

size_t offset_digits(const Map *map) {
    FOR_EACH (const Area, area, map->areas)
        if (area_kinds[area->kind].is_stored && area->offset + area->size > PAGE_SIZE)
            return 6;
    return 4;
}

static int extent_width(size_t digits) {
    return 2 * (int)digits + 1;
}

static void write_area(Buffer *out, const Area *area, AddressStyle style, size_t digits) {
    const AreaKindInfo *kind = &area_kinds[area->kind];
    int indent = INDENT * area->depth;
    buffer_printf(out, "%*s%-*s  ", indent, "", KIND_WIDTH - indent, kind->name);
    write_bank_column(out, style, area->start.space.bank);
    if (kind->has_address)
        write_extent(out, area->start.address, area->size, style.digits);
    else
        buffer_printf(out, "%*s", extent_width(style.digits), "");
    buffer_string(out, "  ");
    if (kind->is_stored)
        write_extent(out, area->offset, area->size, digits);
    else
        buffer_printf(out, "%*s", extent_width(digits), "");
    buffer_printf(out, "%*u", COUNT_WIDTH, area->used);
    if (kind->is_stored)
        buffer_printf(out, "%*u", COUNT_WIDTH, area->padding);
    if (kind->is_holder)
        buffer_printf(out, "%*u", COUNT_WIDTH, area->size - area->used);
    buffer_char(out, '\n');
}

void write_text_map(Buffer *out, const Map *map, AddressStyle style) {
    size_t digits = offset_digits(map);
    buffer_printf(out, "%-*s  %-*s  %-*s%*s%*s%*s\n", KIND_WIDTH, "area",
                  (int)style.bank_width + extent_width(style.digits), "runs at",
                  extent_width(digits), "in binary", COUNT_WIDTH, "used", COUNT_WIDTH, "padding",
                  COUNT_WIDTH, "free");
    FOR_EACH (const Area, area, map->areas)
        write_area(out, area, style, digits);
}

void write_map_file(Buffer *out, const Program *program) {
    Map map = map_program(program);
    write_text_map(out, &map, address_style(program));
    map_free(&map);
}
