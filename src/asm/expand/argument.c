#include "asm/expand/argument.h"

#include "asm/value/guess.h"
#include "asm/value/relative.h"
#include "syntax/bounds.h"

static void append_unescaped(const Pass *pass, Text text, Buffer *out) {
    for (const char *at = text.start, *end = text_end(text), *next; at < end; at = next) {
        bool is_plain_quote = is_quote(*at) && pass->language.macros->angles_are_plain;
        next = is_plain_quote ? at + 1 : skip_in_argument(&pass->language, at, end);
        buffer_append(out, text_between(at + is_argument_escape(&pass->language, at, end), next));
    }
}

static void skip_separator(Text *list, const char *at) {
    const char *end = text_end(*list);
    at = MIN(skip_blanks(at), end);
    *list = text_between(at + (at < end && *at == ','), end);
}

static Text digits_of(Expander *expander, Text expression, Arena *arena) {
    Pass *pass = expander->pass;
    int64_t value;
    layout_value_of_text(expander->guesses, expression, &value);
    pass->scratch.length = 0;
    write_source_number(pass, &pass->scratch, value);
    return arena_text(arena, buffer_text(&pass->scratch));
}

Text as_argument(Expander *expander, Text text, Arena *arena) {
    Pass *pass = expander->pass;
    if (!pass->language.macros->arguments_are_values || !text.length)
        return text;
    if (text_is(text, "$"))
        return digits_of(expander, text, arena);
    Text first = text_between(text.start, skip_token(&pass->language, text.start));
    if (first.length >= text.length || register_named(first) ||
        skip_brackets(&pass->language, text.start) == text_end(text))
        return text;
    pass->scratch.length = 0;
    buffer_string(&pass->scratch, "+(");
    for (const char *at = text.start, *next; at < text_end(text); at = next) {
        next = MIN(skip_token(&pass->language, at), text_end(text));
        if (text_is(text_between(at, next), "$") && require_fixed_here(expander->values))
            write_source_number(pass, &pass->scratch, expander->position->address);
        else
            buffer_append(&pass->scratch, text_between(at, next));
    }
    buffer_char(&pass->scratch, ')');
    return arena_text(arena, buffer_text(&pass->scratch));
}

// Appends the next part of an argument of M80 or MAC, and returns where to go on.
static const char *append_part(Expander *expander, Text rest, Arena *arena, Buffer *out) {
    Pass *pass = expander->pass;
    const char *at = rest.start, *end = text_end(rest),
               *closed = skip_angles(&pass->language, at, end);
    if (closed) {
        append_unescaped(pass, text_between(at + 1, closed - 1), out);
        return closed;
    }
    if (*at == '%' && (!out->length || pass->language.macros->percent_within_argument)) {
        Text item = take_item(&pass->language, &rest);
        buffer_append(out, digits_of(expander, text_from(item, 1), arena));
        return text_end(item);
    }
    const char *next = skip_in_argument(&pass->language, at, end);
    append_unescaped(pass, text_between(at, next), out);
    return next;
}

static bool ends_argument(const Pass *pass, const char *at, const char *end) {
    const char *next = skip_blanks(at);
    return next >= end || *next == ',' || (next > at && pass->language.macros->blank_ends_argument);
}

// In M80 and MAC, <...> may be any part of an argument, and other brackets do not hide a comma.
static Text take_in_parts(Expander *expander, Text *list, Arena *arena) {
    const char *at = list->start, *end = text_end(*list);
    Buffer parts = {0};
    while (!ends_argument(expander->pass, at, end))
        at = append_part(expander, text_between(at, end), arena, &parts);
    skip_separator(list, at);
    Text argument = keep_argument(expander->pass, buffer_text(&parts), arena);
    buffer_free(&parts);
    return argument;
}

static void capitalise_outside_strings(const Language *language, char *at, const char *end) {
    while (at < end) {
        *at = to_upper(*at);
        at += is_quote(*at) ? skip_token(language, at) - at : 1;
    }
}

Text keep_argument(const Pass *pass, Text text, Arena *arena) {
    Text copy = arena_line(arena, text);
    if (pass->language.macros->capitalises_arguments)
        capitalise_outside_strings(&pass->language, (char *)copy.start, text_end(copy));
    return copy;
}

bool take_brackets(const Pass *pass, Text *list) {
    if (!pass->language.macros->brackets_are_optional || !list->length || list->start[0] != '(' ||
        skip_brackets(&pass->language, list->start) != text_end(*list))
        return false;
    *list = trim_blanks((Text){list->start + 1, list->length - 2});
    return true;
}

// Past the first '>' that is not escaped, if the argument ends there. Otherwise NULL.
static const char *skip_flat_angles(const Pass *pass, const char *at, const char *end) {
    if (!pass->language.macros->angles_are_plain || at == end || *at != '<')
        return NULL;
    while (at < end && *at != '>')
        at = skip_in_argument(&pass->language, at, end);
    return at < end && ends_argument(pass, at + 1, end) ? at + 1 : NULL;
}

Text take_argument(Expander *expander, Text *list, Arena *arena) {
    Pass *pass = expander->pass;
    const char *end = text_end(*list);
    *list = text_between(MIN(skip_blanks(list->start), end), end);
    if (pass->language.macros->ampersand_pastes)
        return take_in_parts(expander, list, arena);
    const char *closed = skip_angles(&pass->language, list->start, end);
    if (!closed && !(closed = skip_flat_angles(pass, list->start, end)))
        return as_argument(expander, take_item(&pass->language, list), arena);
    pass->scratch.length = 0;
    append_unescaped(pass, text_between(list->start + 1, closed - 1), &pass->scratch);
    skip_separator(list, closed);
    return keep_argument(pass, buffer_text(&pass->scratch), arena);
}
