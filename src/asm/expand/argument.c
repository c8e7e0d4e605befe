#include "asm/expand/argument.h"

#include "asm/parse/lexical.h"
#include "asm/value/guess.h"

static bool is_escape(const Assembler *as, const char *at, const char *end) {
    return *at == '!' && at + 1 < end && (as->dialect->ampersand_pastes || is_one_of(at[1], "<>!"));
}

// The '>' that closes the '<' at the start of `list`, or NULL.
static const char *find_closing_angle(const Assembler *as, Text list) {
    const char *end = text_end(list);
    size_t depth = 0;
    for (const char *at = list.start; at < end;
         at = is_escape(as, at, end) ? at + 2 : skip_token(&as->language, at)) {
        depth += (size_t)(*at == '<') - (*at == '>');
        if (!depth)
            return at;
    }
    return NULL;
}

static Text without_escapes(const Assembler *as, Text text, Arena *arena) {
    if (!text_contains(text, '!'))
        return text;
    char *copy = NEW_ARRAY(arena, char, text.length + 1), *out = copy;
    for (const char *at = text.start, *end = text_end(text); at < end;) {
        bool is_escaped = is_escape(as, at, end);
        at += is_escaped;
        for (const char *next = is_escaped ? at + 1 : MIN(skip_token(&as->language, at), end);
             at < next;)
            *out++ = *at++;
    }
    *out = '\n';
    return text_between(copy, out);
}

static void skip_separator(Text *list, const char *at) {
    const char *end = text_end(*list);
    at = MIN(skip_blanks(at), end);
    *list = text_between(at + (at < end && *at == ','), end);
}

static Text digits_of(Assembler *as, Text expression, Arena *arena) {
    int64_t value;
    layout_value_of_text(as, expression, &value);
    as->scratch.length = 0;
    write_source_number(as, &as->scratch, value);
    return arena_text(arena, buffer_text(&as->scratch));
}

static bool is_enclosed(const Assembler *as, Text text) {
    const char *at = text.start;
    for (size_t depth = 0; at < text_end(text); at = skip_token(&as->language, at)) {
        depth += (size_t)is_one_of(*at, "([") - is_one_of(*at, ")]");
        if (!depth)
            break;
    }
    return at == text_end(text) - 1;
}

Text as_argument(Assembler *as, Text text, Arena *arena) {
    if (!as->dialect->arguments_are_values || !text.length)
        return text;
    if (text_is(text, "$"))
        return digits_of(as, text, arena);
    Text first = text_between(text.start, skip_token(&as->language, text.start));
    if (first.length >= text.length || register_named(first) || is_enclosed(as, text))
        return text;
    as->scratch.length = 0;
    buffer_printf(&as->scratch, "+(%.*s)", (int)text.length, text.start);
    return arena_text(arena, buffer_text(&as->scratch));
}

static Text up_to_blank(const Assembler *as, Text item, Text *list, const char *list_end) {
    const char *at = item.start;
    while (at < text_end(item) && !is_blank(*at))
        at = skip_token(&as->language, at);
    if (at >= text_end(item))
        return item;
    *list = text_between(at, list_end);
    return text_between(item.start, at);
}

static Text take_as_written(Assembler *as, Text *list, Arena *arena) {
    const char *end = text_end(*list);
    *list = text_between(MIN(skip_blanks(list->start), end), end);
    const char *close =
        list->length && list->start[0] == '<' ? find_closing_angle(as, *list) : NULL;
    if (close) {
        Text inner = text_between(list->start + 1, close);
        skip_separator(list, close + 1);
        return without_escapes(as, inner, arena);
    }
    Text item = take_item(&as->language, list);
    if (!item.length)
        return item;
    if (as->dialect->ampersand_pastes && item.start[0] == '%')
        return digits_of(as, text_from(item, 1), arena);
    return as->dialect->blank_ends_argument ? up_to_blank(as, item, list, end)
                                            : as_argument(as, item, arena);
}

Text in_argument_case(const Assembler *as, Text text, Arena *arena) {
    if (!as->dialect->capitalises_arguments || !text.length)
        return text;
    Text copy = arena_text(arena, text);
    char *at = (char *)copy.start, *end = at + copy.length;
    for (*end = '\n'; at < end; at += is_quote(*at) ? skip_token(&as->language, at) - at : 1)
        *at = to_upper(*at);
    return copy;
}

Text take_argument(Assembler *as, Text *list, Arena *arena) {
    return in_argument_case(as, take_as_written(as, list, arena), arena);
}
