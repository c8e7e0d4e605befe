#include "asm/layout/layout.h"

#include <inttypes.h>

#include "asm/layout/area.h"
#include "asm/layout/misplaced.h"
#include "asm/layout/padding.h"
#include "asm/layout/section.h"
#include "asm/value/guess.h"

void layout_start(Layout *layout, Guesses *guesses, const LayoutRules *rules, uint8_t fill) {
    *layout = (Layout){.pass = guesses->pass,
                       .program = guesses->values->program,
                       .reader = guesses->values->reader,
                       .guesses = guesses,
                       .rules = rules,
                       .fill = fill,
                       .position = {.address = rules->origin, .space = main_space},
                       .bank.number = NO_BANK};
    layout->program->image.is_stream = rules->is_stream && !layout->program->is_object;
}

void layout_free(Layout *layout) {
    free(layout->bank_uses.items);
    free(layout->virtual_blocks.items);
    free(layout->sections.uses.items);
}

int64_t address_limit(const Pass *pass) {
    return cpus[pass->language.cpu].address_limit;
}

// One message of a kind is enough for a run of misplaced bytes.
static bool is_first(bool *has_been_told) {
    bool was_told = *has_been_told;
    *has_been_told = true;
    return !was_told;
}

static bool check_bank(Layout *layout, int64_t size) {
    const Bank *bank = &layout->bank;
    int64_t start = layout->position.address - layout->phase_shift - bank->address;
    if (start >= 0 && start + size <= bank->size)
        return true;
    return !note_overflow(layout, start, size) && is_first(&layout->is_known_outside) &&
           refuse(layout->pass, "this lies outside bank %d, which runs from %04Xh to %04Xh",
                  bank->number, bank->address, bank->address + bank->size - 1);
}

static bool check_room(Layout *layout, int64_t size) {
    Pass *pass = layout->pass;
    bool is_banked = layout->bank.number != NO_BANK;
    if (layout->sections.limit)
        note_section_overflow(layout, size);
    if (is_banked && !layout->virtual.line && !check_bank(layout, size))
        return false;
    // A dialect that starts beyond 64 KiB does so whatever the CPU.
    int64_t limit = layout->limit                        ? layout->limit
                    : layout->rules->origin >= PAGE_SIZE ? ADDRESS_LIMIT
                                                         : address_limit(pass);
    int64_t end =
        MAX(layout->position.address, is_banked || layout->virtual.line || layout->rules->has_parts
                                          ? 0
                                          : layout->position.address + layout->offset) +
        size;
    if (layout->program->is_object && is_in_area(layout)) {
        end = MAX(layout->position.address, layout->virtual.line ? 0 : load_address(layout)) + size;
        limit = MIN(limit, AREA_SIZE_LIMIT);
    }
    if (end > limit)
        return is_first(&layout->is_known_outside) &&
               refuse(pass, "this goes past %04" PRIX64 "h, %s", limit - 1,
                      layout->limit ? "the limit that 'org' set" : "the end of the address space");
    if ((int64_t)layout->program->image.bytes.length + size <= IMAGE_LIMIT)
        return true;
    pass->is_aborted = true;
    return refuse(pass, "the image is larger than the limit of 16 MiB");
}

static void report_overlap(Layout *layout, int64_t address) {
    Pass *pass = layout->pass;
    if (layout->program->image.is_stream || !is_first(&layout->is_known_to_overlap))
        return;
    // If it is two sections that overlap, there will be more to say.
    if (layout->sections.uses.count == 1)
        report_overwrite(layout, operation_place(pass), (uint32_t)address);
    else if (!layout->sections.overlap.place.line)
        layout->sections.overlap =
            (PlacedRange){kept_place(pass, operation_place(pass)), {.start = (uint32_t)address}};
}

static void record_emitted(Layout *layout, size_t size) {
    LineRecord *record = current_record(layout->program);
    if (!record)
        return;
    if (!record->size) {
        record->location = location_of(&layout->position);
        record->section = layout->position.section;
        record->target = layout->position.space;
        record->index = (uint32_t)layout->program->image.bytes.length;
        record->has_address = true;
    }
    record->size += (uint32_t)size;
}

static inline uint8_t *make_room(Layout *layout, size_t size) {
    uint8_t *bytes = NULL;
    if (size && check_room(layout, (int64_t)size) && !layout->virtual.line) {
        record_emitted(layout, size);
        bool overlaps;
        bytes = image_add(&layout->program->image,
                          (uint32_t)(layout->position.address + layout->offset),
                          location_of(&layout->position), (uint32_t)size, &overlaps);
        if (overlaps)
            report_overlap(layout, layout->position.address);
    }
    layout->position.address += (int64_t)size;
    return bytes;
}

uint8_t *emit(Layout *layout, size_t size) {
    if (layout->owes_padding && size)
        pad_reservations(layout);
    if ((layout->virtual.line || layout->gap.place.line) && size)
        note_value(layout);
    return make_room(layout, size);
}

void emit_bytes(Layout *layout, Text bytes) {
    uint8_t *room = emit(layout, bytes.length);
    if (room)
        memcpy(room, bytes.start, bytes.length);
}

static void mark_as_bulk(Layout *layout) {
    if (current_record(layout->program))
        current_record(layout->program)->is_bulk = true;
}

void emit_bulk(Layout *layout, Text bytes) {
    emit_bytes(layout, bytes);
    mark_as_bulk(layout);
}

static void fill_room(Layout *layout, uint8_t *room, uint8_t byte, int64_t count) {
    if (room)
        memset(room, byte, (size_t)count);
    mark_as_bulk(layout);
}

uint8_t *emit_repeated(Layout *layout, uint8_t byte, int64_t count) {
    uint8_t *room = emit(layout, (size_t)count);
    fill_room(layout, room, byte, count);
    return room;
}

// Whether the section in hand is taken to be one that only reserves space.
static bool is_unstored(const Layout *layout) {
    return layout->position.section && !layout->virtual.line &&
           !current_use(layout)->plan->is_stored && !current_section(layout)->is_stored &&
           layout->program->image.bytes.length == layout->sections.entry_size;
}

void emit_blank(Layout *layout, int64_t count) {
    if (is_unstored(layout)) {
        current_use(layout)->has_lost_blanks |= count > 0;
        reserve(layout, count);
        return;
    }
    uint8_t *room = make_room(layout, (size_t)count);
    fill_room(layout, room, layout->fill, count);
    if (!room)
        return;
    Segment *segment = &LAST(layout->program->image.segments);
    segment->blank_size += (uint32_t)count;
    layout->sections.blank_size += (size_t)count;
    if (segment->size == count)
        PUSH(layout->program->blanks,
             (PlacedRange){kept_place(layout->pass, operation_place(layout->pass)),
                           LAST(layout->program->image.ranges)});
}

void reserve(Layout *layout, int64_t count) {
    if (count && check_room(layout, count))
        layout->owes_padding = layout->rules->pads_gaps;
    if (count && !layout->virtual.line)
        PUSH(layout->program->reservations,
             (Reservation){location_of(&layout->position), (uint32_t)count,
                           .position = (uint32_t)(layout->position.address + layout->offset)});
    layout->position.address += count;
}

uint8_t fill_operand(Layout *layout, size_t index, uint8_t otherwise) {
    int64_t value = otherwise;
    if (index < operand_count(layout->pass))
        layout_value_in(layout->guesses, operand_at(layout->pass, index), "a byte",
                        (Span){-256, 255}, &value);
    return (uint8_t)value;
}

void begin_stretch(Layout *layout) {
    layout->position.stretch++;
}

void move_to(Layout *layout, int64_t address) {
    layout->position.address = address;
    begin_stretch(layout);
    layout->is_known_outside = layout->is_known_to_overlap = false;
}

static void begin_overlay(Layout *layout) {
    if (layout->overlay_count < LAST_OVERLAY)
        layout->overlay_count++;
    layout->position.space.overlay = layout->overlay_count;
}

int64_t address_operand(Layout *layout, size_t index) {
    int64_t address;
    layout_value_in(layout->guesses, operand_at(layout->pass, index), "an address",
                    (Span){0, address_limit(layout->pass) - 1}, &address);
    return address;
}

bool check_outside_blocks(Layout *layout) {
    const char *open = layout->phase.line ? "phase" : layout->virtual.line ? "virtual" : NULL;
    return !open || refuse(layout->pass, "'%s' cannot stand inside a '%s' block",
                           layout->pass->scanner.statement.operation->text, open);
}

static void begin_virtual_piece(Layout *layout, int64_t address) {
    layout->virtual_piece = (PlacedRange){kept_place(layout->pass, operation_place(layout->pass)),
                                          {.start = (uint32_t)address}};
    move_to(layout, address);
}

void move_origin(Layout *layout, int64_t address) {
    if (layout->virtual.line) {
        note_virtual_piece(layout);
        begin_virtual_piece(layout, address);
        return;
    }
    if (layout->position.section) {
        set_section_origin(layout, address);
        return;
    }
    if (layout->phase.line) {
        layout->offset += layout->position.address - address;
        layout->phase_shift -= layout->position.address - address;
    }
    if (layout->program->image.is_stream && address != layout->position.address)
        begin_overlay(layout);
    move_to(layout, address);
    note_origin(layout);
}

void set_origin(Layout *layout) {
    Pass *pass = layout->pass;
    int64_t address = address_operand(layout, 0);
    if (layout->program->is_object && !prepare_origin(layout))
        return;
    if (layout->rules->pads_gaps && !is_in_area(layout) && pad_to_origin(layout, address))
        return;
    if (layout->phase.line && !layout->program->image.is_stream && !check_outside_blocks(layout))
        return;
    layout->limit = operand_count(pass) > 1 && layout->rules->org_takes_limit
                        ? address_operand(layout, 1) + 1
                        : 0;
    move_origin(layout, address);
}

// tniASM's forg pads the stream to an offset, and leaves $ as it is.
void set_file_origin(Layout *layout) {
    Image *image = &layout->program->image;
    int64_t offset;
    image->is_stream = true;
    if (layout_value_in(layout->guesses, operand_at(layout->pass, 0), "the offset in the file",
                        (Span){(int64_t)image->bytes.length, IMAGE_LIMIT}, &offset))
        image_pad_stream(image, (size_t)offset, layout->fill);
    layout->placed_size = image->bytes.length;
    layout->gap.place.line = NULL;
}

void align(Layout *layout) {
    Pass *pass = layout->pass;
    int64_t boundary;
    if (!layout_value_in(layout->guesses, operand_at(pass, 0), "an alignment",
                         (Span){1, address_limit(pass)}, &boundary))
        return;
    begin_stretch(layout);
    bool pads_gaps = layout->rules->pads_gaps;
    int64_t address = pads_gaps ? load_address(layout) : layout->position.address;
    int64_t count = (boundary - address % boundary) % boundary;
    if (operand_count(pass) > 1)
        emit_repeated(layout, fill_operand(layout, 1, 0), count);
    else
        (pads_gaps ? reserve : emit_blank)(layout, count);
}

void open_phase(Layout *layout) {
    int64_t address = address_operand(layout, 0);
    if (!check_outside_blocks(layout))
        return;
    layout->phase = kept_place(layout->pass, operation_place(layout->pass));
    layout->phase_shift = address - layout->position.address;
    layout->offset -= layout->phase_shift;
    layout->overlay_before_phase = layout->position.space.overlay;
    begin_overlay(layout);
    move_to(layout, address);
}

void close_phase(Layout *layout) {
    if (!layout->phase.line || layout->virtual.line) {
        refuse(layout->pass, "'dephase' without 'phase'");
        return;
    }
    layout->offset += layout->phase_shift;
    move_to(layout, layout->position.address - layout->phase_shift);
    layout->phase_shift = 0;
    layout->position.space.overlay = layout->overlay_before_phase;
    layout->phase.line = NULL;
}

void open_virtual(Layout *layout) {
    int64_t address = address_operand(layout, 0);
    if (layout->virtual.line && !check_outside_blocks(layout))
        return;
    layout->address_before_virtual = layout->position.address;
    begin_virtual_piece(layout, address);
    layout->virtual = layout->virtual_piece.place;
    layout->position.is_virtual = true;
}

void close_virtual(Layout *layout) {
    if (!layout->virtual.line) {
        refuse(layout->pass, "'endvirtual' without 'virtual'");
        return;
    }
    note_virtual_piece(layout);
    move_to(layout, layout->address_before_virtual);
    layout->virtual.line = NULL;
    layout->position.is_virtual = false;
}
