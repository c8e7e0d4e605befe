#include "machine/runner.h"

#include "base/search.h"

static void load_byte(Runner *runner, uint32_t address, uint32_t index) {
    runner->processor.memory[address] = (uint8_t)runner->program->image.bytes.data[index];
    runner->memory.bytes[address] = (Provenance){index, .is_loaded = true};
}

static bool runs_at(const Segment *segment, uint32_t address) {
    return address - segment->start.address < segment->size;
}

static uint32_t index_at(const Segment *segment, uint32_t address) {
    return segment->index + (address - segment->start.address);
}

// A header that the source spells out counts if it names the address at which its next byte runs.
static bool find_bload_address(const Runner *runner, uint32_t *address) {
    const Image *image = &runner->program->image;
    const uint8_t *header = (const uint8_t *)image->bytes.data;
    if (image->bytes.length <= BLOAD_HEADER_SIZE || header[0] != BLOAD_MARK || image->banks_end ||
        record_instruction(runner->memory.emitters.items[0]) ||
        !(image->is_stream || image_is_one_run(image)))
        return false;
    *address = load_number(header + 1, 2);
    FOR_EACH (const Segment, segment, image->segments)
        if (runs_at(segment, *address) && index_at(segment, *address) == BLOAD_HEADER_SIZE)
            return true;
    return false;
}

// A stream is loaded in one piece, whatever its `org`s say, and so is what follows a BLOAD header.
static void load_segments(Runner *runner) {
    const Image *image = &runner->program->image;
    uint32_t start = 0, skipped = find_bload_address(runner, &start) ? BLOAD_HEADER_SIZE : 0;
    if (!skipped)
        start = binary_extent(image).start;
    FOR_EACH (const Segment, segment, image->segments) {
        uint32_t address =
            image->is_stream || skipped ? start + segment->index - skipped : segment->position;
        bool is_banked = segment->start.space.bank != NO_BANK;
        if (is_banked ? segment->start.space.overlay &&
                            !(image->is_stream && segment->position == segment->start.address)
                      : address != segment->start.address)
            PUSH(runner->memory.displaced, segment);
        for (uint32_t i = 0; !is_banked && i < segment->size; i++)
            if (segment->index + i >= skipped && address + i < runner->processor.memory_size)
                load_byte(runner, address + i, segment->index + i);
    }
}

void memory_load(Runner *runner) {
    size_t size = runner->processor.memory_size = run_limit(runner->cpu);
    memset(runner->processor.watches, WATCH_STORE, size);
    runner->memory.bytes = allocate_sparse(size, sizeof(Provenance));
    FOR_EACH (const LineRecord, record, runner->program->records)
        if (record->size)
            PUSH(runner->memory.emitters, record);
    if (runner->memory.emitters.count)
        load_segments(runner);
}

void memory_free(Runner *runner) {
    free(runner->memory.bytes);
    free(runner->memory.emitters.items);
    free(runner->memory.displaced.items);
}

static Owner owner_of(const Memory *memory, uint32_t index) {
    size_t next;
    BISECT(next, memory->emitters.count, memory->emitters.items[next]->index <= index);
    const LineRecord *record = next ? memory->emitters.items[next - 1] : NULL;
    return record && index - record->index < record->size ? (Owner){record, index == record->index}
                                                          : (Owner){0};
}

enum { NEIGHBOURHOOD = 32, ALL_ALIKE = 1000 };

// How much of the memory around an address is as `segment` has it, up to ALL_ALIKE.
static uint32_t likeness(const Runner *runner, const Segment *segment, uint32_t address) {
    const uint8_t *bytes = (const uint8_t *)runner->program->image.bytes.data;
    uint32_t first = address - MIN(address - segment->start.address, NEIGHBOURHOOD),
             end = MIN(segment->start.address + segment->size, address + NEIGHBOURHOOD), alike = 0;
    for (uint32_t at = first; at < end; at++)
        alike += runner->processor.memory[at % runner->processor.memory_size] ==
                 bytes[index_at(segment, at)];
    return alike * ALL_ALIKE / MAX(end - first, 1);
}

// The bytes around an address that were loaded in one piece with it, as if they ran there.
static Segment loaded_around(const Runner *runner, uint32_t address) {
    const Provenance *bytes = runner->memory.bytes;
    uint32_t first = address, last = address;
    while (first && address - first < NEIGHBOURHOOD && bytes[first - 1].is_loaded &&
           bytes[first - 1].index + 1 == bytes[first].index)
        first--;
    while (last + 1 < runner->processor.memory_size && last - address < NEIGHBOURHOOD &&
           bytes[last + 1].is_loaded && bytes[last + 1].index == bytes[last].index + 1)
        last++;
    return (Segment){plain_location(first), .size = last + 1 - first, .index = bytes[first].index};
}

// The overlay that has been copied to an address, if any: the one most like what is there.
static const Segment *copied_overlay(const Runner *runner, uint32_t address, Space likely) {
    const uint8_t *bytes = (const uint8_t *)runner->program->image.bytes.data;
    const Segment *best = NULL;
    uint32_t most = 0;
    FOR_EACH (const Segment *const, item, runner->memory.displaced) {
        const Segment *segment = *item;
        uint32_t alike = runs_at(segment, address) ? likeness(runner, segment, address) : 0;
        if (alike > most || (alike && alike == most && is_same_space(segment->start.space, likely)))
            best = segment, most = alike;
    }
    if (!best || (most < ALL_ALIKE / 2 &&
                  runner->processor.memory[address] != bytes[index_at(best, address)]))
        return NULL;
    Segment loaded = loaded_around(runner, address);
    return runner->memory.bytes[address].is_loaded && likeness(runner, &loaded, address) > most
               ? NULL
               : best;
}

Owner owner_at(const Runner *runner, uint32_t address, Space likely) {
    Provenance byte = runner->memory.bytes[address];
    const Segment *overlay = byte.is_written ? copied_overlay(runner, address, likely) : NULL;
    if (overlay)
        return owner_of(&runner->memory, index_at(overlay, address));
    return byte.is_loaded ? owner_of(&runner->memory, byte.index) : (Owner){0};
}

const LineRecord *uncopied_line(const Runner *runner, Location location) {
    Provenance byte = runner->memory.bytes[location.address];
    if (byte.is_written)
        return NULL;
    const LineRecord *loaded = byte.is_loaded ? owner_of(&runner->memory, byte.index).record : NULL;
    if (loaded && is_same_space(loaded->location.space, location.space))
        return NULL;
    FOR_EACH (const Segment *const, item, runner->memory.displaced)
        if (is_same_space((*item)->start.space, location.space) && runs_at(*item, location.address))
            return owner_of(&runner->memory, index_at(*item, location.address)).record;
    return NULL;
}
