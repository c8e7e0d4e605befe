#include "program/map.h"

#include "program/module.h"

const AreaKindInfo area_kinds[] = {
    [AREA_BANK] = {"bank", .has_address = true, .is_stored = true, .has_padding = true,
                   .is_holder = true},
    [AREA_PAGE] = {"page", .has_address = true, .has_padding = true, .is_holder = true},
    [AREA_RANGE] = {"range", .has_address = true, .is_stored = true, .has_padding = true},
    [AREA_OVERLAY] = {"overlay", .has_address = true, .is_stored = true, .has_padding = true},
    [AREA_PADDING] = {"padding", .is_stored = true, .has_padding = true},
    [AREA_RESERVED] = {"reserved", .has_address = true},
    [AREA_VIRTUAL] = {"virtual", .has_address = true},
    [AREA_SECTION] = {"section", .has_address = true, .is_stored = true},
    [AREA_RESERVING_SECTION] = {"section", .has_address = true},
    [AREA_SHARE] = {"module", .has_address = true, .is_stored = true},
    [AREA_RESERVING_SHARE] = {"module", .has_address = true},
    [AREA_LOOSE_SHARE] = {"module", .has_address = true, .is_scattered = true},
};

// The positions that it would have if the banks lay one after another, as a device's pages do not.
static Range banked_range(const Program *program, Location start, uint32_t position,
                          uint32_t size) {
    if (program->image.is_stream)
        position = banked_position(program->banks.items[start.space.bank], position);
    return (Range){position, position + size};
}

// The positions that are written, or reserved in a bank.
static Ranges taken_positions(const Program *program) {
    Ranges taken = {0};
    FOR_EACH (const Segment, segment, program->image.segments)
        if (segment->start.space.bank != NO_BANK || !program->image.is_stream)
            PUSH(taken, banked_range(program, segment->start, segment->position, segment->size));
    FOR_EACH (const Reservation, room, program->reservations)
        if (room->start.space.bank != NO_BANK)
            PUSH(taken, banked_range(program, room->start, room->position, room->size));
    ranges_merge(&taken);
    return taken;
}

static void add_banks(Map *map, const Program *program) {
    Ranges taken = taken_positions(program);
    FOR_EACH (const Bank, bank, program->banks) {
        uint32_t offset = bank->number * bank->size;
        PUSH(map->windows, (Range){bank->address, bank->address + bank->size});
        uint32_t used = ranges_count_in(&taken, (Range){offset, offset + bank->size});
        if (bank->number != NO_BANK && (used || !program->image.is_stream))
            PUSH(map->areas, (Area){program->image.is_stream ? AREA_PAGE : AREA_BANK,
                                    {bank->address, {bank->number, NO_OVERLAY}},
                                    bank->size,
                                    offset,
                                    .used = used,
                                    .room = bank->size});
    }
    free(taken.items);
}

// A stream's only `org` lays its code over nothing.
static bool is_stream_of_one_piece(const Image *image) {
    const Segment *first = NULL;
    FOR_EACH (const Segment, segment, image->segments) {
        if (segment->is_padding)
            continue;
        first = first ? first : segment;
        if (segment->position != segment->start.address ||
            segment->start.space.overlay != first->start.space.overlay)
            return false;
    }
    return image->is_stream;
}

static void add_segments(Map *map, const Image *image) {
    uint32_t origin = binary_extent(image).start;
    bool is_one_piece = is_stream_of_one_piece(image);
    FOR_EACH (const Segment, segment, image->segments) {
        uint32_t size = segment->size,
                 offset = image->is_stream ? segment->index : segment->position - origin;
        bool is_in_page = image->is_stream && segment->start.space.bank != NO_BANK &&
                          segment->position == segment->start.address;
        bool is_overlay =
            segment->start.space.overlay != NO_OVERLAY && !is_one_piece && !is_in_page;
        if (segment->is_padding)
            PUSH(map->areas, (Area){AREA_PADDING, plain_location(0), size, offset, .used = size,
                                    .padding = size});
        else if (size)
            PUSH(map->areas, (Area){is_overlay ? AREA_OVERLAY : AREA_RANGE, segment->start, size,
                                    offset, .used = size, .padding = segment->blank_size});
    }
}

// A position outside the banks may equal one in a bank, so the two are kept apart.
static Range distinct_positions(Location start, uint32_t position, uint32_t size) {
    position += start.space.bank == NO_BANK ? 0 : IMAGE_LIMIT;
    return (Range){position, position + size};
}

// What lies in a section that only reserves is shown as that section.
static void add_reservations(Map *map, const Program *program) {
    Ranges shown = {0};
    FOR_EACH (const Section, section, program->sections)
        if (!section->is_stored && section->size)
            PUSH(shown, distinct_positions(section->start, section->position, section->size));
    ranges_merge(&shown);
    FOR_EACH (const Reservation, room, program->reservations) {
        Range range = distinct_positions(room->start, room->position, room->size);
        if (room->is_virtual || room->start.space.overlay != NO_OVERLAY ||
            ranges_count_in(&shown, range) < room->size)
            PUSH(map->areas, (Area){room->is_virtual ? AREA_VIRTUAL : AREA_RESERVED, room->start,
                                    room->size, .used = room->size});
    }
    free(shown.items);
}

// A section or a share of it, as one that only reserves. It becomes `stored` if the binary has it.
static Area placed_in_binary(const Program *program, Area area, AreaKind stored) {
    const Section *section = &program->sections.items[area.section];
    Range binary = binary_extent(&program->image);
    uint32_t position = section->position + area.start.address - section->start.address,
             start = MAX(position, binary.start), end = MIN(position + area.size, binary.end);
    if (section->is_stored && start < end) {
        area.kind = stored;
        area.offset = start - binary.start;
        area.cut = area.size - (end - start);
    }
    return area;
}

static void add_sections(Map *map, const Program *program) {
    for (uint16_t i = 1; i < program->sections.count; i++) {
        const Section *section = &program->sections.items[i];
        Area area = {AREA_RESERVING_SECTION,
                     section->start,
                     section->size,
                     .used = section->size,
                     .room = section->limit ? section->limit - section->start.address : 0,
                     .name = section->name,
                     .section = i};
        PUSH(map->areas, placed_in_binary(program, area, AREA_SECTION));
    }
}

static Area area_of_share(const Program *program, const Share *share) {
    Area area = {AREA_LOOSE_SHARE,
                 plain_location(share->address),
                 share->size,
                 .used = share->size,
                 .name = program->modules.items[share->module].file->path,
                 .section = share->section};
    if (share->section == NO_SECTION)
        return area;
    area.kind = AREA_RESERVING_SHARE;
    area.start.space = program->sections.items[share->section].start.space;
    area.depth = 1;
    return placed_in_binary(program, area, AREA_SHARE);
}

static void move_areas(Areas *to, Areas *from) {
    FOR_EACH (const Area, area, *from)
        PUSH(*to, *area);
    free(from->items);
}

// Each section gets its shares after it, and those outside the sections come last.
static void add_shares(Map *map, const Program *program) {
    Areas *shares = allocate(program->sections.count, sizeof *shares);
    FOR_EACH (const Share, share, program->shares)
        if (share->size)
            PUSH(shares[share->section], area_of_share(program, share));
    Areas others = map->areas;
    map->areas = (Areas){0};
    FOR_EACH (const Area, area, others) {
        PUSH(map->areas, *area);
        if (area->section != NO_SECTION)
            move_areas(&map->areas, &shares[area->section]);
    }
    move_areas(&map->areas, &shares[NO_SECTION]);
    free(others.items);
    free(shares);
}

// By bank, with what is in none last. Then the holder, the binary's bytes, and the variables.
static int compare_areas(const void *left, const void *right) {
    const Area *a = left, *b = right;
    const AreaKindInfo *kind_a = &area_kinds[a->kind], *kind_b = &area_kinds[b->kind];
    const int orders[] = {
        ORDER(a->start.space.bank, b->start.space.bank),
        ORDER(kind_b->is_holder, kind_a->is_holder),
        ORDER(kind_b->is_stored, kind_a->is_stored),
        ORDER(a->offset, b->offset),
        ORDER(a->start.address, b->start.address),
        ORDER(a->start.space.overlay, b->start.space.overlay),
        ORDER(a->section, b->section),
        ORDER(a->size, b->size),
        ORDER(a->padding, b->padding),
        strcmp(kind_a->name, kind_b->name),
    };
    for (size_t i = 0; i < COUNT_OF(orders); i++)
        if (orders[i])
            return orders[i];
    return 0;
}

static bool continues(const Area *area, const Area *next) {
    uint32_t distance = next->start.address - area->start.address;
    return area->kind == next->kind && is_same_space(area->start.space, next->start.space) &&
           distance <= area->size &&
           (!area_kinds[area->kind].is_stored || next->offset - area->offset == distance);
}

// Bytes that were written twice count once, and as padding only if no value can have replaced them.
static void join(Area *area, const Area *next) {
    uint32_t values = area->used - area->padding + next->used - next->padding;
    area->used = area->size =
        MAX(area->size, next->start.address - area->start.address + next->size);
    area->padding = area->size - MIN(area->size, values);
}

static void join_neighbours(Map *map) {
    size_t count = 0;
    FOR_EACH (const Area, area, map->areas)
        if (count && continues(&map->areas.items[count - 1], area))
            join(&map->areas.items[count - 1], area);
        else
            map->areas.items[count++] = *area;
    map->areas.count = count;
}

static void add_to_bank(Map *map, Area *bank, Area *part) {
    Range *window = &map->windows.items[bank->start.space.bank];
    if (part->start.space.overlay == NO_OVERLAY)
        *window = (Range){MIN(window->start, part->start.address),
                          MAX(window->end, part->start.address + part->size)};
    bank->padding = MIN(bank->padding + part->padding, bank->used);
    part->depth++;
}

static void fill_banks(Map *map) {
    Area *bank = NULL;
    FOR_EACH (Area, area, map->areas)
        if (area_kinds[area->kind].is_holder)
            bank = area;
        else if (bank && area->start.space.bank == bank->start.space.bank)
            add_to_bank(map, bank, area);
}

Map map_program(const Program *program) {
    Map map = {0};
    if (program->is_object) // only the linker can draw one
        return map;
    add_banks(&map, program);
    add_segments(&map, &program->image);
    add_reservations(&map, program);
    SORT(map.areas, compare_areas);
    join_neighbours(&map);
    add_sections(&map, program);
    SORT(map.areas, compare_areas);
    if (has_modules(program))
        add_shares(&map, program);
    fill_banks(&map);
    return map;
}

uint16_t holding_bank(const Map *map, Location location) {
    uint16_t bank = location.space.bank;
    if (bank >= map->windows.count)
        return NO_BANK;
    Range window = map->windows.items[bank];
    bool is_inside = location.address >= window.start && location.address <= window.end;
    return is_inside || location.space.overlay != NO_OVERLAY ? bank : NO_BANK;
}

void map_free(Map *map) {
    free(map->areas.items);
    free(map->windows.items);
}
