#include "asm/sjasmplus/replace.h"

#include "asm/read/part.h"
#include "asm/sjasmplus/computed.h"
#include "syntax/bounds.h"

static void replace_in(Room *room, Text text, size_t depth, Buffer *out);

static Define *define_of(const Room *room, Text name) {
    const Word *word = word_find(room->pass->words, name);
    return word && word->define && !word->define->is_being_replaced ? word->define : NULL;
}

// Reads new text again. It is released.
static void replace_in_buffer(Room *room, Buffer *text, size_t depth, Buffer *out) {
    count_replacement(room->reader, buffer_text(text));
    buffer_char(text, '\n');
    replace_in(room, (Text){text->data, text->length - 1}, depth + 1, out);
    buffer_free(text);
}

// False if no part is a define, but perhaps the whole.
static bool replace_parts(Room *room, Text word, size_t depth, Buffer *out) {
    Buffer made = {0};
    const char *copied = word.start;
    for (Text part = first_part(word, word.start);
         part.length && part.length < word.length && made.length < text_allowance(room->reader);) {
        const Define *define = define_of(room, part);
        Text value = define && !define->is_flag ? define->body : text_of("");
        if (define && !define->kind && !define->parameter_count && !text_equal(value, part) &&
            fits_part(word, part, value)) {
            buffer_append(&made, text_between(copied, part.start));
            append_part(word, part, value, &made);
            part = first_part(word, copied = text_end(part));
        } else if ((part = next_part(word, part)).length == word.length && !define_of(room, word)) {
            part = next_part(word, part);
        }
    }
    if (copied == word.start)
        return false;
    buffer_append(&made, text_between(copied, text_end(word)));
    replace_in_buffer(room, &made, depth, out);
    return true;
}

// `use` is the name and all that follows it. Returns where to go on.
static const char *replace_use(Room *room, Define *define, Text use, size_t depth, Buffer *out) {
    const char *after = skip_word(use.start), *open = skip_blanks(after);
    const char *closed = *open == (define->parameter_count ? '(' : '[')
                             ? skip_brackets(&room->pass->language, open)
                             : NULL;
    closed = closed && closed <= text_end(use) ? closed : NULL;
    if (define->parameter_count) {
        append_replaced(room->reader, text_between(use.start, closed ? closed : after), out);
        return closed ? closed : after;
    }
    Buffer body = {0};
    if (define->kind == DEFINE_ARRAY) {
        Buffer index = {0};
        if (closed)
            replace_in(room, text_between(open + 1, closed - 1), depth + 1, &index);
        append_element(room, define, word_at(use.start), buffer_text(&index), &body);
        buffer_free(&index);
        after = closed ? closed : after;
    } else {
        append_computed(room, define, &body);
    }
    define->is_being_replaced = define->kind != DEFINE_ARRAY;
    replace_in_buffer(room, &body, depth, out);
    define->is_being_replaced = false;
    return after;
}

// After these words, names are meant as themselves.
static const char *skip_protected(const Room *room, Text word, const char *end) {
    Text name = text_from(word, word.start[0] == '.');
    if (name.length < strlen("macro") || !is_one_of(to_lower(name.start[0]), "dilmu"))
        return text_end(word);
    if (text_is(name, "defined"))
        return MIN(skip_word(skip_blanks(skip_blanks(text_end(word)) + 1)), end);
    bool is_operation =
        word.start != room->pass->line->start || room->options.allows_directives_in_column_0;
    return is_operation &&
                   text_is_among(name, "define defarray undefine undef ifdef ifndef macro local")
               ? MIN(find_text_end(&room->pass->language, text_end(word), TO_SEPARATOR), end)
               : text_end(word);
}

// The name after "macro" is replaced, as it is in the calls. Its parameters are not.
static void append_protected(Room *room, Text word, const char *end, size_t depth, Buffer *out) {
    const char *copied = word.start;
    if (end > text_end(word) && word.start == skip_blanks(room->pass->line->start) &&
        text_is_among(word, "macro .macro")) {
        const char *start = MIN(skip_blanks(text_end(word)), end);
        Text name = text_between(start, MIN(skip_word(start), end));
        buffer_append(out, text_between(copied, name.start));
        replace_in(room, name, depth, out);
        copied = text_end(name);
    }
    buffer_append(out, text_between(copied, end));
}

static void replace_in(Room *room, Text text, size_t depth, Buffer *out) {
    const Language *language = &room->pass->language;
    const char *at = text.start, *end = text_end(text);
    while (may_replace(room->reader, depth) && at < end) {
        Text token = text_between(at, MIN(skip_token(language, at), end));
        bool is_word =
            is_word_character(*at) && !is_digit(*at) && !is_in_number(language, text.start, token);
        Define *define = is_word ? define_of(room, token) : NULL;
        if (is_word && language->replaces_parts && replace_parts(room, token, depth, out)) {
            at = text_end(token);
        } else if (define) {
            at = replace_use(room, define, text_between(at, end), depth, out);
        } else {
            at = skip_protected(room, token, end); // "#ifdef" looks like a number too
            append_protected(room, token, at, depth, out);
        }
    }
}

// Appends the text without each " _ " that has something on either side. False if there is none.
static bool glue(const Room *room, Text text, Buffer *out) {
    const char *copied = text.start, *end = text_end(text);
    for (const char *at = skip_blanks(text.start); at < end;) {
        const char *after = skip_token(&room->pass->language, at), *next = skip_blanks(after);
        if (next > after && next < end && *next == '_' && is_blank(next[1]) &&
            skip_blanks(next + 1) < end) {
            buffer_append(out, text_between(copied, after));
            copied = next = skip_blanks(next + 1);
        }
        at = next;
    }
    if (copied > text.start)
        buffer_append(out, text_between(copied, end));
    return copied > text.start;
}

// Appends the text, which a line end must follow somewhere, with its defines replaced.
static void replace_text(Room *room, Text text, Buffer *out) {
    const Word *underscore = word_find(room->pass->words, text_of("_"));
    size_t start = out->length;
    replace_in(room, text, 0, out);
    *buffer_extend(out, 0) = '\n';
    Text made = text_from(buffer_text(out), start);
    bool is_symbol = underscore && underscore->name && underscore->name->symbol.kind != SYMBOL_NONE;
    bool has_replaced = room->reader->expansion_depth || !text_equal(made, text);
    Buffer glued = {0};
    if (has_replaced && !is_symbol && glue(room, made, &glued)) {
        out->length = start;
        replace_in_buffer(room, &glued, 0, out);
    }
}

// The colon after a label ends no statement, and neither does that of a choice.
static const char *find_statement_end(Room *room, const char *start) {
    Pass *pass = room->pass;
    const char *end = find_text_end(&pass->language, start, WHOLE_STATEMENT);
    Text head = trim_blanks(text_between(start, end));
    bool is_label = start == pass->line->start && head.length &&
                    strcspn(head.start, " \t=:\n") >= head.length && head.start == start;
    if (*end == ':' &&
        (is_label || (is_name(head) && !is_keyword(pass->words, word_of(pass->words, head)))))
        end = find_text_end(&pass->language, end + 1 + (end[1] == ':'), TO_SEPARATOR);
    while (*end == ':' && end[1] == '=')
        end = find_text_end(&pass->language, end + 1, TO_SEPARATOR);
    for (const char *at = start; *end == ':' && at < end; at = skip_token(&pass->language, at))
        if (*at == '?')
            end = find_text_end(&pass->language, end + 1, TO_SEPARATOR);
    return end;
}

static const char *rewrite(void *owner, uint32_t column, Buffer *out) {
    Room *room = owner;
    const Line *line = room->pass->line;
    const char *start = line->start + column;
    if (room->reader->define_age == room->builtin_age &&
        !text_contains(text_from(line_text(line), column), '_'))
        return NULL;
    // A carriage return lies between the line and its end mark.
    Text statement =
        text_between(start, MIN(find_statement_end(room, start), text_end(line_text(line))));
    buffer_append(out, (Text){line->start, column});
    replace_text(room, statement, out);
    if (!text_equal(text_from(buffer_text(out), column), statement) ||
        room->reader->expanded_lines > EXPANDED_LINE_LIMIT)
        return text_end(statement);
    out->length = 0;
    return NULL;
}

void start_replacing(Room *room) {
    Reader *reader = room->reader;
    room->pass->language.replaces_parts = room->options.replaces_parts = true;
    reader->rewriter = (Rewriter){room, rewrite};
    add_builtin_defines(room);
    room->builtin_age = reader->define_age;
}
