#include "listing/text_map.h"

#include "listing/text_parts.h"
#include "source/render.h"

enum { KIND_WIDTH = 10, COUNT_WIDTH = 9, INDENT = 2 };

static size_t width_of_bank(size_t bank) {
    return digits_of((int64_t)bank) + strlen(":");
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
    if (!size)
        return;
    buffer_char(out, '-');
    buffer_hex(out, start + size - 1, digits);
}

size_t offset_digits(const Map *map) {
    FOR_EACH (const Area, area, map->areas)
        if (area_kinds[area->kind].is_stored && area->offset + area->size - area->cut > PAGE_SIZE)
            return 6;
    return 4;
}

static int extent_width(size_t digits) {
    return 2 * (int)digits + 1;
}

// Returns its width.
static size_t write_title(Buffer *out, const Area *area) {
    size_t start = out->length, width = 0;
    buffer_printf(out, "%*s%s", INDENT * area->depth, "", area_kinds[area->kind].name);
    if (area->name) {
        buffer_char(out, ' ');
        render_safely(out, text_of(area->name));
    }
    for (Text rest = text_from(buffer_text(out), start); rest.length; utf8_take(&rest))
        width++;
    return width;
}

static size_t title_width(const Map *map) {
    Buffer scratch = {0};
    size_t widest = KIND_WIDTH;
    FOR_EACH (const Area, area, map->areas) {
        scratch.length = 0;
        size_t width = write_title(&scratch, area);
        widest = MAX(widest, width);
    }
    buffer_free(&scratch);
    return widest;
}

static void write_extent_column(Buffer *out, bool is_shown, uint32_t start, uint32_t size,
                                size_t digits) {
    size_t end = out->length + (size_t)extent_width(digits);
    if (is_shown)
        write_extent(out, start, size, digits);
    pad_to(out, end);
}

// All that follows the title.
static void write_area(Buffer *out, const Area *area, AddressStyle style, size_t digits) {
    const AreaKindInfo *kind = &area_kinds[area->kind];
    write_bank_column(out, style, area->start.space.bank);
    write_extent_column(out, kind->has_address, area->start.address, area_span(area), style.digits);
    buffer_string(out, "  ");
    write_extent_column(out, kind->is_stored, area->offset, area->size - area->cut, digits);
    buffer_printf(out, "%*u", COUNT_WIDTH, area->used);
    if (kind->has_padding)
        buffer_printf(out, "%*u", COUNT_WIDTH, area->padding);
    if (area->room)
        buffer_printf(out, "%*u", kind->has_padding ? COUNT_WIDTH : 2 * COUNT_WIDTH,
                      area->room - area->used);
    buffer_char(out, '\n');
}

void write_text_map(Buffer *out, const Map *map, AddressStyle style) {
    size_t digits = offset_digits(map), width = title_width(map);
    buffer_printf(out, "%-*s  %-*s  %-*s%*s%*s%*s\n", (int)width, "area",
                  (int)style.bank_width + extent_width(style.digits), "runs at",
                  extent_width(digits), "in binary", COUNT_WIDTH, "used", COUNT_WIDTH, "padding",
                  COUNT_WIDTH, "free");
    FOR_EACH (const Area, area, map->areas) {
        buffer_repeat(out, ' ', width + 2 - write_title(out, area));
        write_area(out, area, style, digits);
    }
}

void write_map_file(Buffer *out, const Program *program) {
    Map map = map_program(program);
    write_text_map(out, &map, address_style(program));
    map_free(&map);
}
