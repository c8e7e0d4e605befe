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

static bool is_spelled(Text word, const char *name) {
    return text_is(text_from(word, word.start[0] == '.'), name);
}

bool opens_script(const Statement *statement) {
    return statement->directive == DIRECTIVE_LUA &&
           is_spelled(word_text(statement->operation), "lua");
}

bool ends_script(const Line *line) {
    return is_spelled(word_at(skip_blanks(line->start)), "endlua");
}

bool skip_script(Reader *reader) {
    Pass *pass = reader->pass;
    do {
        reader->frame->resume = NULL;
        reader->frame->comment_depth = 0;
        if (!next_raw_line(reader))
            return false;
    } while (!ends_script(pass->line));
    const char *after = skip_blanks(skip_word(skip_blanks(pass->line->start)));
    reader->frame->resume = *after == ':' ? after + 1 : NULL;
    reader->frame->define_age--; // they have yet to be applied to that
    return true;
}
