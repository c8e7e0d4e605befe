#include "asm/read/text_define.h"

#include "asm/read/frame.h"
#include "asm/read/substitute.h"
#include "syntax/bounds.h"

Define *new_define(Assembler *as, Text body) {
    Define *define = NEW(&as->arena, Define);
    define->body = arena_line(&as->arena, body);
    return define;
}

void set_define(Assembler *as, Word *name, Define *define) {
    if (define && !name->define && !name->macro)
        PUSH(as->replaceable, name);
    as->define_count += (size_t)(define != NULL) - (name->define != NULL);
    name->define = define;
    as->define_age++;
}

static Word *take_name(Assembler *as, Text *text) {
    Text spelling = text_between(text->start, skip_word(text->start));
    if (!text->length || !is_name(spelling)) {
        error_at(as, place_of(as, text->start), "expected a name");
        return NULL;
    }
    *text = text_from(*text, spelling.length);
    return word_of(as->words, spelling);
}

// What lies between the bracket at `open` and its partner. `start` is NULL if it has none.
static Text bracketed(const Language *language, const char *open) {
    const char *closed = *open == '(' ? skip_brackets(language, open) : NULL;
    return closed ? text_between(open + 1, closed - 1) : (Text){NULL, 0};
}

void add_define(Assembler *as) {
    Text text = as->scanner.statement.text;
    Word *name = take_name(as, &text);
    if (!name)
        return;
    Text list = bracketed(&as->language, text.start);
    if (list.start)
        text = text_from(text, MIN(list.length + 2, text.length));
    Define *define = new_define(as, trim_blanks(text));
    VECTOR(Text) parameters = {0};
    while (list.length)
        PUSH(parameters, arena_text(&as->arena, take_item(&as->language, &list)));
    define->parameters = arena_copy(&as->arena, parameters.items, parameters.count * sizeof(Text));
    define->parameter_count = parameters.count;
    free(parameters.items);
    set_define(as, name, define);
    as->last_define = define;
}

void continue_define(Assembler *as) {
    Define *define = as->last_define;
    if (!define) {
        error_at(as, operation_place(as), "'defcont' without 'define'");
        return;
    }
    as->scratch.length = 0;
    buffer_append(&as->scratch, define->body);
    buffer_char(&as->scratch, ' ');
    buffer_append(&as->scratch, as->scanner.statement.text);
    as->expanded_bytes += as->scratch.length;
    if (text_allowance(as)) // or else the next line reports the limit
        define->body = arena_line(&as->arena, buffer_text(&as->scratch));
}

void remove_define(Assembler *as) {
    Text text = as->scanner.statement.text;
    Word *name = take_name(as, &text);
    if (name)
        set_define(as, name, NULL);
    if (name && text.length)
        report_warning(&as->diagnostics, WARNING_IGNORED, place_of(as, skip_blanks(text.start)),
                       "this is ignored: only one name is undefined");
}

static void replace_in(Assembler *as, Text text, size_t depth, Buffer *out);

// Leaves the body, with the arguments in `list` put in, in `filled`. False if their number is
// wrong.
static bool fill_body(Assembler *as, const Define *define, Text list, size_t depth,
                      Buffer *filled) {
    Buffer replaced = {0};
    replace_in(as, list, depth, &replaced);
    buffer_char(&replaced, '\n');
    list = (Text){replaced.data, replaced.length - 1};
    Binding *bindings = allocate(define->parameter_count, sizeof *bindings);
    size_t count = 0;
    for (; list.length && count < define->parameter_count; count++)
        bindings[count] = (Binding){define->parameters[count], take_item(&as->language, &list)};
    substitute(&as->language, bindings, count, define->body, text_allowance(as), filled);
    buffer_char(filled, '\n');
    free(bindings);
    buffer_free(&replaced);
    return count == define->parameter_count && !list.length;
}

// Returns where to go on, or NULL if the word is no use of the define after all.
static const char *replace_use(Assembler *as, Define *define, const char *after, size_t depth,
                               Buffer *out) {
    Buffer filled = {0};
    Text body = define->body;
    if (define->parameter_count) {
        Text list = bracketed(&as->language, skip_blanks(after));
        after =
            list.start && fill_body(as, define, list, depth, &filled) ? text_end(list) + 1 : NULL;
        body = (Text){filled.data, filled.length - 1};
    }
    if (after) {
        as->expanded_lines++;
        as->expanded_bytes += 2 * body.length;
        define->is_being_replaced = true;
        replace_in(as, body, depth, out);
        define->is_being_replaced = false;
    }
    buffer_free(&filled);
    return after;
}

// After these words a name is meant as itself.
static const char *skip_protected(Assembler *as, Text word, const char *end) {
    word = text_from(word, word.start[0] == '.');
    if (text_is(word, "define") ||
        (text_is(word, "defcont") &&
         as_operation(as->words, word_of(as->words, word))->directive) ||
        text_is(word, "local")) {
        bool is_divided = as->language.lines->colon_always_separates || text_is(word, "local");
        return is_divided ? MIN(find_text_end(&as->language, text_end(word), TO_SEPARATOR), end)
                          : end;
    }
    if (word.length < strlen("ifdef") ||
        !text_is_among(word, "ifdef ifndef undef undefine defined"))
        return text_end(word);
    const char *next = skip_blanks(text_end(word));
    return MIN(skip_word(skip_blanks(next + (*next == '('))), end);
}

static void replace_in(Assembler *as, Text text, size_t depth, Buffer *out) {
    const char *at = text.start, *end = text_end(text);
    if (depth > NESTING_LIMIT)
        as->expanded_lines = EXPANDED_LINE_LIMIT + 1;
    while (at < end && as->expanded_lines <= EXPANDED_LINE_LIMIT && text_allowance(as)) {
        const char *next = MIN((*at == ';' ? skip_comment : skip_token)(&as->language, at), end),
                   *after = NULL;
        if (is_word_character(*at) && !is_digit(*at)) {
            const Word *name = word_find(as->words, text_between(at, next));
            if (name && name->define && !name->define->is_being_replaced &&
                !is_in_number(&as->language, text.start, text_between(at, next)))
                after = replace_use(as, name->define, next, depth + 1, out);
            next = skip_protected(as, text_between(at, next), end);
        }
        if (!after)
            buffer_append(out, text_between(at, next));
        if (!depth && is_at_end(&as->language, at))
            PUSH(as->frame->seams,
                 (Seam){(uint32_t)(next - as->frame->unreplaced.data), (uint32_t)out->length});
        at = after ? after : next;
    }
}

bool replace_defines(Assembler *as, uint32_t column, Buffer *out) {
    Frame *frame = as->frame;
    Seam seam = {column, column};
    if (frame->unreplaced.length) {
        while (frame->seams.count && LAST(frame->seams).replaced > column)
            frame->seams.count--;
        if (!frame->seams.count || LAST(frame->seams).replaced != column)
            return false; // a define brought this separator
        seam = LAST(frame->seams);
    } else {
        frame->seams.count = 0;
        buffer_append(&frame->unreplaced, line_text(&frame->line));
        *buffer_extend(&frame->unreplaced, 0) = '\n';
    }
    buffer_append(out, (Text){frame->line.start, column});
    replace_in(as, text_from(buffer_text(&frame->unreplaced), seam.written), 0, out);
    return true;
}
