#include "tools/hex_reader.h"

#include "output/records.h"

enum { HEADER_SIZE = 4, LONGEST_RECORD = HEADER_SIZE + 255 + 1, FEWEST_DIGITS = 9 };

typedef struct {
    Program *program;
    Diagnostics *diagnostics;
    Line line;
    uint32_t base, address_limit;
    uint32_t end_address; // of the last HEX record
    bool has_begun;
    bool has_ended, is_closed; // the last record could be the end, or was
} Reader;

static size_t count_digits(Text text) {
    return text_count_digits(text, 0, 16);
}

static bool has_controls(Text line) {
    for (size_t i = 0; i < line.length; i++)
        if (((uint8_t)line.start[i] < ' ' && !is_blank(line.start[i])) ||
            (uint8_t)line.start[i] == LONE_BYTE)
            return true;
    return false;
}

// A binary can start with a colon too, but hardly with a whole record's worth of digits.
RecordStyle style_of_records(File *file) {
    file_decode(file, NULL);
    for (Text rest = file->text; rest.length;) {
        Text line = text_trim(take_line(&rest));
        if (line.length && is_one_of(line.start[0], ":S") &&
            count_digits(text_from(line, 1)) >= FEWEST_DIGITS + (size_t)(line.start[0] == ':'))
            return line.start[0] == ':' ? INTEL_RECORDS : S_RECORDS;
        if (has_controls(line))
            break;
    }
    return NO_RECORDS;
}

static bool fail(Reader *reader, const char *at, const char *problem) {
    report_error(reader->diagnostics, (Place){&reader->line, (uint32_t)(at - reader->line.start)},
                 "%s", problem);
    return false;
}

// `digits` start with a count, which leaves out `uncounted` of the bytes. They must add up to
// `sum`.
static bool decode_record(Reader *reader, Text digits, size_t uncounted, uint8_t sum,
                          uint8_t *bytes) {
    if (count_digits(digits) < digits.length)
        return fail(reader, digits.start + count_digits(digits), "this is not a hex digit");
    size_t count = digits.length / 2;
    for (size_t i = 0; i < MIN(count, LONGEST_RECORD); i++) {
        bytes[i] =
            (uint8_t)(digit_value(digits.start[2 * i]) * 16 + digit_value(digits.start[2 * i + 1]));
        sum = (uint8_t)(sum - bytes[i]);
    }
    if (digits.length % 2 || count != uncounted + bytes[0])
        return fail(reader, digits.start, "the record's length is not what its count says");
    return sum == 0 || fail(reader, text_end(digits) - 2, "the record's checksum is wrong");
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
    uint32_t address = reader->base + offset;
    memcpy(image_add(&reader->program->image, address, plain_location(address), size, &overlaps),
           data, size);
    if (overlaps)
        fail(reader, at, "an earlier record has bytes at these addresses");
}

static void set_entry(Reader *reader, const char *at, uint32_t entry) {
    reader->program->has_entry =
        entry < reader->address_limit ||
        fail(reader, at, "the start address lies beyond the CPU's address space; see --cpu");
    reader->program->entry = entry;
}

static void read_hex_record(Reader *reader, Text text) {
    static const uint8_t sizes[] = {
        [HEX_SEGMENT] = 2, [HEX_SEGMENT_START] = 4, [HEX_LINEAR] = 2, [HEX_LINEAR_START] = 4};
    uint8_t bytes[LONGEST_RECORD] = {0};
    if (text.start[0] != ':') {
        fail(reader, text.start, "a HEX record must start with ':'");
        return;
    }
    if (!decode_record(reader, text_from(text, 1), HEADER_SIZE + 1, 0, bytes))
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
    reader->end_address = big_endian(bytes + 1, 2);
}

static void read_s_record(Reader *reader, Text text) {
    enum { FIRST_DATA = 1, LAST_DATA = 3, FIRST_END = 7 };
    static const uint8_t address_sizes[] = {2, 2, 3, 4, 0, 2, 3, 4, 3, 2};
    uint8_t bytes[LONGEST_RECORD] = {0};
    if (text.length < 2 || text.start[0] != 'S' || !is_digit(text.start[1])) {
        fail(reader, text.start, "an S-record must start with 'S' and a digit");
        return;
    }
    if (!decode_record(reader, text_from(text, 2), 1, UINT8_MAX, bytes))
        return;
    uint32_t type = digit_value(text.start[1]);
    uint8_t width = address_sizes[type];
    uint32_t address = big_endian(bytes + 1, width);
    if (!width)
        fail(reader, text.start + 1, "this record type is unknown");
    else if (bytes[0] <= width)
        fail(reader, text.start + 2, "this is the wrong length for the record's type");
    else if (type >= FIRST_DATA && type <= LAST_DATA && bytes[0] > width + 1)
        add_data(reader, text.start + 4, address, bytes + 1 + width,
                 (uint8_t)(bytes[0] - width - 1));
    else if (type >= FIRST_END && address)
        set_entry(reader, text.start + 4, address);
    // With no start address to give, srecord ends a file with the count of its records.
    reader->has_ended = type > LAST_DATA;
    reader->is_closed = type >= FIRST_END;
}

// A title may stand before the first record, unless it could be a damaged record.
static bool is_comment(const Reader *reader, Text text) {
    if (!text.length || is_one_of(text.start[0], "#*/"))
        return true;
    for (size_t i = 0; !reader->has_begun && i < text.length; i++)
        if (text.start[0] == ':' || count_digits(text_from(text, i)) >= FEWEST_DIGITS)
            return false;
    return !reader->has_begun;
}

static void read_line(Reader *reader, Text line, RecordStyle style) {
    Text text = text_trim(text_split(&line, ';'));
    if (is_comment(reader, text))
        return;
    reader->has_begun = true;
    if (!reader->is_closed)
        (style == INTEL_RECORDS ? read_hex_record : read_s_record)(reader, text);
    else if (style == INTEL_RECORDS ? text.start[0] == ':'
                                    : count_digits(text_from(text, 1)) >= FEWEST_DIGITS)
        fail(reader, text.start, "this record comes after the end record");
}

bool read_records(const ImageReader *job, RecordStyle style) {
    File *file = job->file;
    file_decode(file, NULL);
    if (file->looks_binary && style_of_records(file) == NO_RECORDS)
        return false;
    Reader reader = {job->program,
                     job->diagnostics,
                     {file->text.start, file, .number = 1},
                     .address_limit = cpus[job->cpu].address_limit};
    uint32_t number = 0;
    for (Text rest = file->text; rest.length && job->diagnostics->error_count <= ERROR_LIMIT;) {
        Text text = take_line(&rest);
        number++;
        reader.line = (Line){text.start, file, .length = (uint32_t)text.length, .number = number,
                             .order = number};
        read_line(&reader, text, style);
    }
    if (!reader.has_ended && !job->diagnostics->error_count)
        fail(&reader, text_end(line_text(&reader.line)),
             "the file has no end record, so it may have been cut short");
    else if (reader.end_address && !job->program->has_entry)
        set_entry(&reader, reader.line.start, reader.end_address);
    return true;
}
