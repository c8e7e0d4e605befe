#include "asm/sjasmplus/save_disk.h"

#include "asm/sjasmplus/output_file.h"
#include "asm/sjasmplus/parameters.h"
#include "asm/sjasmplus/trdos.h"

enum { RECORD_SIZE = 128, HOBETA_SECTORS = 14, HOBETA_SUM = 15, HOBETA_HEADER_SIZE = 17 };

static uint32_t sum_of(const uint8_t *bytes, size_t count) {
    uint32_t sum = 0;
    while (count--)
        sum += bytes[count];
    return sum;
}

static void save_with_header(Room *room, const char *path, const uint8_t *header, size_t size,
                             int64_t address, int64_t length) {
    if (!check_in_memory(room, address, length))
        return;
    Buffer *out = open_named_file(room, path, FILE_EMPTIED);
    buffer_bytes(out, header, size);
    append_memory(out, room->device, (uint32_t)address, (size_t)length);
}

static void save_plus3(Room *room, const char *path, Text list) {
    enum { FILE_SIZE = 11, TYPE = 15, LENGTH = 16, FIRST = 18, SECOND = 20, SUM = 127 };
    enum { PROGRAM = 0, CODE = 3, NO_LINE = 0x8000 };
    static const Parameters parameters = {{"the address", {0, 0xFFFF}, false, 0},
                                          {"the length", {1, PAGE_SIZE}, false, 0},
                                          {"the type", {PROGRAM, CODE}, true, CODE},
                                          {"the line or load address", {-1, 0xFFFF}, true, -1},
                                          {"the program's length", {-1, 0xFFFF}, true, -1}};
    int64_t values[MOST_PARAMETERS];
    if (!read_parameters(room, list, parameters, values))
        return;
    int64_t address = values[0], length = values[1], type = values[2];
    int64_t usual = type == CODE ? address : type == PROGRAM ? NO_LINE : -1;
    uint8_t header[RECORD_SIZE] = "PLUS3DOS\x1A\x01";
    store_number(header + FILE_SIZE, 4, RECORD_SIZE + length);
    store_number(header + TYPE, 1, type);
    store_number(header + LENGTH, 2, length);
    store_number(header + FIRST, 2, values[3] < 0 ? usual : values[3]);
    store_number(header + SECOND, 2, values[4] < 0 ? length : values[4]);
    store_number(header + SUM, 1, sum_of(header, SUM));
    save_with_header(room, path, header, sizeof header, address, length);
}

static void save_amsdos(Room *room, const char *path, Text list) {
    enum { TYPE = 18, ADDRESS = 21, LENGTH = 24, START = 26, FILE_SIZE = 64, SUM = 67, BINARY = 2 };
    static const Parameters parameters = {{"the address", {0, 0xFFFF}, false, 0},
                                          {"the length", {1, PAGE_SIZE}, false, 0},
                                          {"the start address", {0, 0xFFFF}, true, 0},
                                          {"the type", {0, 255}, true, BINARY}};
    int64_t values[MOST_PARAMETERS];
    if (!read_parameters(room, list, parameters, values))
        return;
    uint8_t header[RECORD_SIZE] = {0};
    store_number(header + ADDRESS, 2, values[0]);
    store_number(header + LENGTH, 2, values[1]);
    store_number(header + FILE_SIZE, 2, values[1]);
    store_number(header + START, 2, values[2]);
    store_number(header + TYPE, 1, values[3]);
    store_number(header + SUM, 2, sum_of(header, SUM));
    save_with_header(room, path, header, sizeof header, values[0], values[1]);
}

// The header starts as an entry of TR-DOS's catalogue does. Whole sectors follow, as far as memory
// goes.
static void save_hobeta(Room *room, const char *path, Text list) {
    static const Parameters parameters = {{"the address", {0x4000, 0xFFFF}, false, 0},
                                          {"the length", {0, PAGE_SIZE}, true, 0}};
    TrdosName name;
    int64_t values[MOST_PARAMETERS];
    if (!take_trdos_name(room, &list, &name) || !read_parameters(room, list, parameters, values))
        return;
    int64_t address = values[0], most = PAGE_SIZE - address,
            length = values[1] ? MIN(values[1], most) : most, sectors = sectors_for(length);
    uint8_t header[HOBETA_HEADER_SIZE] = {0};
    memcpy(header, name.bytes, ENTRY_ADDRESS);
    store_number(header + ENTRY_ADDRESS, 2, is_basic(&name) ? length : address);
    store_number(header + ENTRY_LENGTH, 2, length);
    store_number(header + HOBETA_SECTORS, 1, sectors);
    store_number(header + HOBETA_SUM, 2, 257 * sum_of(header, HOBETA_SUM) + 105);
    save_with_header(room, path, header, sizeof header, address, MIN(sectors * SECTOR_SIZE, most));
}

// All that follows the header may be asked for; `length` is what the header counts.
static bool find_in_hobeta(Room *room, Text file, Text *contents, size_t *length) {
    if (file.length >= HOBETA_HEADER_SIZE) {
        *contents = text_from(file, HOBETA_HEADER_SIZE);
        *length = load_number(file.start + ENTRY_LENGTH, 2);
    }
    return (file.length >= HOBETA_HEADER_SIZE && *length <= contents->length) ||
           refuse(room->pass, "this is not a whole Hobeta file");
}

static void include_disk_file(Room *room) {
    Text list = room->pass->scanner.statement.text, contents = {0};
    const File *file = find_input(room->includes, take_file_name(room->pass, &list));
    size_t stated = SIZE_MAX;
    if (!file || !(is_command(room, "inchob")
                       ? find_in_hobeta(room, buffer_text(&file->bytes), &contents, &stated)
                       : find_on_trdos_disk(room, buffer_text(&file->bytes), &list, &contents)))
        return;
    int64_t offset = 0, size = (int64_t)contents.length;
    if (!take_number(room, &list, "the offset", (Span){0, size}, &offset))
        return;
    int64_t length = MAX((int64_t)MIN(stated, contents.length) - offset, 0);
    if (!take_number(room, &list, "the length", (Span){0, size - offset}, &length) ||
        !check_list_ends(room, list))
        return;
    emit_bulk(room->layout, (Text){contents.start + offset, (size_t)length});
}

static const struct {
    const char *name;
    void (*save)(Room *room, const char *path, Text list);
} kinds[] = {{"save3dos", save_plus3},
             {"saveamsdos", save_amsdos},
             {"savehob", save_hobeta},
             {"savetrd", add_to_trdos_disk},
             {"emptytrd", format_trdos_disk}};

void save_disk_file(Room *room) {
    Text list = room->pass->scanner.statement.text;
    if (is_command(room, "inchob") || is_command(room, "inctrd")) {
        include_disk_file(room);
        return;
    }
    if (!is_command(room, "emptytrd") && !needed_device(room))
        return;
    if (room->settings->output_is_named) {
        report_warning(&room->pass->diagnostics, WARNING_IGNORED, operation_place(room->pass),
                       "this is not written, because -o names the output");
        return;
    }
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (is_command(room, kinds[i].name)) {
            const char *path = take_output_name(room, &list);
            if (path)
                kinds[i].save(room, path, list);
            return;
        }
    refuse(room->pass, "trias does not support this kind of file; use -o for the bytes");
}
