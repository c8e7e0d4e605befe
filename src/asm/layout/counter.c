#include "asm/layout/counter.h"

#include <inttypes.h>

#include "asm/layout/misplaced.h"
#include "asm/value/guess.h"

static int64_t address_limit(const Assembler *as) {
    return cpus[as->language.cpu].address_limit;
}

// One message of a kind is enough for a run of misplaced bytes.
static bool is_first(bool *has_been_told) {
    bool was_told = *has_been_told;
    *has_been_told = true;
    return !was_told;
}

static bool check_bank(Assembler *as, int64_t size) {
    Counter *counter = &as->counter;
    const Bank *bank = &counter->bank;
    int64_t start = counter->address - counter->phase_shift - bank->address;
    if (start >= 0 && start + size <= bank->size)
        return true;
    return !note_overflow(as, start, size) && is_first(&counter->is_known_outside) &&
           error_at(as, operation_place(as),
                    "this lies outside bank %d, which runs from %04Xh to %04Xh", bank->number,
                    bank->address, bank->address + bank->size - 1);
}

static bool check_room(Assembler *as, int64_t size) {
    Counter *counter = &as->counter;
    bool is_banked = counter->bank.number != NO_BANK;
    if (is_banked && !counter->virtual.line && !check_bank(as, size))
        return false;
    int64_t limit = counter->limit ? counter->limit : address_limit(as);
    int64_t end = MAX(counter->address,
                      is_banked || counter->virtual.line ? 0 : counter->address + counter->offset) +
                  size;
    if (end > limit)
        return is_first(&counter->is_known_outside) &&
               error_at(as, operation_place(as), "this goes past %04" PRIX64 "h, %s", limit - 1,
                        counter->limit ? "the limit that 'org' set"
                                       : "the end of the address space");
    if ((int64_t)as->program.image.bytes.length + size <= IMAGE_LIMIT)
        return true;
    as->is_aborted = true;
    return error_at(as, operation_place(as), "the image is larger than the limit of 16 MiB");
}

static void report_overlap(Assembler *as, int64_t address) {
    if (as->program.image.is_stream || !is_first(&as->counter.is_known_to_overlap))
        return;
    if (as->dialect->layout.may_overwrite)
        report_warning(&as->diagnostics, WARNING_OVERWRITE, operation_place(as),
                       "this overwrites earlier bytes at %04" PRIX64 "h", address);
    else
        error_at(as, operation_place(as),
                 "bytes are written twice, at %04" PRIX64 "h; an earlier 'org' put some here",
                 address);
}

static void record_emitted(Assembler *as, size_t size) {
    LineRecord *record = current_record(as);
    if (!record)
        return;
    if (!record->size) {
        record->location = here(as);
        record->target = as->counter.space;
        record->index = (uint32_t)as->program.image.bytes.length;
        record->has_address = true;
    }
    record->size += (uint32_t)size;
}

static inline uint8_t *make_room(Assembler *as, size_t size) {
    Counter *counter = &as->counter;
    uint8_t *bytes = NULL;
    if (size && check_room(as, (int64_t)size) && !counter->virtual.line) {
        record_emitted(as, size);
        bool overlaps;
        bytes = image_add(&as->program.image, (uint32_t)(counter->address + counter->offset),
                          here(as), (uint32_t)size, &overlaps);
        if (overlaps)
            report_overlap(as, counter->address);
    }
    counter->address += (int64_t)size;
    return bytes;
}

uint8_t *emit(Assembler *as, size_t size) {
    if ((as->counter.virtual.line || as->counter.gap.place.line) && size)
        note_value(as);
    return make_room(as, size);
}

void emit_bytes(Assembler *as, Text bytes) {
    uint8_t *room = emit(as, bytes.length);
    if (room)
        memcpy(room, bytes.start, bytes.length);
}

static void fill_room(Assembler *as, uint8_t *room, uint8_t byte, int64_t count) {
    if (room)
        memset(room, byte, (size_t)count);
    if (current_record(as))
        current_record(as)->is_bulk = true;
}

void emit_repeated(Assembler *as, uint8_t byte, int64_t count) {
    fill_room(as, emit(as, (size_t)count), byte, count);
}

void emit_blank(Assembler *as, int64_t count) {
    uint8_t *room = make_room(as, (size_t)count);
    fill_room(as, room, as->settings->fill, count);
    if (!room)
        return;
    Segment *segment = &LAST(as->program.image.segments);
    segment->blank_size += (uint32_t)count;
    if (segment->size == count)
        PUSH(as->program.blanks,
             (PlacedRange){kept_place(as, operation_place(as)), LAST(as->program.image.ranges)});
}

void reserve(Assembler *as, int64_t count) {
    if (count)
        check_room(as, count);
    if (count && !as->counter.virtual.line)
        PUSH(as->program.reservations, (Reservation){here(as), (uint32_t)count, false});
    as->counter.address += count;
}

uint8_t fill_operand(Assembler *as, size_t index, uint8_t otherwise) {
    int64_t value = otherwise;
    if (index < operand_count(as))
        layout_value_in(as, operand_at(as, index), "a byte", (Span){-256, 255}, &value);
    return (uint8_t)value;
}

static void move_to(Assembler *as, int64_t address) {
    as->counter.address = address;
    as->counter.stretch++;
    as->counter.is_known_outside = as->counter.is_known_to_overlap = false;
}

static void begin_overlay(Assembler *as) {
    as->counter.overlay_count += as->counter.overlay_count < LAST_OVERLAY;
    as->counter.space.overlay = as->counter.overlay_count;
}

static int64_t address_operand(Assembler *as, size_t index) {
    int64_t address;
    layout_value_in(as, operand_at(as, index), "an address", (Span){0, address_limit(as) - 1},
                    &address);
    return address;
}

static bool check_outside_blocks(Assembler *as) {
    const char *open = as->counter.phase.line     ? "phase"
                       : as->counter.virtual.line ? "virtual"
                                                  : NULL;
    return !open || error_at(as, operation_place(as), "'%s' cannot stand inside a '%s' block",
                             as->scanner.statement.operation->text, open);
}

void set_origin(Assembler *as) {
    Counter *counter = &as->counter;
    if (operand_count(as) > 1 && !as->dialect->layout.org_takes_limit) {
        error_at(as, place_at(as, operand_at(as, 1).column), "'org' takes one operand");
        return;
    }
    int64_t address = address_operand(as, 0);
    if (counter->phase.line && !as->program.image.is_stream && !check_outside_blocks(as))
        return;
    if (counter->phase.line) {
        counter->offset += counter->address - address;
        counter->phase_shift -= counter->address - address;
    }
    counter->limit = operand_count(as) > 1 ? address_operand(as, 1) + 1 : 0;
    if (as->program.image.is_stream && address != counter->address && !counter->virtual.line)
        begin_overlay(as);
    move_to(as, address);
    note_origin(as);
}

// tniASM's forg pads the stream to an offset, and leaves $ as it is.
void set_file_origin(Assembler *as) {
    Image *image = &as->program.image;
    int64_t offset;
    image->is_stream = true;
    if (layout_value_in(as, operand_at(as, 0), "the offset in the file",
                        (Span){(int64_t)image->bytes.length, IMAGE_LIMIT}, &offset))
        image_pad_stream(image, (size_t)offset, as->settings->fill);
    as->counter.placed_size = image->bytes.length;
    as->counter.gap.place.line = NULL;
}

void align(Assembler *as) {
    int64_t boundary;
    if (!layout_value_in(as, operand_at(as, 0), "an alignment", (Span){1, address_limit(as)},
                         &boundary))
        return;
    as->counter.stretch++;
    int64_t count = (boundary - as->counter.address % boundary) % boundary;
    if (operand_count(as) > 1)
        emit_repeated(as, fill_operand(as, 1, 0), count);
    else
        emit_blank(as, count);
}

void open_phase(Assembler *as) {
    Counter *counter = &as->counter;
    int64_t address = address_operand(as, 0);
    if (!check_outside_blocks(as))
        return;
    counter->phase = kept_place(as, operation_place(as));
    counter->phase_shift = address - counter->address;
    counter->offset -= counter->phase_shift;
    counter->overlay_before_phase = counter->space.overlay;
    begin_overlay(as);
    move_to(as, address);
}

void close_phase(Assembler *as) {
    Counter *counter = &as->counter;
    if (!counter->phase.line || counter->virtual.line) {
        error_at(as, operation_place(as), "'dephase' without 'phase'");
        return;
    }
    counter->offset += counter->phase_shift;
    move_to(as, counter->address - counter->phase_shift);
    counter->phase_shift = 0;
    counter->space.overlay = counter->overlay_before_phase;
    counter->phase.line = NULL;
}

void open_virtual(Assembler *as) {
    Counter *counter = &as->counter;
    int64_t address = address_operand(as, 0);
    if (counter->virtual.line && !check_outside_blocks(as))
        return;
    counter->virtual = kept_place(as, operation_place(as));
    counter->address_before_virtual = counter->address;
    counter->virtual_start = (uint32_t)address;
    move_to(as, address);
}

void close_virtual(Assembler *as) {
    if (!as->counter.virtual.line) {
        error_at(as, operation_place(as), "'endvirtual' without 'virtual'");
        return;
    }
    note_virtual_block(as);
    move_to(as, as->counter.address_before_virtual);
    as->counter.virtual.line = NULL;
}

// A bank that is opened again goes on where it was left.
static uint32_t switch_bank(Assembler *as, Bank next) {
    Bank *current = &as->counter.bank;
    if (current->number != NO_BANK)
        as->bank_uses.items[current->number].resume = (uint32_t)as->counter.address;
    while (as->program.banks.count <= next.number) {
        PUSH(as->program.banks, (Bank){.number = NO_BANK});
        PUSH(as->bank_uses, (BankUse){0});
    }
    Bank *known = &as->program.banks.items[next.number];
    BankUse *use = &as->bank_uses.items[next.number];
    use->resume += next.address - known->address;
    *current = *known = next;
    as->counter.space = (Space){next.number, NO_OVERLAY};
    return use->resume;
}

// Banks of one size cannot overlap, so only a change of size needs the search.
static bool check_bank_is_clear(Assembler *as, int64_t number, int64_t size) {
    as->have_banks_mixed_sizes |=
        as->counter.bank.number != NO_BANK && as->counter.bank.size != size;
    for (size_t i = 0; as->have_banks_mixed_sizes && i < as->program.banks.count; i++) {
        const Bank *other = &as->program.banks.items[i];
        int64_t start = (int64_t)other->number * other->size;
        if (other->number != NO_BANK &&
            (other->number == number
                 ? other->size != size
                 : start < (number + 1) * size && number * size < start + other->size))
            return error_at(as, operation_place(as),
                            "with this size, the bank clashes with bank %d of %u bytes",
                            other->number, other->size);
    }
    return true;
}

void open_bank(Assembler *as) {
    int64_t number, size, address = address_operand(as, 1);
    if (!layout_value_in(as, operand_at(as, 2), "the size of this bank",
                         (Span){1, address_limit(as) - address}, &size) ||
        !layout_value_in(as, operand_at(as, 0), "the number of a bank of this size",
                         (Span){0, MIN(IMAGE_LIMIT / size, NO_BANK) - 1}, &number) ||
        !check_outside_blocks(as) || !check_bank_is_clear(as, number, size))
        return;
    move_to(as, switch_bank(as, (Bank){(uint16_t)number, (uint32_t)address, (uint32_t)size}));
    as->counter.offset = number * size - address;
    as->counter.limit = 0;
    as->program.image.banks_end = MAX(as->program.image.banks_end, (uint32_t)((number + 1) * size));
    if (as->program.image.is_stream)
        error_at(as, operation_place(as), "'bank' cannot place bytes when the output is a stream");
}
