#include "output/format.h"

#include "output/records.h"
#include "output/tape.h"
#include "source/path.h"

static const struct {
    const char *extension, *other_extension;
} formats[FORMAT_COUNT] = {
    [FORMAT_BIN] = {"bin", "bin"}, [FORMAT_HEX] = {"hex", "ihx"}, [FORMAT_SREC] = {"s19", "srec"},
    [FORMAT_MSX] = {"bin", "bin"}, [FORMAT_TAP] = {"tap", "tap"},
};

Format format_of_path(const char *path) {
    Text extension = path_extension(path);
    for (Format format = 0; format < FORMAT_COUNT; format++)
        if (text_is(extension, formats[format].extension) ||
            text_is(extension, formats[format].other_extension))
            return format;
    return FORMAT_BIN;
}

const char *format_extension(Format format) {
    return formats[format].extension;
}

// Returns the address of the first byte.
static uint32_t write_binary(Buffer *out, const Image *image, uint8_t fill) {
    if (image->is_stream) {
        buffer_append(out, buffer_text(&image->bytes));
        return image->segments.count ? image->segments.items[0].position : 0;
    }
    Range window = {0, image->banks_end};
    if (image->ranges.count)
        window = (Range){image->banks_end ? 0 : image->ranges.items[0].start,
                         MAX(LAST(image->ranges).end, image->banks_end)};
    image_flatten(image, image->bytes.length, window, fill, out);
    return window.start;
}

static void write_bload(Buffer *out, Text bytes, uint32_t start, uint32_t entry) {
    buffer_char(out, (char)BLOAD_MARK);
    buffer_word(out, start);
    buffer_word(out, start + (uint32_t)bytes.length - 1);
    buffer_word(out, entry);
    buffer_append(out, bytes);
}

// These formats are one block of memory behind a header.
static const char *write_loadable(Buffer *out, const Program *program, ImageOptions options) {
    Buffer bytes = {0};
    uint32_t start = write_binary(&bytes, &program->image, options.fill);
    const char *problem = NULL;
    if (!bytes.length)
        problem = "the program has no bytes to load";
    else if (start + bytes.length > PAGE_SIZE || program->entry >= PAGE_SIZE ||
             program->image.banks_end)
        problem = "the format holds one block below 10000h, without banks";
    else if (program->image.is_stream && !image_is_one_run(&program->image))
        problem = "the format loads at one address, and this stream has several";
    else if (options.format == FORMAT_MSX)
        write_bload(out, buffer_text(&bytes), start, program->has_entry ? program->entry : start);
    else if (!write_tape(out, options.title, buffer_text(&bytes), start,
                         program->has_entry ? &program->entry : NULL))
        problem = "the program is too long for one block of a tape";
    buffer_free(&bytes);
    return problem;
}

const char *write_image(Buffer *out, const Program *program, ImageOptions options) {
    if (options.format == FORMAT_MSX || options.format == FORMAT_TAP)
        return write_loadable(out, program, options);
    if (options.format == FORMAT_BIN)
        write_binary(out, &program->image, options.fill);
    else if (program->image.is_stream && program->image.has_overlap)
        return "the format gives each byte an address, and this stream uses some twice";
    else
        (options.format == FORMAT_HEX ? write_intel_hex : write_s_records)(out, program);
    return NULL;
}
