#include "tools/hex_reader.h"

#include "output/records.h"

enum { HEADER_SIZE = 4, LONGEST_RECORD = HEADER_SIZE + 255 + 1 };

typedef struct {
    Program *program;
    Diagnostics *diagnostics;
    Line line;
    uint32_t base, address_limit;
    bool has_ended, is_closed; // the last record could be the end, or was
} Reader;

// A binary can start with a colon too, but hardly with a whole record's worth of digits.
bool looks_like_hex(Text bytes) {
    enum { SHORTEST_RECORD = 11 };
    while (bytes.length &&
           (is_blank(bytes.start[0]) || is_one_of(bytes.start[0], "\n\xEF\xBB\xBF")))
        bytes = text_from(bytes, 1);
    for (size_t i = 1; i < SHORTEST_RECORD; i++)
        if (i >= bytes.length || digit_value(bytes.start[i]) >= 16)
            return false;
    return bytes.start[0] == ':';
}

static bool fail(Reader *reader, const char *at, const char *problem) {
    report_error(reader->diagnostics, (Place){&reader->line, (uint32_t)(at - reader->line.start)},
                 "%s", problem);
    return false;
}

static bool decode_record(Reader *reader, Text text, uint8_t *bytes) {
    if (text.start[0] != ':')
        return fail(reader, text.start, "a HEX record must start with ':'");
    for (size_t i = 1; i < text.length; i++)
        if (digit_value(text.start[i]) >= 16)
            return fail(reader, text.start + i, "this is not a hex digit");
    size_t count = (text.length - 1) / 2;
    uint32_t sum = 0;
    for (size_t i = 0; i < MIN(count, LONGEST_RECORD); i++) {
        bytes[i] =
            (uint8_t)(digit_value(text.start[1 + 2 * i]) * 16 + digit_value(text.start[2 + 2 * i]));
        sum += bytes[i];
    }
    if (text.length % 2 == 0 || count <= HEADER_SIZE || count != (size_t)HEADER_SIZE + bytes[0] + 1)
        return fail(reader, text.start + 1, "the record's length is not what its count says");
    return (uint8_t)sum == 0 || fail(reader, text_end(text) - 2, "the record's checksum is wrong");
}

static uint32_t big_endian(const uint8_t *bytes, size_t size) {
    uint32_t value = 0;
    while (size--)
        value = value << 8 | *bytes++;
    return value;
}

static void add_data(Reader *reader, const char *at, uint32_t offset, const uint8_t *data,
                     uint8_t size) {
    if ((uint64_t)reader->base + offset + size > reader->address_limit) {
        fail(reader, at, "these bytes lie beyond the CPU's address space; see --cpu");
        return;
    }
    bool overlaps;
    memcpy(image_add(&reader->program->image, reader->base + offset, size, &overlaps), data, size);
    if (overlaps)
        fail(reader, at, "an earlier record has bytes at these addresses");
}

static void set_entry(Reader *reader, const char *at, uint32_t entry) {
    reader->program->has_entry =
        entry < reader->address_limit ||
        fail(reader, at, "the start address lies beyond the CPU's address space; see --cpu");
    reader->program->entry = entry;
}

static void read_record(Reader *reader, Text text) {
    static const uint8_t sizes[] = {
        [HEX_SEGMENT] = 2, [HEX_SEGMENT_START] = 4, [HEX_LINEAR] = 2, [HEX_LINEAR_START] = 4};
    uint8_t bytes[LONGEST_RECORD] = {0};
    if (!decode_record(reader, text, bytes))
        return;
    const uint8_t size = bytes[0], type = bytes[3], *data = bytes + HEADER_SIZE;
    if (type >= COUNT_OF(sizes))
        fail(reader, text.start + 7, "this record type is unknown");
    else if (type != HEX_DATA && size != sizes[type])
        fail(reader, text.start + 1, "this is the wrong length for the record's type");
    else if (type == HEX_DATA && size)
        add_data(reader, text.start + 3, big_endian(bytes + 1, 2), data, size);
    else if (type == HEX_SEGMENT || type == HEX_LINEAR)
        reader->base = big_endian(data, 2) << (type == HEX_LINEAR ? 16 : 4);
    else if (type == HEX_SEGMENT_START || type == HEX_LINEAR_START)
        set_entry(reader, text.start + 9,
                  (big_endian(data, 2) << (type == HEX_LINEAR_START ? 16 : 4)) +
                      big_endian(data + 2, 2));
    // CP/M's assemblers end a file with an empty data record.
    reader->has_ended = type == HEX_END || (type == HEX_DATA && !size);
    reader->is_closed = type == HEX_END;
}

void read_hex(File *file, uint32_t address_limit, Program *program, Diagnostics *diagnostics) {
    if (!file_decode(file)) {
        report_error(diagnostics, (Place){0},
                     "'%s' is not an Intel HEX file; --format bin reads it as a binary",
                     file->path);
        return;
    }
    Reader reader = {program,
                     diagnostics,
                     {file->text.start, file, .number = 1},
                     .address_limit = address_limit};
    uint32_t number = 0;
    for (Text rest = file->text; rest.length && diagnostics->error_count <= ERROR_LIMIT;) {
        Text text = take_line(&rest);
        number++;
        reader.line = (Line){text.start, file, .length = (uint32_t)text.length, .number = number,
                             .order = number};
        text = text_trim(text);
        if (text.length && reader.is_closed && text.start[0] == ':')
            fail(&reader, text.start, "this record comes after the end record");
        else if (text.length && !reader.is_closed)
            read_record(&reader, text);
    }
    if (!reader.has_ended && !diagnostics->error_count)
        fail(&reader, text_end(line_text(&reader.line)),
             "the file has no end record, so it may have been cut short");
}
