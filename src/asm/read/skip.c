#include "asm/read/skip.h"

#include "syntax/bounds.h"

// Past the first `character` in the text, or NULL.
static const char *skip_past(Text text, Text character) {
    while (text.length)
        if (text_equal(take_character(&text), character))
            return text.start;
    return NULL;
}

void skip_comment_block(Reader *reader) {
    Pass *pass = reader->pass;
    Text text = pass->scanner.statement.text;
    Place opened = kept_place(pass, operation_place(pass));
    if (!text.length) {
        error_at(pass, opened, "expected the character that will end the comment");
        return;
    }
    Text delimiter = arena_text(&pass->arena, take_character(&text));
    if (is_letter(delimiter.start[0]))
        report_warning(&pass->diagnostics, WARNING_AMBIGUOUS, opened,
                       "all up to the next '%s' is read as a comment", delimiter.start);
    const char *end =
        skip_past(text_between(text.start, text_end(line_text(pass->line))), delimiter);
    reader->frame->resume = NULL;
    while (!end && next_raw_line(reader))
        end = skip_past(line_text(pass->line), delimiter);
    if (!end) {
        error_at(pass, opened, "this comment has no closing '%s'", delimiter.start);
        return;
    }
    for (const char *at = end; *at != '\n' && *at != ';';
         at++) // M80 drops the rest of the line too
        if (is_letter(*at)) {
            report_warning(&pass->diagnostics, WARNING_IGNORED, place_of(pass, at),
                           "this is ignored; put it on a line of its own");
            break;
        }
}
