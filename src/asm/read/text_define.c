#include "asm/read/text_define.h"

#include "asm/read/frame.h"
#include "asm/read/substitute.h"
#include "syntax/bounds.h"

Define *new_define(Pass *pass, Text body) {
    Define *define = NEW(&pass->arena, Define);
    define->body = arena_line(&pass->arena, body);
    return define;
}

void set_define(Reader *reader, Word *name, Define *define) {
    if (define && !name->define)
        PUSH(reader->defined_words, name);
    reader->define_count += (size_t)(define != NULL) - (name->define != NULL);
    name->define = define;
    reader->define_age++;
}

static Word *take_name(Pass *pass, Text *text) {
    Text spelling = text->length ? word_at(text->start) : *text;
    Word *name = expect_name(pass, spelling);
    *text = text_from(*text, name ? spelling.length : 0);
    return name;
}

// What lies between the bracket at `open` and its partner. `start` is NULL if it has none.
static Text bracketed(const Language *language, const char *open) {
    const char *closed = *open == '(' ? skip_brackets(language, open) : NULL;
    return closed ? text_between(open + 1, closed - 1) : (Text){NULL, 0};
}

Word *add_define(Reader *reader) {
    Pass *pass = reader->pass;
    Text text = pass->scanner.statement.text;
    if (pass->line->start[pass->scanner.statement.end] == '+') // sjasmplus's leave to redefine
        text = trim_blanks(text_from(text, 1));
    Word *name = take_name(pass, &text);
    if (!name)
        return NULL;
    Text list = bracketed(&pass->language, text.start);
    if (list.start)
        text = text_from(text, MIN(list.length + 2, text.length));
    Define *define = new_define(pass, trim_blanks(text));
    VECTOR(Text) parameters = {0};
    while (list.length)
        PUSH(parameters, arena_text(&pass->arena, take_item(&pass->language, &list)));
    define->parameters =
        arena_copy(&pass->arena, parameters.items, parameters.count * sizeof(Text));
    define->parameter_count = parameters.count;
    free(parameters.items);
    set_define(reader, name, define);
    reader->last_define = define;
    return name;
}

void continue_define(Reader *reader) {
    Pass *pass = reader->pass;
    Define *define = reader->last_define;
    if (!define) {
        refuse(pass, "'defcont' without 'define'");
        return;
    }
    pass->scratch.length = 0;
    buffer_append(&pass->scratch, define->body);
    buffer_char(&pass->scratch, ' ');
    buffer_append(&pass->scratch, pass->scanner.statement.text);
    reader->expanded_bytes += pass->scratch.length;
    if (text_allowance(reader)) // or else the next line reports the limit
        define->body = arena_line(&pass->arena, buffer_text(&pass->scratch));
}

void remove_define(Reader *reader) {
    Pass *pass = reader->pass;
    Text text = pass->scanner.statement.text;
    Word *name = take_name(pass, &text);
    if (name && !name->define && as_operation(pass->words, name)->mnemonic &&
        !pass->scanner.statement.column)
        report_warning(&pass->diagnostics, WARNING_AMBIGUOUS, operation_place(pass),
                       "this is read as a directive; add a colon if it is a label");
    if (name)
        set_define(reader, name, NULL);
    if (name && text.length)
        report_warning(&pass->diagnostics, WARNING_IGNORED, place_of(pass, skip_blanks(text.start)),
                       "this is ignored: only one name is undefined");
}

bool may_replace(Reader *reader, size_t depth) {
    if (depth > NESTING_LIMIT)
        reader->expanded_lines = EXPANDED_LINE_LIMIT + 1;
    return reader->expanded_lines <= EXPANDED_LINE_LIMIT && text_allowance(reader);
}

void count_replacement(Reader *reader, Text text) {
    reader->expanded_lines++;
    reader->expanded_bytes += 2 * text.length;
}

static void replace_in(Reader *reader, Text text, size_t depth, Buffer *out);

// Leaves the body, with the arguments in `list` put in, in `filled`. False if their number is
// wrong.
static bool fill_body(Reader *reader, const Define *define, Text list, size_t depth,
                      Buffer *filled) {
    Buffer replaced = {0};
    replace_in(reader, list, depth, &replaced);
    buffer_char(&replaced, '\n');
    list = (Text){replaced.data, replaced.length - 1};
    Binding *bindings = allocate(define->parameter_count, sizeof *bindings);
    size_t count = 0;
    for (; list.length && count < define->parameter_count; count++)
        bindings[count] =
            (Binding){define->parameters[count], take_item(&reader->pass->language, &list)};
    substitute(&reader->pass->language, bindings, count, define->body, text_allowance(reader),
               filled);
    buffer_char(filled, '\n');
    free(bindings);
    buffer_free(&replaced);
    return count == define->parameter_count && !list.length;
}

// Returns where to go on, or NULL if the word is no use of the define after all.
static const char *replace_use(Reader *reader, Define *define, const char *after, size_t depth,
                               Buffer *out) {
    Buffer filled = {0};
    Text body = define->body;
    if (define->parameter_count) {
        const Language *language = &reader->pass->language;
        Text list = bracketed(language, skip_blanks(after));
        bool is_bare = !list.start && language->macros->brackets_are_optional;
        if (is_bare)
            list = text_between(after, find_text_end(language, after, TO_SEPARATOR));
        after = list.start && fill_body(reader, define, list, depth, &filled)
                    ? text_end(list) + !is_bare
                    : NULL;
        body = (Text){filled.data, filled.length - 1};
    }
    if (after) {
        count_replacement(reader, body);
        define->is_being_replaced = true;
        replace_in(reader, body, depth, out);
        define->is_being_replaced = false;
    }
    buffer_free(&filled);
    return after;
}

static Directive directive_of(Pass *pass, Text word) {
    return as_operation(pass->words, word_of(pass->words, word))->directive;
}

// z88dk's "elifdef x" and "defl x = 1"
static bool takes_own_name(Pass *pass, Text word) {
    Directive directive = directive_of(pass, word);
    return directive == DIRECTIVE_ELSE_IF_DEFINED || directive == DIRECTIVE_ELSE_IF_UNDEFINED ||
           directive == DIRECTIVE_TEXT_VARIABLE;
}

// And its "x defl 1", given what follows the name.
static bool is_being_assigned(Pass *pass, const char *after) {
    after = skip_blanks(after);
    return pass->words->rules->aliases &&
           directive_of(pass, word_at(skip_blanks(after + (*after == ':')))) ==
               DIRECTIVE_TEXT_VARIABLE;
}

// After these words a name is meant as itself.
static const char *skip_protected(Pass *pass, Text word, const char *end) {
    word = text_from(word, word.start[0] == '.');
    if (text_is(word, "define") ||
        (text_is(word, "defcont") &&
         as_operation(pass->words, word_of(pass->words, word))->directive) ||
        text_is(word, "local")) {
        bool is_divided = pass->language.lines->colon_always_separates || text_is(word, "local");
        return is_divided ? MIN(find_text_end(&pass->language, text_end(word), TO_SEPARATOR), end)
                          : end;
    }
    if (word.length < strlen("defl") ||
        !(text_is_among(word, "ifdef ifndef undef undefine defined") ||
          (pass->words->rules->aliases && takes_own_name(pass, word))))
        return text_end(word);
    const char *next = skip_blanks(text_end(word));
    return MIN(skip_word(skip_blanks(next + (*next == '('))), end);
}

static void replace_in(Reader *reader, Text text, size_t depth, Buffer *out) {
    Pass *pass = reader->pass;
    const char *at = text.start, *end = text_end(text);
    while (may_replace(reader, depth) && at < end) {
        const char *next = MIN((*at == ';' ? skip_comment : skip_token)(&pass->language, at), end),
                   *after = NULL;
        if (is_word_character(*at) && !is_digit(*at)) {
            const Word *name = word_find(pass->words, text_between(at, next));
            if (name && name->define && !name->define->is_being_replaced &&
                !is_in_number(&pass->language, text.start, text_between(at, next)) &&
                !is_being_assigned(pass, next))
                after = replace_use(reader, name->define, next, depth + 1, out);
            next = skip_protected(pass, text_between(at, next), end);
        }
        if (!after)
            buffer_append(out, text_between(at, next));
        if (!depth && is_at_end(&pass->language, at))
            PUSH(reader->frame->seams,
                 (Seam){(uint32_t)(next - reader->frame->unreplaced.data), (uint32_t)out->length});
        at = after ? after : next;
    }
}

void append_replaced(Reader *reader, Text text, Buffer *out) {
    replace_in(reader, text, 1, out);
}

bool replace_defines(Reader *reader, uint32_t column, Buffer *out) {
    Frame *frame = reader->frame;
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
    replace_in(reader, text_from(buffer_text(&frame->unreplaced), seam.written), 0, out);
    return true;
}
