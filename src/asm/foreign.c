#include "asm/foreign.h"

#include "asm/expand/include.h"
#include "asm/read/reader.h"
#include "asm/value/guess.h"
#include "source/path.h"
#include "syntax/bounds.h"

// A source from elsewhere must not be able to write wherever it likes. NULL after an error.
static const char *take_output_name(Assembler *as, Text *list) {
    Text name = take_file_name(as, list);
    if (!name.length)
        return NULL;
    if (path_escapes(name) || text_is(name, "-")) {
        error_at(
            as, place_of(as, name.start),
            "'%.*s' would leave the output's folder, which a source may not do; change the name",
            SHOWN(name));
        return NULL;
    }
    path_join(&as->scratch, text_of(""), name);
    Buffer path = {0};
    append_as_saved(&path, buffer_text(&as->scratch));
    const char *kept = arena_text(&as->arena, buffer_text(&path)).start;
    buffer_free(&path);
    return kept;
}

void name_output(Assembler *as) {
    Program *program = &as->program;
    Text list = as->scanner.statement.text;
    const char *name = take_output_name(as, &list);
    if (!name)
        return;
    if (list.length && !text_is(trim_blanks(list), "t")) // which empties the file, as trias does
        report_warning(&as->diagnostics, WARNING_IGNORED, place_of(as, skip_blanks(list.start)),
                       "this is ignored: the file is written anew, from its start");
    if (program->image.bytes.length &&
        (program->output_name ? strcmp(name, program->output_name) != 0
                              : !as->settings->output_is_named))
        error_at(as, operation_place(as),
                 "trias writes one output, and bytes have been emitted before this one begins");
    if (program->image.banks_end)
        error_at(as, operation_place(as),
                 "this makes the output a stream, which cannot have banks");
    program->output_name = name;
    program->image.is_stream = true;
}

void end_output(Assembler *as) {
    if (!as->foreign.output_end.line && !as->settings->output_is_named) {
        as->foreign.output_end = kept_place(as, operation_place(as));
        as->foreign.bytes_at_output_end = as->program.image.bytes.length;
    }
}

void set_output_size(Assembler *as) {
    as->foreign.output_size_place = kept_place(as, operation_place(as));
    layout_value_in(as, operand_at(as, 0), "the size of the output", (Span){0, IMAGE_LIMIT},
                    &as->foreign.output_size);
}

void finish_output(Assembler *as) {
    Image *image = &as->program.image;
    int64_t size = (int64_t)image->bytes.length;
    if (as->foreign.output_end.line && image->bytes.length > as->foreign.bytes_at_output_end)
        error_at(as, as->foreign.output_end,
                 "trias writes one output, and more bytes follow its end; use -o to get them all");
    if (as->foreign.output_size && size > as->foreign.output_size)
        error_at(as, as->foreign.output_size_place,
                 "the output has %zu bytes, which is more than this", image->bytes.length);
    else if (as->foreign.output_size)
        image_pad_stream(image, (size_t)as->foreign.output_size, as->settings->fill);
}

// savebin FILE,START[,LENGTH]
void save_excerpt(Assembler *as) {
    Text list = operand_text(as, as->scanner.statement.operands.items);
    const char *path = take_output_name(as, &list);
    int64_t start, length = 0;
    if (!path ||
        !layout_value_in(as, operand_at(as, 1), "an address", (Span){0, PAGE_SIZE - 1}, &start) ||
        (operand_count(as) > 2 && !layout_value_in(as, operand_at(as, 2), "the length",
                                                   (Span){0, PAGE_SIZE - start}, &length)))
        return;
    Range range = {(uint32_t)start, (uint32_t)(length ? start + length : PAGE_SIZE)};
    if (as->settings->output_is_named)
        report_warning(&as->diagnostics, WARNING_IGNORED, operation_place(as),
                       "'%s' is not written, because -o names the output", path);
    else if (as->foreign.has_switched_pages)
        error_at(
            as, operation_place(as),
            "trias does not model a device's memory pages; use -o to get all the bytes in order");
    else
        PUSH(as->program.excerpts,
             (Excerpt){path, range, (uint32_t)as->program.image.bytes.length});
}

void note_page_switch(Assembler *as) {
    as->foreign.has_switched_pages |= as->foreign.has_device;
}

void declare_device(Assembler *as) {
    as->foreign.has_device = true;
}

// Removes all up to the first blank.
static Text take_unbroken(Text *text) {
    const char *start = text->start;
    while (text->length && skip_blanks(text->start) == text->start)
        take_character(text);
    return text_between(start, text->start);
}

// Of sjasmplus's options, these change the bytes.
void set_options(Assembler *as) {
    for (Text rest = as->scanner.statement.text; rest.length; rest = trim_blanks(rest)) {
        Text option = take_unbroken(&rest), letters = option, key = text_split(&letters, '=');
        if (text_is(key, "--syntax"))
            as->foreign.needs_double_comma |= text_contains(letters, 'a');
        else if (text_is(key, "--dirbol"))
            as->language.allows_directives_in_column_0 = true;
        else if (text_is(key, "reset"))
            as->foreign.needs_double_comma = false;
        else if (text_is(key, "--reversepop") || text_is(key, "--zxnext"))
            error_at(as, place_of(as, option.start), "trias does not support the option '%.*s'",
                     SHOWN(option));
        else if (option.start[0] != '-' &&
                 !text_is_among(option, "push pop listoff liston listall listact listmc"))
            report_warning(&as->diagnostics, WARNING_IGNORED, place_of(as, option.start),
                           "this is not an option, and is ignored");
    }
}

void set_radix(Assembler *as) {
    Text text = as->scanner.statement.text;
    int64_t radix;
    as->language.radix = 10;
    if (!layout_value_of_text(as, text, &radix))
        return;
    if (radix >= 2 && radix <= 16)
        as->language.radix = (uint8_t)radix;
    else
        error_at(as, place_of(as, text.start), "a radix must be from 2 to 16");
}

// Past the first `character` in the text, or NULL.
static const char *skip_past(Text text, Text character) {
    while (text.length)
        if (text_equal(take_character(&text), character))
            return text.start;
    return NULL;
}

void skip_comment_block(Assembler *as) {
    Text text = as->scanner.statement.text;
    Place opened = kept_place(as, operation_place(as));
    if (!text.length) {
        error_at(as, opened, "expected the character that will end the comment");
        return;
    }
    Text delimiter = arena_text(&as->arena, take_character(&text));
    if (is_letter(delimiter.start[0]))
        report_warning(&as->diagnostics, WARNING_AMBIGUOUS, opened,
                       "all up to the next '%s' is read as a comment", delimiter.start);
    const char *end = skip_past(text_between(text.start, text_end(line_text(as->line))), delimiter);
    as->frame->resume = NULL;
    while (!end && next_raw_line(as))
        end = skip_past(line_text(as->line), delimiter);
    if (!end) {
        error_at(as, opened, "this comment has no closing '%s'", delimiter.start);
        return;
    }
    for (const char *at = end; *at != '\n' && *at != ';';
         at++) // M80 drops the rest of the line too
        if (is_letter(*at)) {
            report_warning(&as->diagnostics, WARNING_IGNORED, place_of(as, at),
                           "this is ignored; put it on a line of its own");
            break;
        }
}

void refuse_lua(Assembler *as) {
    error_at(as, operation_place(as), "trias does not support Lua scripts");
    if (as->scanner.statement.operation->length > strlen(".lua"))
        return;
    while (next_raw_line(as) && !text_is(word_at(skip_blanks(as->line->start)), "endlua"))
        continue;
}

// A program that also packs itself into a snapshot still has its bytes, if -o asks for them.
void refuse_snapshot(Assembler *as) {
    const char *name = as->scanner.statement.operation->text;
    if (as->foreign.has_device && as->settings->output_is_named)
        report_warning(&as->diagnostics, WARNING_IGNORED, operation_place(as),
                       "'%s' is passed over: trias does not support snapshots, tape or disk images "
                       "made by the source",
                       name);
    else
        error_at(as, operation_place(as),
                 "trias does not support snapshots, tape or disk images made by the source; use -o "
                 "for the bytes, or --format tap");
}

void refuse_relocation(Assembler *as) {
    error_at(as, operation_place(as),
             "trias does not support relocatable modules; it assembles whole programs at fixed "
             "addresses");
}
