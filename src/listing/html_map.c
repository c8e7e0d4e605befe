// The memory map of the HTML listing: two strips, and a table of the areas.
#include "listing/html_parts.h"

// Too small a part of a strip would not be seen.
enum { NARROWEST_SHARE = 600 };

typedef struct {
    Buffer *out;
    AddressStyle addresses;
    uint32_t whole; // what its width stands for
} Strip;

static void write_run(Buffer *out, AddressStyle addresses, Location start, uint32_t size) {
    write_bank(out, start.space.bank);
    write_extent(out, start.address, size, addresses.digits);
}

static void begin_strip(const Strip *strip, const char *label) {
    buffer_printf(
        strip->out,
        "<svg role=\"img\" aria-label=\"%s\" viewBox=\"0 0 %u 1\" preserveAspectRatio=\"none\">\n",
        label, MAX(strip->whole, 1));
}

static void write_bar(const Strip *strip, const char *kind, uint32_t x, Location start,
                      uint32_t size) {
    buffer_printf(strip->out, "<rect class=\"%s\" x=\"%u\" width=\"%u\" height=\"1\"><title>%s ",
                  kind, x, MAX(size, strip->whole / NARROWEST_SHARE), kind);
    write_run(strip->out, strip->addresses, start, size);
    buffer_printf(strip->out, ", %u bytes</title></rect>\n", size);
}

static void write_area_bar(const Strip *strip, const Area *area) {
    const AreaKindInfo *kind = &area_kinds[area->kind];
    // Whatever only reserves has one colour.
    const char *name = area->name && !kind->is_stored ? area_kinds[AREA_RESERVED].name : kind->name;
    if (kind->has_address && area_span(area))
        write_bar(strip, name, area->start.address, area->start, area->size);
}

static uint32_t address_space(const Map *map) {
    uint32_t top = 1;
    FOR_EACH (const Area, area, map->areas)
        if (area_kinds[area->kind].has_address)
            top = MAX(top, area->start.address + area_span(area));
    return (top + PAGE_SIZE - 1) / PAGE_SIZE * PAGE_SIZE;
}

// Holders are drawn first, so that none hides what another holds.
static void write_address_strip(const Strip *strip, const Map *map) {
    begin_strip(strip, "Run addresses");
    FOR_EACH (const Area, area, map->areas)
        if (area_kinds[area->kind].is_holder)
            write_area_bar(strip, area);
    FOR_EACH (const Area, area, map->areas)
        if (!area_kinds[area->kind].is_holder)
            write_area_bar(strip, area);
    buffer_string(strip->out, "</svg><p class=\"axis\">");
    for (uint32_t quarter = 0; quarter <= 4; quarter++)
        buffer_printf(strip->out, "<small>%04X</small>",
                      strip->whole / 4 * quarter - (quarter == 4));
    buffer_string(strip->out, "</p>\n");
}

static void write_contents_strip(Buffer *out, const Listing *listing) {
    const Program *program = listing->program;
    Strip strip = {out, listing->addresses, (uint32_t)program->image.bytes.length};
    const LineRecord *first = NULL;
    uint32_t size = 0;
    begin_strip(&strip, "Code and data");
    for (size_t i = 0; i <= program->records.count; i++) {
        const LineRecord *record = i < program->records.count ? &program->records.items[i] : NULL;
        if (record && !record->size)
            continue;
        if (first && (!record || !record_instruction(record) != !record_instruction(first) ||
                      !is_same_location(record->location, location_after(first->location, size)))) {
            write_bar(&strip, record_instruction(first) ? "code" : "data", first->index,
                      first->location, size);
            first = NULL;
        }
        first = first ? first : record;
        size = record ? record->index + record->size - first->index : size;
    }
    buffer_string(out, "</svg><p class=\"axis\"><small>The bytes in the order they were emitted: "
                       "<b class=\"code\">code</b> and <b class=\"data\">data</b></small></p>\n");
}

static void write_counts(Buffer *out, const Area *area) {
    if (area->room)
        buffer_printf(out, "<td style=\"--w:%u%%\">%u<td>", 100 * area->used / area->room,
                      area->used);
    else
        buffer_printf(out, "<td>%u<td>", area->used);
    if (area_kinds[area->kind].has_padding)
        buffer_decimal(out, area->padding);
    buffer_string(out, "<td>");
    if (area->room)
        buffer_decimal(out, area->room - area->used);
    buffer_string(out, "<td>");
}

// Its last cell shows where the area runs, with all that it holds.
static void write_row(const Strip *strip, const Map *map, const Area *area, size_t digits) {
    Buffer *out = strip->out;
    const AreaKindInfo *kind = &area_kinds[area->kind];
    buffer_printf(out, "<tr><td style=\"--depth:%d\">%s", area->depth, kind->name);
    if (area->name) {
        buffer_char(out, ' ');
        html_escape(out, text_of(area->name));
    }
    buffer_string(out, "<td>");
    if (kind->has_address)
        write_run(out, strip->addresses, area->start, area_span(area));
    buffer_string(out, "<td>");
    if (kind->is_stored)
        write_extent(out, area->offset, area->size - area->cut, digits);
    write_counts(out, area);
    begin_strip(strip, "Where it runs");
    write_area_bar(strip, area);
    for (const Area *part = area + 1; part <= &LAST(map->areas) && part->depth > area->depth;
         part++)
        write_area_bar(strip, part);
    buffer_string(out, "</svg>\n");
}

void write_html_map(Buffer *out, const Listing *listing) {
    const Map *map = &listing->map;
    Strip strip = {out, listing->addresses, address_space(map)};
    size_t digits = offset_digits(map);
    buffer_string(out, "<h2 id=\"-map\">Memory</h2>\n");
    write_address_strip(&strip, map);
    write_contents_strip(out, listing);
    buffer_string(out, "<div class=\"scroll\"><table class=\"map\"><tr><th>area<th>runs at"
                       "<th>in binary<th>used<th>padding<th>free<th>\n");
    FOR_EACH (const Area, area, map->areas)
        write_row(&strip, map, area, digits);
    buffer_string(out, "</table></div>\n");
}
