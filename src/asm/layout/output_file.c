#include "asm/layout/output_file.h"

#include "source/path.h"
#include "syntax/bounds.h"

void outputs_start(OutputFiles *outputs, Layout *layout, bool is_overridden) {
    *outputs = (OutputFiles){.pass = layout->pass,
                             .program = layout->program,
                             .guesses = layout->guesses,
                             .layout = layout,
                             .is_overridden = is_overridden};
}

// A source from elsewhere must not be able to write wherever it likes. NULL after an error.
static const char *take_output_name(Pass *pass, Text *list) {
    Text name = take_file_name(pass, list);
    if (!name.length)
        return NULL;
    if (path_escapes(name) || text_is(name, "-")) {
        error_at(
            pass, place_of(pass, name.start),
            "'%.*s' would leave the output's folder, which a source may not do; change the name",
            SHOWN(name));
        return NULL;
    }
    path_join(&pass->scratch, text_of(""), name);
    Buffer path = {0};
    append_as_saved(&path, buffer_text(&pass->scratch));
    const char *kept = arena_text(&pass->arena, buffer_text(&path)).start;
    buffer_free(&path);
    return kept;
}

void name_output(OutputFiles *outputs) {
    Pass *pass = outputs->pass;
    Program *program = outputs->program;
    Text list = pass->scanner.statement.text;
    const char *name = take_output_name(pass, &list);
    if (!name)
        return;
    if (list.length && !text_is(trim_blanks(list), "t")) // which empties the file, as trias does
        report_warning(&pass->diagnostics, WARNING_IGNORED, place_of(pass, skip_blanks(list.start)),
                       "this is ignored: the file is written anew, from its start");
    if (program->image.bytes.length &&
        (program->output_name ? strcmp(name, program->output_name) != 0 : !outputs->is_overridden))
        refuse(pass, "trias writes one output, and bytes have been emitted before this one begins");
    if (program->image.banks_end)
        refuse(pass, "this makes the output a stream, which cannot have banks");
    program->output_name = name;
    program->image.is_stream = true;
}

void end_output(OutputFiles *outputs) {
    if (!outputs->output_end.line && !outputs->is_overridden) {
        outputs->output_end = kept_place(outputs->pass, operation_place(outputs->pass));
        outputs->bytes_at_output_end = outputs->program->image.bytes.length;
    }
}

void set_output_size(OutputFiles *outputs) {
    Pass *pass = outputs->pass;
    outputs->output_size_place = kept_place(pass, operation_place(pass));
    layout_value_in(outputs->guesses, operand_at(pass, 0), "the size of the output",
                    (Span){0, IMAGE_LIMIT}, &outputs->output_size);
}

void finish_output(OutputFiles *outputs) {
    Image *image = &outputs->program->image;
    int64_t size = (int64_t)image->bytes.length;
    if (outputs->output_end.line && image->bytes.length > outputs->bytes_at_output_end)
        error_at(outputs->pass, outputs->output_end,
                 "trias writes one output, and more bytes follow its end; use -o to get them all");
    if (outputs->output_size && size > outputs->output_size)
        error_at(outputs->pass, outputs->output_size_place,
                 "the output has %zu bytes, which is more than this", image->bytes.length);
    else if (outputs->output_size)
        image_pad_stream(image, (size_t)outputs->output_size, outputs->layout->fill);
}

// savebin FILE,START[,LENGTH]
void save_excerpt(OutputFiles *outputs) {
    Pass *pass = outputs->pass;
    Text list = operand_text(pass, pass->scanner.statement.operands.items);
    const char *path = take_output_name(pass, &list);
    int64_t start, length = 0;
    if (!path ||
        !layout_value_in(outputs->guesses, operand_at(pass, 1), "an address",
                         (Span){0, PAGE_SIZE - 1}, &start) ||
        (operand_count(pass) > 2 &&
         !layout_value_in(outputs->guesses, operand_at(pass, 2), "the length",
                          (Span){0, PAGE_SIZE - start}, &length)))
        return;
    Range range = {(uint32_t)start, (uint32_t)(length ? start + length : PAGE_SIZE)};
    if (outputs->is_overridden)
        report_warning(&pass->diagnostics, WARNING_IGNORED, operation_place(pass),
                       "'%s' is not written, because -o names the output", path);
    else if (outputs->has_switched_pages)
        refuse(
            pass,
            "trias does not model a device's memory pages; use -o to get all the bytes in order");
    else
        PUSH(outputs->program->excerpts,
             (Excerpt){path, range, (uint32_t)outputs->program->image.bytes.length});
}

void note_page_switch(OutputFiles *outputs) {
    outputs->has_switched_pages |= outputs->has_device;
}

void declare_device(OutputFiles *outputs) {
    outputs->has_device = true;
}

// A program that also packs itself into a snapshot still has its bytes, if -o asks for them.
void refuse_snapshot(OutputFiles *outputs) {
    Pass *pass = outputs->pass;
    const char *name = pass->scanner.statement.operation->text;
    if (outputs->has_device && outputs->is_overridden)
        report_warning(&pass->diagnostics, WARNING_IGNORED, operation_place(pass),
                       "'%s' is passed over: trias does not support snapshots, tape or disk images "
                       "made by the source",
                       name);
    else
        refuse(pass,
               "trias does not support snapshots, tape or disk images made by the source; use -o "
               "for the bytes, or --format tap");
}
