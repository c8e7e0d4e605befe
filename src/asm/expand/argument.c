#include "asm/expand/argument.h"

#include "asm/value/guess.h"
#include "syntax/bounds.h"

static void append_unescaped(const Assembler *as, Text text, Buffer *out) {
    for (const char *at = text.start, *end = text_end(text), *next; at < end; at = next) {
        next = skip_in_argument(&as->language, at, end);
        buffer_append(out, text_between(at + is_argument_escape(&as->language, at, end), next));
    }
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

Text as_argument(Assembler *as, Text text, Arena *arena) {
    if (!as->language.macros->arguments_are_values || !text.length)
        return text;
    if (text_is(text, "$"))
        return digits_of(as, text, arena);
    Text first = text_between(text.start, skip_token(&as->language, text.start));
    if (first.length >= text.length || register_named(first) ||
        skip_brackets(&as->language, text.start) == text_end(text))
        return text;
    as->scratch.length = 0;
    buffer_string(&as->scratch, "+(");
    for (const char *at = text.start, *next; at < text_end(text); at = next) {
        next = MIN(skip_token(&as->language, at), text_end(text));
        if (text_is(text_between(at, next), "$"))
            write_source_number(as, &as->scratch, as->counter.address);
        else
            buffer_append(&as->scratch, text_between(at, next));
    }
    buffer_char(&as->scratch, ')');
    return arena_text(arena, buffer_text(&as->scratch));
}

// Appends the next part of an argument of M80 or MAC, and returns where to go on.
static const char *append_part(Assembler *as, Text rest, Arena *arena, Buffer *out) {
    const char *at = rest.start, *end = text_end(rest),
               *closed = skip_angles(&as->language, at, end);
    if (closed) {
        append_unescaped(as, text_between(at + 1, closed - 1), out);
        return closed;
    }
    if (*at == '%' && (!out->length || as->language.macros->percent_within_argument)) {
        Text item = take_item(&as->language, &rest);
        buffer_append(out, digits_of(as, text_from(item, 1), arena));
        return text_end(item);
    }
    const char *next = skip_in_argument(&as->language, at, end);
    append_unescaped(as, text_between(at, next), out);
    return next;
}

static bool ends_argument(const Assembler *as, const char *at, const char *end) {
    const char *next = skip_blanks(at);
    return next >= end || *next == ',' || (next > at && as->language.macros->blank_ends_argument);
}

// In M80 and MAC, <...> may be any part of an argument, and other brackets do not hide a comma.
static Text take_in_parts(Assembler *as, Text *list, Arena *arena) {
    const char *at = list->start, *end = text_end(*list);
    Buffer parts = {0};
    while (!ends_argument(as, at, end))
        at = append_part(as, text_between(at, end), arena, &parts);
    skip_separator(list, at);
    Text argument = keep_argument(as, buffer_text(&parts), arena);
    buffer_free(&parts);
    return argument;
}

static void capitalise_outside_strings(const Language *language, char *at, const char *end) {
    while (at < end) {
        *at = to_upper(*at);
        at += is_quote(*at) ? skip_token(language, at) - at : 1;
    }
}

Text keep_argument(const Assembler *as, Text text, Arena *arena) {
    Text copy = arena_line(arena, text);
    if (as->language.macros->capitalises_arguments)
        capitalise_outside_strings(&as->language, (char *)copy.start, text_end(copy));
    return copy;
}

Text take_argument(Assembler *as, Text *list, Arena *arena) {
    const char *end = text_end(*list);
    *list = text_between(MIN(skip_blanks(list->start), end), end);
    if (as->language.macros->ampersand_pastes)
        return take_in_parts(as, list, arena);
    const char *closed = skip_angles(&as->language, list->start, end);
    if (!closed)
        return as_argument(as, take_item(&as->language, list), arena);
    as->scratch.length = 0;
    append_unescaped(as, text_between(list->start + 1, closed - 1), &as->scratch);
    skip_separator(list, closed);
    return keep_argument(as, buffer_text(&as->scratch), arena);
}
