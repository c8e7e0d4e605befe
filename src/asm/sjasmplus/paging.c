#include "asm/sjasmplus/paging.h"

#include "asm/layout/padding.h"
#include "asm/value/scope.h"
#include "syntax/bounds.h"

// Only a stream leaves the numbers of banks to the device.
static uint16_t bank_of_page(Room *room, uint32_t page, uint32_t slot) {
    Program *program = room->program;
    if (!program->image.is_stream)
        return room->layout->bank.number;
    while (program->banks.count <= page)
        PUSH(program->banks, (Bank){.number = NO_BANK});
    uint32_t size = room->device->page_size;
    if (program->banks.items[page].number == NO_BANK)
        program->banks.items[page] = (Bank){(uint16_t)page, slot * size, size};
    return (uint16_t)page;
}

static uint32_t slot_at(const Device *device, int64_t address) {
    return address < PAGE_SIZE ? (uint32_t)MAX(address, 0) / device->page_size : device->slot_count;
}

// Code has come to the end of the last slot. Returns how far its address goes back.
static uint32_t leave_slot(Room *room, bool has_more) {
    Device *device = room->device;
    uint32_t slot = device->last_slot;
    Guard guard = device->guards[slot];
    if (guard == GUARD_NEXT_PAGE && device->pages[slot] + 1U < device->page_count) {
        device->pages[slot]++;
        return device->page_size;
    }
    if (has_more && guard == GUARD_WARNING)
        report_warning(&room->pass->diagnostics, WARNING_OUTPUT, operation_place(room->pass),
                       "this runs out of slot %u", slot);
    else if (has_more && guard)
        refuse(room->pass, "this runs out of slot %u%s", slot,
               guard == GUARD_ERROR ? "" : ", and the device has no next page");
    return 0;
}

static void move_back(Layout *layout, uint32_t distance) {
    if (!layout->phase.line) {
        move_to(layout, layout->position.address - distance);
        return;
    }
    layout->offset -= distance;
    layout->phase_shift += distance;
}

// Makes the image's bytes from `index` on a segment of their own, at this position and in this
// bank.
static void relocate_tail(Room *room, size_t index, uint32_t position, uint16_t bank) {
    Image *image = &room->program->image;
    const Segment *last = &LAST(image->segments);
    uint32_t skipped = (uint32_t)(index - last->index);
    Location start = location_after(last->start, skipped);
    if (!room->layout->phase.line)
        start = (Location){position, {bank, start.space.overlay}};
    if (position != last->position + skipped || !is_same_space(start.space, last->start.space))
        image_split(image, skipped, position, start);
}

// What `align` skips without a value keeps what the memory held.
static void take_new_bytes(Room *room, Text bytes, bool is_blank) {
    Device *device = room->device;
    int64_t address = load_address(room->layout) - (int64_t)bytes.length;
    while (bytes.length) {
        uint32_t slot = slot_at(device, address);
        if (slot != device->last_slot && device->last_slot < device->slot_count) {
            uint32_t distance = leave_slot(room, true);
            move_back(room->layout, distance);
            slot = slot_at(device, address -= distance);
        }
        device->last_slot = slot;
        if (slot == device->slot_count) {
            if (room->layout->limit)
                refuse(room->pass, "this goes past FFFFh, the end of the address space");
            return;
        }
        size_t count = MIN(bytes.length, device->page_size - (size_t)address % device->page_size);
        if (!is_blank)
            memcpy(device_byte(device, (uint16_t)address), bytes.start, count);
        if (room->program->image.is_stream)
            relocate_tail(room, room->program->image.bytes.length - bytes.length, (uint32_t)address,
                          bank_of_page(room, device->pages[slot], slot));
        bytes = text_from(bytes, count);
        address += (int64_t)count;
    }
}

// A label after a full page belongs to the next one already.
static void prepare_next_byte(Room *room) {
    Device *device = room->device;
    Layout *layout = room->layout;
    if (device->last_slot < device->slot_count &&
        slot_at(device, load_address(layout)) != device->last_slot)
        move_back(layout, leave_slot(room, false));
    uint32_t slot = slot_at(device, load_address(layout));
    // The end of the address space is no limit to a slot that starts again.
    if (slot < device->slot_count && device->guards[slot] == GUARD_NEXT_PAGE)
        layout->limit = ADDRESS_LIMIT;
    else if (layout->limit == ADDRESS_LIMIT)
        layout->limit = 0;
    if (slot < device->slot_count && !layout->phase.line && room->program->image.is_stream)
        layout->position.space.bank = bank_of_page(room, device->pages[slot], slot);
}

// `align` and the gaps of a struct leave the memory as it is, unless they are given a byte.
static bool keeps_memory(const Pass *pass) {
    Directive directive = pass->scanner.statement.directive;
    return operand_count(pass) < 2 &&
           (directive == DIRECTIVE_ALIGN || directive == DIRECTIVE_DEFAULT_ALIGN ||
            (directive == DIRECTIVE_LISTED_SPACE && pass->language.is_generated));
}

void follow_statement(Room *room) {
    Device *device = room->device;
    const Image *image = &room->program->image;
    Text bytes = settled_bytes(room, device->followed);
    if (bytes.length && !LAST(image->segments).is_padding) {
        take_new_bytes(room, bytes, keeps_memory(room->pass));
    } else if (device->stretch != room->layout->position.stretch) {
        device->last_slot = device->slot_count;
    }
    device->followed = image->bytes.length;
    prepare_next_byte(room);
    device->stretch = room->layout->position.stretch;
}

static bool take_slot(Room *room, Text *list, int64_t least, int64_t *slot) {
    const Device *device = room->device;
    const char *start = skip_blanks(list->start);
    if (!take_number(room, list, "a slot", (Span){0, PAGE_SIZE - 1}, slot))
        return false;
    if (*slot >= device->slot_count && *slot % device->page_size == 0)
        *slot /= device->page_size;
    return (*slot >= least && *slot < device->slot_count) ||
           error_at(room->pass, place_of(room->pass, start),
                    "a slot must be from %u to %u, or the address at which one starts",
                    (uint32_t)least, device->slot_count - 1);
}

static void map_run(Room *room, Text *list, int64_t first, int64_t last) {
    Device *device = room->device;
    int64_t page = -1;
    if (!take_number(room, list, "the page", (Span){0, device->page_count - 1 - (last - first)},
                     &page))
        return;
    if (page < 0)
        refuse(room->pass, "expected a page");
    for (int64_t slot = first; page >= 0 && slot <= last; slot++)
        device->pages[slot] = (uint16_t)page++;
    begin_stretch(room->layout);
}

// What follows the first slot, after a blank: the last one, or a guard. It is cut from `slots`.
static Text take_second_slot(Pass *pass, Text *slots) {
    for (const char *at = slots->start; !parse_part(pass, *slots, true) && at < text_end(*slots);
         at++)
        if (is_blank(*at) && !is_one_of(*skip_blanks(at), "+-*/%&|^<>=") &&
            parse_part(pass, text_between(slots->start, at), true)) {
            Text second = text_between(skip_blanks(at), text_end(*slots));
            *slots = text_between(slots->start, at);
            return second;
        }
    return text_of("");
}

// FIRST [LAST | e | w | n],PAGE[,ADDRESS]
static void map_slots(Room *room, Text list) {
    static const char letters[] = " ewn";
    Text slots = take_item(&room->pass->language, &list),
         second = take_second_slot(room->pass, &slots);
    Guard guard = text_is_among(second, "e w n")
                      ? (Guard)(strchr(letters, to_lower(second.start[0])) - letters)
                      : GUARD_NONE;
    int64_t first = -1, address = -1;
    if (!take_slot(room, &slots, 0, &first))
        return;
    int64_t last = first;
    if (!guard && second.length && !take_slot(room, &second, first, &last))
        return;
    map_run(room, &list, first, last);
    memset(room->device->guards + first, (int)guard, (size_t)(last - first + 1));
    if (load_address(room->layout) >= PAGE_SIZE)
        move_back(room->layout, PAGE_SIZE);
    if (take_number(room, &list, "an address", (Span){0, PAGE_SIZE - 1}, &address) && address >= 0)
        move_origin(room->layout, address);
}

void map_pages(Room *room) {
    Device *device = room->device;
    Text list = room->pass->scanner.statement.text;
    int64_t slot = -1;
    room->has_missed_device |= !device;
    if (!device)
        return;
    if (is_command(room, "mmu"))
        map_slots(room, list);
    else if (is_command(room, "page"))
        map_run(room, &list, device->slot, device->slot);
    else if (take_slot(room, &list, 0, &slot))
        device->slot = (uint32_t)slot;
}

static bool read_page_operand(Room *room, int64_t *page) {
    Pass *pass = room->pass;
    if (operand_count(pass) < 2 || room->layout->rules->org_takes_limit)
        return false;
    if (!room->device)
        return error_at(pass, place_at(pass, operand_at(pass, 1).column), "'%s' takes one operand",
                        pass->scanner.statement.operation->text);
    return layout_value_in(room->guesses, operand_at(pass, 1), "the page",
                           (Span){0, room->device->page_count - 1}, page);
}

void set_paged_origin(Room *room) {
    int64_t page;
    if (read_page_operand(room, &page))
        room->device->pages[room->device->slot] = (uint16_t)page;
    set_origin(room->layout);
}

// The page says where the code will run. Without one, its labels have the one that is mapped there.
void open_paged_phase(Room *room) {
    int64_t page;
    bool has_page = room->phase_names_page = read_page_operand(room, &page);
    open_phase(room->layout);
    uint32_t slot = room->device ? slot_at(room->device, room->layout->position.address) : 0;
    if (room->device && slot < room->device->slot_count && room->program->image.is_stream)
        room->layout->position.space.bank =
            bank_of_page(room, has_page ? (uint32_t)page : room->device->pages[slot], slot);
}

void bind_place(void *owner, Term *place) {
    enum { PAGE = 2, LOAD_ADDRESS = 3 };
    Room *room = owner;
    const Device *device = room->device;
    int64_t address = load_address(room->layout);
    if (place->number == LOAD_ADDRESS)
        term_become(place, true, address);
    else if (!device)
        term_become(place,
                    error_at(room->pass, place_at(room->pass, place->column),
                             "there are pages only after 'device'"),
                    0);
    else if (place->number == PAGE && room->layout->phase.line && room->phase_names_page)
        term_become(place, true, room->layout->position.space.bank);
    else
        term_become(place, true, device->pages[address % PAGE_SIZE / device->page_size]);
}

// A constant's page is the one at its value, unless it is made from a label and lies in that one's.
static void give_mapped_page(Room *room, Name *name) {
    Symbol *symbol = &name->symbol;
    if (name->state != VALUE_KNOWN || symbol->value < 0 || symbol->value >= PAGE_SIZE)
        return;
    uint32_t slot = slot_at(room->device, symbol->value);
    uint16_t bank = symbol->space.bank;
    if (!symbol->follows_label || bank == NO_BANK ||
        slot != slot_at(room->device, room->program->banks.items[bank].address))
        symbol->space.bank = bank_of_page(room, room->device->pages[slot], slot);
    symbol->has_own_page = true;
}

// The symbol that the statement has defined, if it can have a page. Otherwise NULL.
static Name *paged_label(Room *room) {
    Word *label = room->pass->scanner.statement.label;
    return room->device && room->program->image.is_stream && label && !is_digit(label->text[0])
               ? symbol_to_define(room->scopes, label)
               : NULL;
}

void define_paged_constant(Room *room, Definitions *definitions) {
    int64_t page, address;
    if (read_page_operand(room, &page) &&
        layout_value(room->guesses, operand_at(room->pass, 0), &address)) {
        define_banked_constant(
            definitions, address,
            bank_of_page(room, (uint32_t)page, slot_at(room->device, address & 0xFFFF)));
        return;
    }
    define_constant(definitions);
    Name *name = paged_label(room);
    if (name)
        give_mapped_page(room, name);
}

static void give_mapped_pages(Room *room, const Structure *structure, Name *owner) {
    give_mapped_page(room, owner);
    for (const Member *member = structure ? structure->members : NULL; member;
         member = member->next)
        if (member->label)
            give_mapped_pages(room, member->nested,
                              member_name(room->scopes, owner, word_text(member->label)));
}

void emit_paged_instance(Room *room, const Structure *structure, Name *label) {
    Text values = room->pass->scanner.statement.text;
    bool is_paged = label && values.length && values.start[0] == '=' && paged_label(room);
    emit_instance(room->expander, structure, label);
    if (is_paged)
        give_mapped_pages(room, structure, label);
}
