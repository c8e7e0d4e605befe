#include "output/format.h"

#include "output/doubts.h"
#include "output/records.h"
#include "output/rel.h"
#include "output/spectrum.h"
#include "source/path.h"
#include "spectrum/loader.h"
#include "spectrum/tape.h"

static const char *write_binary(Buffer *out, const Program *program, ImageOptions options) {
    const Image *image = &program->image;
    if (image->is_stream)
        buffer_append(out, buffer_text(&image->bytes));
    else
        image_flatten(image, binary_extent(image), options.fill, out);
    return NULL;
}

// Why the program is not one block of memory that can be loaded, or NULL if it is.
static const char *block_problem(const Program *program) {
    const Image *image = &program->image;
    Range block = binary_extent(image);
    if (block.start == block.end)
        return "the program has no bytes to load";
    if (block.end > PAGE_SIZE || program->entry >= PAGE_SIZE || image->banks_end)
        return "the format holds one block below 10000h, without banks";
    if (image->is_stream && !image_is_one_run(image))
        return "the format loads at one address, and this stream has several";
    return NULL;
}

static const char *write_msx(Buffer *out, const Program *program, ImageOptions options) {
    const char *problem = block_problem(program);
    if (problem)
        return problem;
    Range block = binary_extent(&program->image);
    buffer_char(out, (char)BLOAD_MARK);
    buffer_word(out, block.start);
    buffer_word(out, block.end - 1);
    buffer_word(out, program->has_entry ? program->entry : block.start);
    return write_binary(out, program, options);
}

static const char *write_tap(Buffer *out, const Program *program, ImageOptions options) {
    if (needs_several_files(program))
        return write_several_files(out, program, options);
    const char *problem = block_problem(program);
    Range block = binary_extent(&program->image);
    if (problem || block.end - block.start > LONGEST_BLOCK)
        return problem ? problem : "the program is too long for one block of a tape";
    Buffer bytes = {0};
    write_binary(&bytes, program, options);
    write_code_tape(out, options.title, buffer_text(&bytes), block.start,
                    program->has_entry ? &program->entry : NULL);
    buffer_free(&bytes);
    return NULL;
}

const Format formats[] = {
    {"bin", "bin", "", write_binary, .doubt = doubt_gaps},
    {"hex", "hex", "hex ihx", write_intel_hex, .doubt = doubt_blank_ranges},
    {"srec", "s19", "s19 srec", write_s_records, .doubt = doubt_blank_ranges},
    {"msx", "bin", "", write_msx, .doubt = NULL},
    {"tap", "tap", "tap", write_tap, .doubt = doubt_tape},
    {"sna", "sna", "", write_sna, .doubt = NULL},
    {"z80", "z80", "", write_z80, .doubt = NULL},
    {"rel", "rel", "", write_rel, .is_object = true},
};
const size_t format_count = COUNT_OF(formats);

const Format *default_format(void) {
    return &formats[0];
}

const Format *format_of_path(const char *path) {
    for (size_t i = 0; i < format_count; i++)
        if (text_is_among(path_extension(path), formats[i].implied_by))
            return &formats[i];
    return default_format();
}
