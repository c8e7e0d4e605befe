#include "tools/image_reader.h"

#include "source/path.h"
#include "spectrum/loader.h"
#include "spectrum/tape.h"
#include "tools/hex_reader.h"

static uint32_t load_word(Text bytes, size_t offset) {
    return load_number(bytes.start + offset, 2);
}

static void load(const ImageReader *reader, Text bytes, uint32_t address) {
    const CpuInfo *cpu = &cpus[reader->cpu];
    bool overlaps = false;
    if (address + bytes.length > cpu->address_limit)
        report_error(
            reader->diagnostics, (Place){0},
            "the %zu bytes of '%s' from %Xh go past %Xh, the end of the address space of %s",
            bytes.length, reader->file->path, address, cpu->address_limit - 1, cpu->name);
    else if (bytes.length)
        memcpy(image_add(&reader->program->image, address, plain_location(address),
                         (uint32_t)bytes.length, &overlaps),
               bytes.start, bytes.length);
    if (overlaps)
        report_error(reader->diagnostics, (Place){0},
                     "the block of '%s' at %Xh loads over an earlier one; --format bin reads the "
                     "file as a binary",
                     reader->file->path, address);
}

// What a BLOAD file loads; empty if it is none. A disk may have padded it to whole records.
static Text bload_contents(Text file) {
    enum { DISK_RECORD = 128 };
    if (file.length <= BLOAD_HEADER_SIZE || (uint8_t)file.start[0] != BLOAD_MARK)
        return text_of("");
    size_t size = load_word(file, 3) - load_word(file, 1) + 1,
           held = file.length - BLOAD_HEADER_SIZE;
    bool is_padded = file.length % DISK_RECORD == 0 && size < held && held - size < DISK_RECORD;
    return (Text){file.start + BLOAD_HEADER_SIZE, size == held || is_padded ? size : 0};
}

static bool read_bload(const ImageReader *reader) {
    Text file = buffer_text(&reader->file->bytes), bytes = bload_contents(file);
    if (!bytes.length)
        return false;
    load(reader, bytes, load_word(file, 1));
    reader->program->has_entry = true;
    reader->program->entry = load_word(file, 5);
    return true;
}

// The next block of a tape, with its flag but not its checksum. Empty if there is no sound one.
static Text take_block(Text *rest) {
    size_t size = rest->length > 2 ? load_word(*rest, 0) : 0;
    if (size < 2 || size > rest->length - 2)
        return text_of("");
    Text block = {rest->start + 2, size - 1};
    uint8_t sum = 0;
    for (size_t i = 0; i < size; i++)
        sum ^= (uint8_t)block.start[i];
    if (sum)
        return text_of("");
    *rest = text_from(*rest, size + 2);
    return block;
}

static bool is_header(Text block) {
    return block.length == 2 + TITLE_SIZE + 6 && block.start[0] == HEADER_FLAG;
}

static bool is_tape(Text rest) {
    bool starts_well = is_header(take_block(&rest));
    while (starts_well && take_block(&rest).length)
        continue;
    return starts_well && !rest.length;
}

// Finds USR VAL "n", as trias's own loader has it.
static bool read_loader(Program *program, Text basic) {
    Text call = text_of(USR VAL "\"");
    while (basic.length > call.length && !text_starts_with(basic, call))
        basic = text_from(basic, 1);
    uint32_t entry = 0;
    size_t i = call.length;
    for (; i < basic.length && is_digit(basic.start[i]) && entry < PAGE_SIZE; i++)
        entry = entry * 10 + digit_value(basic.start[i]);
    if (i >= basic.length || basic.start[i] != '"' || entry >= PAGE_SIZE)
        return false;
    program->has_entry = true;
    program->entry = entry;
    return true;
}

static bool read_tape(const ImageReader *reader) {
    enum { TYPE = 1, ADDRESS = 2 + TITLE_SIZE + 2 };
    Text rest = buffer_text(&reader->file->bytes);
    if (!is_tape(rest))
        return false;
    Text previous = text_of("");
    for (size_t number = 1; rest.length; number++) {
        Text block = take_block(&rest), data = text_from(block, 1);
        int type = is_header(previous) ? (uint8_t)previous.start[TYPE] : -1;
        if (type == CODE_FILE && !is_header(block))
            load(reader, data, load_word(previous, ADDRESS));
        else if (!is_header(block) && !(type == BASIC_FILE && read_loader(reader->program, data)))
            report_warning(reader->diagnostics, WARNING_IGNORED, (Place){0},
                           "block %zu of '%s', of %zu bytes, is passed over: it is no CODE file",
                           number, reader->file->path, data.length);
        previous = block;
    }
    return true;
}

static bool read_hex(const ImageReader *reader) {
    return read_records(reader, INTEL_RECORDS);
}

static bool read_srec(const ImageReader *reader) {
    return read_records(reader, S_RECORDS);
}

// A format that has addresses of its own.
typedef struct {
    const char *format, *title;
    bool (*read)(const ImageReader *reader); // false if the file is not of the format
    bool yields_to_origin;                   // a binary may look like it by chance
} Container;

static const Container containers[] = {
    {"hex", "an Intel HEX file", read_hex, false},
    {"srec", "an S-record file", read_srec, true},
    {"msx", "an MSX BLOAD file", read_bload, true},
    {"tap", "a Spectrum tape", read_tape, true},
};

// NULL for a raw binary.
static const Container *container_named(const char *format) {
    for (size_t i = 0; i < COUNT_OF(containers); i++)
        if (strcmp(format, containers[i].format) == 0)
            return &containers[i];
    return NULL;
}

static const char *detect_format(File *file) {
    static const char *const of_records[] = {
        [NO_RECORDS] = "bin", [INTEL_RECORDS] = "hex", [S_RECORDS] = "srec"};
    Text bytes = buffer_text(&file->bytes);
    const Format *implied = format_of_path(file->path);
    return implied != default_format()    ? implied->name
           : is_tape(bytes)               ? "tap"
           : bload_contents(bytes).length ? "msx"
                                          : of_records[style_of_records(file)];
}

void read_image(const ImageReader *reader, const Format *format, const uint32_t *origin) {
    const char *path = reader->file->path;
    const Container *container =
        container_named(format ? format->name : detect_format(reader->file));
    if (origin && !format && container && container->yields_to_origin) {
        report_warning(reader->diagnostics, WARNING_AMBIGUOUS, (Place){0},
                       "'%s' looks like %s, but --origin has it read as a binary", path,
                       container->title);
        container = NULL;
    }
    if (!container && !format && !origin && text_is(path_extension(path), "sna"))
        report_warning(reader->diagnostics, WARNING_AMBIGUOUS, (Place){0},
                       "'%s' is named like a snapshot, but is read as a binary", path);
    if (!container && format && format != default_format())
        report_error(reader->diagnostics, (Place){0}, "--disassemble cannot read the format '%s'",
                     format->name);
    else if (!container)
        load(reader, buffer_text(&reader->file->bytes), origin ? *origin : 0);
    else if (origin)
        report_error(reader->diagnostics, (Place){0},
                     "--origin is for a binary, and '%s' is %s, which has its own addresses", path,
                     container->title);
    else if (!container->read(reader))
        report_error(reader->diagnostics, (Place){0},
                     "'%s' is not %s; --format bin reads it as a binary", path, container->title);
    image_finish(&reader->program->image);
}
