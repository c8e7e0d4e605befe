#include "asm/sjasmplus/device.h"

#include "asm/sjasmplus/save_spectrum_memory.h"
#include "syntax/bounds.h"

enum { KIB = 1024, LOWEST_RAMTOP = 0x5D00, MOST_PAGES = 30000, MOST_MEMORY = 64 << 20 };

typedef struct {
    const char *name;
    Machine machine;
    uint32_t page_size, page_count;
    uint8_t pages[8];
} Model;

// clang-format off
static const Model models[] = {
    {"ZXSPECTRUM48",   MACHINE_SPECTRUM, 16 * KIB,   4, {0, 1, 2, 3}},
    {"ZXSPECTRUM128",  MACHINE_SPECTRUM, 16 * KIB,   8, {7, 5, 2, 0}},
    {"ZXSPECTRUM256",  MACHINE_SPECTRUM, 16 * KIB,  16, {7, 5, 2, 0}},
    {"ZXSPECTRUM512",  MACHINE_SPECTRUM, 16 * KIB,  32, {7, 5, 2, 0}},
    {"ZXSPECTRUM1024", MACHINE_SPECTRUM, 16 * KIB,  64, {7, 5, 2, 0}},
    {"ZXSPECTRUM2048", MACHINE_SPECTRUM, 16 * KIB, 128, {7, 5, 2, 0}},
    {"ZXSPECTRUM4096", MACHINE_SPECTRUM, 16 * KIB, 256, {7, 5, 2, 0}},
    {"ZXSPECTRUM8192", MACHINE_SPECTRUM, 16 * KIB, 512, {7, 5, 2, 0}},
    {"ZXSPECTRUMNEXT", MACHINE_NEXT,      8 * KIB, 224, {14, 15, 10, 11, 4, 5, 0, 1}},
    {"NOSLOT64K",      MACHINE_OTHER,    64 * KIB,  32, {0}},
    {"AMSTRADCPC464",  MACHINE_CPC,      16 * KIB,   4, {0, 1, 2, 3}},
    {"AMSTRADCPC6128", MACHINE_CPC,      16 * KIB,   8, {0, 1, 2, 3}},
    {"AMSTRADCPCPLUS", MACHINE_CPC,      16 * KIB,  32, {0, 1, 2, 3}},
};
// clang-format on

static Device *add_device(Room *room, const Model *model) {
    Device *device = NEW(&room->pass->arena, Device);
    uint32_t slot_count = (PAGE_SIZE + model->page_size - 1) / model->page_size;
    *device = (Device){model->name,       model->machine, model->page_size,
                       model->page_count, slot_count,     .slot = slot_count - 1};
    for (size_t i = 0; i < COUNT_OF(model->pages); i++)
        device->pages[i] = model->pages[i];
    PUSH(room->devices, device);
    return device;
}

static Device *device_named(Room *room, Text name) {
    for (size_t i = 0; i < room->devices.count; i++)
        if (text_is(name, room->devices.items[i]->name))
            return room->devices.items[i];
    for (size_t i = 0; i < COUNT_OF(models); i++)
        if (text_is(name, models[i].name))
            return add_device(room, &models[i]);
    return NULL;
}

static ZxModel zx_model_of(const Device *device) {
    if (device->machine == MACHINE_SPECTRUM)
        return device->page_count > device->slot_count ? ZX_MODEL_128K : ZX_MODEL_48K;
    return device->machine == MACHINE_NEXT ? ZX_MODEL_NEXT : ZX_MODEL_NONE;
}

static void switch_on(Room *room, Device *device, int64_t ramtop) {
    device->ramtop = ramtop < 0 || ramtop >= LOWEST_RAMTOP ? (int32_t)ramtop : ZX_LOW_RAMTOP;
    room->program->image.has_spare_pages |= device->page_count > device->slot_count;
    room->program->debugger.zx_model = MAX(room->program->debugger.zx_model, zx_model_of(device));
    device->memory = allocate_sparse((size_t)device->page_size * device->page_count, 1);
    if (device->machine == MACHINE_SPECTRUM && device->ramtop >= 0)
        start_spectrum(device);
}

static void use_device(Room *room, Device *device, int64_t ramtop) {
    room->device = device;
    if (!device->memory)
        switch_on(room, device, ramtop);
    device->followed = room->program->image.bytes.length;
    device->last_slot = device->slot_count;
    Target *target = room->encoder->target;
    if (device->machine == MACHINE_NEXT &&
        (target->named_cpu == CPU_NONE || target->named_cpu == CPU_Z80))
        name_cpu(target, CPU_Z80N);
}

// A name that is not known only warns, since it does nothing unless something is saved.
void choose_device(Room *room) {
    Pass *pass = room->pass;
    Text rest = pass->scanner.statement.text, name = take_item(&pass->language, &rest);
    Device *device = device_named(room, word_at(name.start));
    int64_t ramtop = 0;
    room->device_choices++;
    if (room->program->image.bytes.length || room->has_missed_device ||
        pass->diagnostics.error_count)
        room->late_choice = kept_place(pass, operation_place(pass));
    room->device = NULL;
    room->layout->position.space.bank = room->layout->bank.number;
    if (device) {
        take_number(room, &rest, "RAMTOP", (Span){-1, PAGE_SIZE - 1}, &ramtop);
        use_device(room, device, ramtop);
    } else if (!text_is(word_at(name.start), "none")) {
        report_warning(&pass->diagnostics, WARNING_IGNORED, place_of(pass, name.start),
                       "there is no such device, so this is ignored");
    }
}

void presume_device(Room *room) {
    const char *name = room->carryover->only_device.name;
    if (name)
        use_device(room, device_named(room, text_of(name)), room->carryover->only_device.ramtop);
}

void check_presumed_device(Room *room) {
    RoomCarryover *carryover = room->carryover;
    bool is_only = room->device_choices == 1 && room->device && room->late_choice.line &&
                   room->program->image.is_stream;
    const char *name = NULL;
    for (size_t i = 0; is_only && i < COUNT_OF(models); i++)
        name = models[i].name == room->device->name ? models[i].name : name;
    if (is_only && !name)
        error_at(room->pass, room->late_choice, "choose a device of 'defdevice' before any code");
    // Once it is presumed, nothing misses it any more.
    if (name == carryover->only_device.name || (!name && room->device_choices == 1))
        return;
    carryover->only_device.name = name;
    carryover->only_device.ramtop = name ? room->device->ramtop : 0;
    unsettle(room->pass, room->late_choice, NULL);
}

// NAME,PAGE_SIZE,PAGE_COUNT[,PAGE...]. A slot that is given no page gets the next one.
void define_device(Room *room) {
    Pass *pass = room->pass;
    Text rest = pass->scanner.statement.text, name = take_item(&pass->language, &rest);
    int64_t size = 0, count = 0, page = -1;
    if (!is_name(name) || device_named(room, name)) {
        error_at(pass, place_of(pass, name.start), "expected a name that no device has");
        return;
    }
    if (!take_number(room, &rest, "a page's size", (Span){PAGE_SIZE / MOST_SLOTS, PAGE_SIZE},
                     &size) ||
        !take_number(room, &rest, "the number of pages of this size",
                     (Span){1, MIN(MOST_PAGES, MOST_MEMORY / MAX(size, 1))}, &count))
        return;
    if (!size || !count) {
        refuse(pass, "expected 'defdevice NAME,PAGE_SIZE,PAGE_COUNT'");
        return;
    }
    Device *device = add_device(room, &(Model){arena_text(&pass->arena, name).start,
                                               MACHINE_OTHER,
                                               (uint32_t)size,
                                               (uint32_t)count,
                                               {0}});
    for (size_t slot = 0; slot < device->slot_count; slot++) {
        page = MIN(page + 1, count - 1);
        take_number(room, &rest, "a page", (Span){0, count - 1}, &page);
        device->pages[slot] = (uint16_t)page;
    }
}

void free_devices(Room *room) {
    for (size_t i = 0; i < room->devices.count; i++)
        free(room->devices.items[i]->memory);
    free(room->devices.items);
}

Device *needed_device(Room *room) {
    if (room->device)
        rely_on_bytes(room);
    else
        refuse(room->pass, "'%s' needs a 'device' before it",
               room->pass->scanner.statement.operation->text);
    return room->device;
}

bool read_device(void *owner, Expr address, size_t size, int64_t *value) {
    Room *room = owner;
    int64_t start;
    if (!room->device)
        return error_at(room->pass, place_at(room->pass, address.column),
                        "only 'expect' can read memory, when the program is run");
    rely_on_bytes(room);
    if (!layout_value_in(room->guesses, address, "an address", (Span){0, PAGE_SIZE - (int64_t)size},
                         &start))
        return false;
    for (*value = 0; size--;)
        *value = *value << 8 | *device_byte(room->device, (uint16_t)((size_t)start + size));
    return true;
}

void append_memory(Buffer *out, const Device *device, uint32_t address, size_t size) {
    for (size_t count; size; address += (uint32_t)count, size -= count) {
        count = MIN(size, device->page_size - address % device->page_size);
        buffer_bytes(out, device_byte(device, (uint16_t)address), count);
    }
}
