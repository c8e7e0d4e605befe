#include "output/spectrum.h"

#include "spectrum/loader.h"
#include "spectrum/snapshot.h"

enum { STACK_ROOM = 128, USUAL_RAMTOP = 0xFF57 };

// The program's share of RAM, bank after bank.
typedef struct {
    uint8_t bytes[RAM_SIZE];
    bool is_loaded[RAM_SIZE];
    bool is_reserved[RAM_SIZE];
    bool is_128k;
    uint8_t paged;
} Ram;

// The pages of a device that has just one for each slot, such as a 48K, are no banks of a 128K.
static bool has_paging(const Program *program) {
    return program->image.banks_end || program->image.has_spare_pages;
}

static const char *bank_problem(const Program *program) {
    FOR_EACH (const Bank, bank, program->banks) {
        if (bank->number == NO_BANK || program->image.is_stream)
            continue;
        if (bank->number >= RAM_BANKS || bank->size != RAM_BANK_SIZE)
            return "a Spectrum 128K has banks 0 to 7, of 4000h bytes each";
        if (!bank_may_run_at(bank->number, bank->address))
            return "a Spectrum 128K's banks run at C000h, or else 5 at 4000h and 2 at 8000h";
    }
    return NULL;
}

// Displaced code has the page in which it runs. It lies in the page of its position's slot, which
// is known if that has had only one. NULL if it has not.
static const Bank *storing_bank(const Program *program, Location start, uint32_t position) {
    if (!program->image.is_stream || start.address == position)
        return &program->banks.items[start.space.bank];
    const Bank *found = NULL;
    FOR_EACH (const Bank, page, program->banks)
        if (page->number != NO_BANK && bank_covers(*page, position)) {
            if (found)
                return NULL;
            found = page;
        }
    return found;
}

// Finds where in RAM the byte at this position is. Returns NULL, or why it is nowhere.
static const char *locate(const Program *program, const Ram *ram, Location start, uint32_t position,
                          size_t *index) {
    if (!ram->is_128k || start.space.bank == NO_BANK) {
        *index = ram_index(position, 0);
        return position < ZX_SCREEN || position >= ZX_END
                   ? "a Spectrum's RAM is from 4000h to FFFFh, and the program has bytes elsewhere"
                   : NULL;
    }
    const Bank *bank = storing_bank(program, start, position);
    if (!bank)
        return "the page that holds some displaced code is not known; use 'savesna' or 'savetap'";
    *index = banked_position(*bank, position);
    return *index < RAM_SIZE ? NULL : "the program has pages beyond a Spectrum's 128 KiB";
}

// A device's memory may be written again, and room without a value keeps what it held.
static const char *load_segment(Ram *ram, const Program *program, const Segment *segment) {
    bool is_device = program->image.is_stream && program->banks.count;
    for (uint32_t i = 0; i < segment->size && !segment->is_padding; i++) {
        size_t index;
        const char *problem =
            locate(program, ram, location_after(segment->start, i), segment->position + i, &index);
        if (problem)
            return problem;
        if (ram->is_loaded[index] && !is_device)
            return "the program has two bytes for one place in the Spectrum's RAM";
        if (!ram->is_loaded[index] || segment->blank_size < segment->size)
            ram->bytes[index] = (uint8_t)program->image.bytes.data[segment->index + i];
        ram->is_loaded[index] = true;
    }
    return NULL;
}

static void reserve_room(Ram *ram, const Program *program, const Reservation *room) {
    uint32_t position = room->is_virtual ? room->start.address : room->position;
    size_t index;
    for (uint32_t i = 0; i < MIN(room->size, ZX_END); i++)
        if (!locate(program, ram, location_after(room->start, i), position + i, &index))
            ram->is_reserved[index] = true;
}

// Bank 0, unless only another has something to run at the start address.
static const char *choose_paged_bank(Ram *ram, uint32_t start) {
    if (start < ZX_WINDOW || ram->is_loaded[ram_index(start, 0)])
        return NULL;
    for (uint8_t bank = 1; ram->is_128k && bank < RAM_BANKS; bank++) {
        if (bank == SCREEN_BANK || bank == MIDDLE_BANK || !ram->is_loaded[ram_index(start, bank)])
            continue;
        if (ram->paged)
            return "several banks have code at the start address; start in bank 5, 2 or 0";
        ram->paged = bank;
    }
    return NULL;
}

static const char *load_program(Ram *ram, const Program *program) {
    const char *problem = bank_problem(program);
    ram->is_128k = has_paging(program);
    FOR_EACH (const Segment, segment, program->image.segments)
        problem = problem ? problem : load_segment(ram, program, segment);
    if (problem)
        return problem;
    FOR_EACH (const Reservation, room, program->reservations)
        reserve_room(ram, program, room);
    if (!program->image.bytes.length)
        return "the program has no bytes to load";
    if (program->entry >= ZX_END)
        return "the start address is above FFFFh";
    return choose_paged_bank(ram, program->entry);
}

static bool loads_into(const Ram *ram, uint32_t start, uint32_t end) {
    return first_marked(ram->is_loaded, start, end) < end;
}

// The stack must not be paged out.
static uint32_t stack_limit(const Ram *ram) {
    return ram->is_128k ? ZX_WINDOW : USUAL_RAMTOP + 1;
}

static uint32_t first_taken(const Ram *ram, uint32_t start) {
    return first_marked(ram->is_reserved, start,
                        first_marked(ram->is_loaded, start, stack_limit(ram)));
}

// The top of the lowest gap above BASIC that has room for a stack, or 0.
static uint32_t find_ramtop(const Ram *ram) {
    for (uint32_t start = ZX_LOW_RAMTOP + 1 - STACK_ROOM, end; start < stack_limit(ram);
         start = end + 1) {
        end = first_taken(ram, start);
        if (end - start >= STACK_ROOM)
            return end - 1;
    }
    return 0;
}

// The caller frees its `ram`. The ROM's interrupt would write into a program that lies over the
// system variables.
static Spectrum start_program(const Ram *ram, uint32_t start, uint32_t ramtop) {
    Spectrum spectrum = spectrum_after_clear((uint16_t)ramtop);
    spectrum.is_128k = ram->is_128k;
    spectrum.paged = ram->paged;
    spectrum.start = (uint16_t)start;
    spectrum.takes_interrupts = !loads_into(ram, ZX_VARIABLES, ZX_BASIC);
    if (ram->is_128k)
        spectrum.ram[ram_index(ZX_BANKM, 0)] = PAGING_48_ROM | ram->paged;
    for (size_t i = 0; i < RAM_SIZE; i++)
        if (ram->is_loaded[i])
            spectrum.ram[i] = ram->bytes[i];
    return spectrum;
}

static const char *write_snapshot(Buffer *out, const Program *program,
                                  void (*write)(Buffer *, Spectrum *)) {
    Ram *ram = allocate(1, sizeof *ram);
    const char *problem = load_program(ram, program);
    uint32_t ramtop = find_ramtop(ram);
    if (!problem && !program->has_entry)
        problem = "a snapshot needs a start address; give it to 'end'";
    if (!problem && !ramtop)
        problem = "the stack needs 128 free bytes above 5CDBh, and below C000h on a 128K";
    if (!problem) {
        Spectrum spectrum = start_program(ram, program->entry, ramtop);
        write(out, &spectrum);
        free(spectrum.ram);
    }
    free(ram);
    return problem;
}

const char *write_sna(Buffer *out, const Program *program, ImageOptions options) {
    (void)options;
    return write_snapshot(out, program, write_sna_snapshot);
}

const char *write_z80(Buffer *out, const Program *program, ImageOptions options) {
    (void)options;
    return write_snapshot(out, program, write_z80_snapshot);
}

static bool may_be_paged_out(const Program *program, const Segment *segment) {
    if (segment->start.space.bank == NO_BANK || segment->position < ZX_SCREEN)
        return false;
    const Bank *page = storing_bank(program, segment->start, segment->position);
    return page ? banked_position(*page, segment->position) != ram_index(segment->position, 0)
                : segment->position >= ZX_WINDOW;
}

bool needs_several_files(const Program *program) {
    const Image *image = &program->image;
    if (image->banks_end || (image->is_stream && !image_is_one_run(image)))
        return true;
    if (has_paging(program))
        FOR_EACH (const Segment, segment, image->segments)
            if (may_be_paged_out(program, segment))
                return true;
    Range all = binary_extent(image);
    return all.start >= ZX_SCREEN && all.start < ZX_VARIABLES && all.end > ZX_BASIC &&
           !ranges_count_in(&image->ranges, (Range){ZX_VARIABLES, ZX_BASIC});
}

static uint32_t loader_end(const Ram *ram) {
    return ram->is_128k ? ABOVE_128K_LOADER : ABOVE_48K_LOADER;
}

static const char *tape_problem(const Ram *ram, bool has_loader) {
    if (ram->is_128k && !has_loader)
        return "banks need a loader, and that needs a start address; give it to 'end'";
    if (ram->is_128k && loads_into(ram, ZX_PRINTER_BUFFER, loader_end(ram)))
        return "BASIC and the loader of banks need 5B00h to 5DFFh, where the program has bytes";
    if (loads_into(ram, ZX_VARIABLES, has_loader ? loader_end(ram) : ZX_BASIC))
        return "BASIC and the loader need 5C00h to 5DBFh, where the program has bytes";
    return NULL;
}

const char *write_several_files(Buffer *out, const Program *program, ImageOptions options) {
    Ram *ram = allocate(1, sizeof *ram);
    const char *problem = load_program(ram, program);
    problem = problem ? problem : tape_problem(ram, program->has_entry);
    if (!problem) {
        uint32_t ramtop = first_taken(ram, loader_end(ram)) - 1;
        Spectrum spectrum = start_program(ram, program->entry, ramtop);
        write_memory_tape(out, options.title, &spectrum, ram->is_loaded,
                          program->has_entry ? ramtop : 0);
        free(spectrum.ram);
    }
    free(ram);
    return problem;
}
