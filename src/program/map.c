#include "program/map.h"

const AreaKindInfo area_kinds[] = {
    [AREA_BANK] = {"bank", true, true},         [AREA_RANGE] = {"range", true, false},
    [AREA_OVERLAY] = {"overlay", true, false},  [AREA_RESERVED] = {"reserved", false, false},
    [AREA_VIRTUAL] = {"virtual", false, false},
};

static void add_banks(Map *map, const Program *program) {
    FOR_EACH (const Bank, bank, program->banks) {
        PUSH(map->windows, (Range){bank->address, bank->address + bank->size});
        if (bank->number != NO_BANK)
            PUSH(map->areas, (Area){AREA_BANK,
                                    {bank->address, {bank->number, NO_OVERLAY}},
                                    bank->size,
                                    .offset = bank->number * bank->size});
    }
}

// A stream's only `org` lays its code over nothing.
static bool is_overlay(const Image *image, const Segment *segment) {
    return segment->start.space.overlay != NO_OVERLAY &&
           !(image->is_stream && image->segments.count == 1 &&
             segment->position == segment->start.address);
}

static void add_segments(Map *map, const Image *image) {
    uint32_t origin = binary_extent(image).start;
    FOR_EACH (const Segment, segment, image->segments)
        if (segment->size)
            PUSH(map->areas,
                 (Area){is_overlay(image, segment) ? AREA_OVERLAY : AREA_RANGE, segment->start,
                        segment->size,
                        .offset = image->is_stream ? segment->index : segment->position - origin,
                        .used = segment->size, .padding = segment->blank_size});
}

static void add_reservations(Map *map, const Program *program) {
    FOR_EACH (const Reservation, room, program->reservations)
        PUSH(map->areas, (Area){room->is_virtual ? AREA_VIRTUAL : AREA_RESERVED, room->start,
                                room->size, .used = room->size});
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

static uint32_t count_written(const Image *image, Range positions) {
    uint32_t count = 0;
    for (size_t i = image_range_at(image, positions.start);
         i < image->ranges.count && image->ranges.items[i].start < positions.end; i++)
        count += MIN(image->ranges.items[i].end, positions.end) -
                 MAX(image->ranges.items[i].start, positions.start);
    return count;
}

// A reservation takes room in its bank, unless bytes were put there too.
static uint32_t count_reserved(const Image *image, const Area *bank, const Area *reserved) {
    uint32_t distance = reserved->start.address - bank->start.address,
             start = bank->offset + distance;
    if (reserved->start.space.overlay != NO_OVERLAY || distance >= bank->size)
        return reserved->size;
    return reserved->size - count_written(image, (Range){start, start + reserved->size});
}

static void add_to_bank(Map *map, const Image *image, Area *bank, Area *part) {
    Range *window = &map->windows.items[bank->start.space.bank];
    if (part->start.space.overlay == NO_OVERLAY)
        *window = (Range){MIN(window->start, part->start.address),
                          MAX(window->end, part->start.address + part->size)};
    if (!area_kinds[part->kind].is_stored)
        bank->used = MIN(bank->used + count_reserved(image, bank, part), bank->size);
    bank->padding = MIN(bank->padding + part->padding, bank->used);
    part->depth = bank->depth + 1;
}

static void fill_banks(Map *map, const Image *image) {
    Area *bank = NULL;
    FOR_EACH (Area, area, map->areas)
        if (area->kind == AREA_BANK) {
            bank = area;
            bank->used = count_written(image, (Range){bank->offset, bank->offset + bank->size});
        } else if (bank && area->start.space.bank == bank->start.space.bank) {
            add_to_bank(map, image, bank, area);
        }
}

Map map_program(const Program *program) {
    Map map = {0};
    add_banks(&map, program);
    add_segments(&map, &program->image);
    add_reservations(&map, program);
    SORT(map.areas, compare_areas);
    join_neighbours(&map);
    fill_banks(&map, &program->image);
    return map;
}

uint16_t holding_bank(const Map *map, Location location) {
    uint16_t bank = location.space.bank;
    if (bank >= map->windows.count)
        return NO_BANK;
    Range window = map->windows.items[bank];
    bool is_inside = location.address >= window.start && location.address < window.end;
    return is_inside || location.space.overlay != NO_OVERLAY ? bank : NO_BANK;
}

void map_free(Map *map) {
    free(map->areas.items);
    free(map->windows.items);
}
