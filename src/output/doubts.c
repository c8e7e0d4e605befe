#include "output/doubts.h"

#include "output/spectrum.h"
#include "source/path.h"
#include "spectrum/loader.h"

void doubt_gaps(Diagnostics *diagnostics, const Program *program) {
    FOR_EACH (const PlacedRange, gap, program->gaps)
        report_warning(diagnostics, WARNING_GAP, gap->place,
                       "the output is a stream, so the gap from %04Xh to %04Xh is not padded; use "
                       "'ds' to pad it",
                       gap->range.start, gap->range.end - 1);
}

// Such a range is most often RAM, which a ROM's file should not mention.
void doubt_blank_ranges(Diagnostics *diagnostics, const Program *program) {
    const Image *image = &program->image;
    bool *has_values = allocate(image->ranges.count, sizeof *has_values);
    FOR_EACH (const Segment, segment, image->segments)
        has_values[image_range_at(image, segment->position)] |= segment->blank_size < segment->size;
    FOR_EACH (const PlacedRange, blank, program->blanks) {
        size_t index = image_range_at(image, blank->range.start);
        Range range = image->ranges.items[index];
        if (!has_values[index] && blank->range.start == range.start)
            report_warning(diagnostics, WARNING_OUTPUT, blank->place,
                           "the file has records for %04Xh to %04Xh, which hold only 'ds'; for "
                           "variables, use 'rb' or 'virtual'",
                           range.start, range.end - 1);
    }
    free(has_values);
}

// What code that is loaded at these addresses runs into, or NULL if nothing.
static const char *tape_obstacle(Range code, bool has_loader) {
    static const struct {
        Range range;
        bool needs_loader;
        const char *name;
    } areas[] = {
        {{0, ZX_SCREEN}, false, "the ROM"},
        {{ZX_VARIABLES, ZX_BASIC}, false, "the system variables"},
        {{ZX_BASIC, 0x5D20}, true, "its own BASIC loader"},
        {{0xFF40, 0xFF58}, true, "BASIC's stack"},
    };
    // The loader's CLEAR puts all of BASIC below such code.
    for (size_t i = 0; code.start < ABOVE_48K_LOADER && i < COUNT_OF(areas); i++)
        if (code.start < areas[i].range.end && code.end > areas[i].range.start &&
            (has_loader || !areas[i].needs_loader))
            return areas[i].name;
    return NULL;
}

void doubt_tape(Diagnostics *diagnostics, const Program *program) {
    const Image *image = &program->image;
    if (!image->ranges.count || needs_several_files(program))
        return;
    Range code = {image->ranges.items[0].start, LAST(image->ranges).end};
    const char *obstacle = tape_obstacle(code, program->has_entry);
    if (obstacle)
        report_warning(diagnostics, WARNING_OUTPUT, (Place){0},
                       "the tape loads one block from %04Xh to %04Xh, over %s", code.start,
                       code.end - 1, obstacle);
}

// The Spectrum's 48K and 128K snapshots have no signature.
static bool is_sna(Text bytes) {
    return bytes.length == 49179 || bytes.length == 131103 || bytes.length == 147487;
}

// Version 1 is 48K, plain or with an end marker. The later ones have PC 0, and then a longer
// header.
static bool is_z80(Text bytes) {
    enum { PC = 6, HEADER = 30 };
    const char *b = bytes.start;
    return bytes.length > HEADER + 4 &&
           (bytes.length == HEADER + 0xC000 || memcmp(text_end(bytes) - 4, "\0\xED\xED", 4) == 0 ||
            (!b[PC] && !b[PC + 1] && is_one_of(b[HEADER], "\x17\x36\x37") && !b[HEADER + 1]));
}

// Plain sectors, of a disk no smaller than any in use.
static bool is_disk(Text bytes) {
    return bytes.length % 128 == 0 && bytes.length > PAGE_SIZE;
}

static const struct {
    const char *extensions, *signatures; // the second is separated by '|'
    bool (*has_shape)(Text);
    const char *format; // trias's own name for it, if it has one
} containers[] = {
    {"sna", "MV - SNA", .has_shape = is_sna, .format = "sna"},
    {"z80", "", .has_shape = is_z80, .format = "z80"},
    {"szx", .signatures = "ZXST"},
    {"tzx cdt tsx", .signatures = "ZXTape!"},
    {"cas", .signatures = "\x1F\xA6\xDE\xBA"},
    {"dsk trd", "MV - CPC|EXTENDED", .has_shape = is_disk},
    {"scl", .signatures = "SINCLAIR"},
    {"nex", .signatures = "Next"},
    {"mot s28 s37", "S0|S1|S2|S3", .format = "srec"},
    {"ihex", ":", .format = "hex"},
};

static bool is_container(size_t row, Text bytes) {
    for (Text rest = text_of(containers[row].signatures); rest.length;)
        if (text_starts_with(bytes, text_split(&rest, '|')))
            return true;
    return containers[row].has_shape && containers[row].has_shape(bytes);
}

void doubt_name(Diagnostics *diagnostics, const char *path, Text bytes) {
    Text extension = path_extension(path);
    for (size_t row = 0; row < COUNT_OF(containers); row++) {
        if (!text_is_among(extension, containers[row].extensions) || is_container(row, bytes))
            continue;
        report_warning(diagnostics, WARNING_OUTPUT, (Place){0},
                       "'%s' is a raw binary, not a .%.*s file; give '-f bin' if that is meant",
                       path, SHOWN(extension));
        if (containers[row].format)
            report_note(diagnostics, (Place){0}, "'-f %s' writes such a file",
                        containers[row].format);
    }
}
