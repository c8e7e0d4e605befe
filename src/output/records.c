#include "output/records.h"

enum { RECORD_SIZE = 16 };

typedef struct {
    Buffer *out;
    uint32_t sum;
    uint32_t page;       // Intel HEX: of the last record
    size_t address_size; // S-records
    uint32_t count;
} Writer;

static void put_number(Writer *writer, uint32_t value, size_t size) {
    while (size--) {
        uint8_t byte = (uint8_t)(value >> (8 * size));
        buffer_hex(writer->out, byte, 2);
        writer->sum += byte;
    }
}

static void put_bytes(Writer *writer, Text bytes) {
    for (size_t i = 0; i < bytes.length; i++)
        put_number(writer, (uint8_t)bytes.start[i], 1);
}

static void end_line(Writer *writer, uint32_t checksum) {
    buffer_hex(writer->out, (uint8_t)checksum, 2);
    buffer_char(writer->out, '\n');
    writer->sum = 0;
}

// Cuts what has been written into records, none of which crosses a gap or a 64 KiB boundary.
// Returns NULL, or why it cannot.
static const char *write_data(Writer *writer, const Image *image,
                              void (*write)(Writer *, uint32_t address, Text bytes)) {
    if (image->is_stream && image->has_overlap)
        return "the format gives each byte an address, and this stream uses some twice";
    Buffer contents = {0};
    image_contents(image, &contents);
    const char *next = contents.data;
    FOR_EACH (const Range, range, image->ranges)
        for (uint32_t address = range->start, size; address < range->end;
             address += size, next += size) {
            size = MIN(MIN(range->end - address, RECORD_SIZE), PAGE_SIZE - address % PAGE_SIZE);
            write(writer, address, (Text){next, size});
        }
    buffer_free(&contents);
    return NULL;
}

static void begin_hex_record(Writer *writer, HexRecordType type, uint32_t address, size_t size) {
    buffer_char(writer->out, ':');
    put_number(writer, (uint32_t)size, 1);
    put_number(writer, address, 2);
    put_number(writer, type, 1);
}

static void write_hex_value(Writer *writer, HexRecordType type, uint32_t value, size_t size) {
    begin_hex_record(writer, type, 0, size);
    put_number(writer, value, size);
    end_line(writer, 0 - writer->sum);
}

static void write_hex_data(Writer *writer, uint32_t address, Text bytes) {
    if (address / PAGE_SIZE != writer->page) {
        writer->page = address / PAGE_SIZE;
        write_hex_value(writer, HEX_LINEAR, writer->page, 2);
    }
    begin_hex_record(writer, HEX_DATA, address, bytes.length);
    put_bytes(writer, bytes);
    end_line(writer, 0 - writer->sum);
}

static bool is_wide(const Program *program) {
    const Image *image = &program->image;
    return (image->ranges.count && LAST(image->ranges).end > PAGE_SIZE) ||
           program->entry >= PAGE_SIZE;
}

// The loaders of 8-bit machines know only data and the end record, whose address is the start.
const char *write_intel_hex(Buffer *out, const Program *program, ImageOptions options) {
    (void)options;
    Writer writer = {.out = out};
    const char *problem = write_data(&writer, &program->image, write_hex_data);
    if (program->has_entry && is_wide(program))
        write_hex_value(&writer, HEX_LINEAR_START, program->entry, 4);
    begin_hex_record(&writer, HEX_END, is_wide(program) ? 0 : program->entry, 0);
    end_line(&writer, 0 - writer.sum);
    return problem;
}

static void write_s_record(Writer *writer, char type, uint32_t address, size_t address_size,
                           Text bytes) {
    buffer_char(writer->out, 'S');
    buffer_char(writer->out, type);
    put_number(writer, (uint32_t)(address_size + bytes.length + 1), 1);
    put_number(writer, address, address_size);
    put_bytes(writer, bytes);
    end_line(writer, ~writer->sum);
}

static void write_s_data(Writer *writer, uint32_t address, Text bytes) {
    write_s_record(writer, writer->address_size == 2 ? '1' : '2', address, writer->address_size,
                   bytes);
    writer->count++;
}

const char *write_s_records(Buffer *out, const Program *program, ImageOptions options) {
    (void)options;
    Writer writer = {.out = out, .address_size = is_wide(program) ? 3 : 2};
    Text nothing = text_of("");
    write_s_record(&writer, '0', 0, 2, text_of("HDR"));
    const char *problem = write_data(&writer, &program->image, write_s_data);
    bool are_many = writer.count > UINT16_MAX;
    write_s_record(&writer, are_many ? '6' : '5', writer.count, are_many ? 3 : 2, nothing);
    write_s_record(&writer, is_wide(program) ? '8' : '9', program->entry, writer.address_size,
                   nothing);
    return problem;
}
