#include "listing/html_source.h"

#include "syntax/bounds.h"

void html_escape(Buffer *out, Text text) {
    while (text.length) {
        Text character = take_character(&text);
        uint32_t c = utf8_take(&character);
        if (c == '<' || c == '>' || c == '&' || c == '"')
            buffer_printf(out, "&#%u;", c);
        else
            utf8_encode(out, is_control(c) ? REPLACEMENT_CHARACTER : c);
    }
}

static const Name *find_symbol(const Listing *listing, Buffer *name) {
    const Names *names = listing->program->names;
    const Name *found = name_lookup(names, buffer_text(name));
    return found && is_listed(names, found) ? found : NULL;
}

// Tries the word within the scope, then within each module around that, then by itself.
static const Name *symbol_for(const Listing *listing, Text word, const Name *scope, Buffer *name) {
    for (Text prefix = scope ? name_text(scope) : text_of("");; prefix.length--) {
        if (prefix.length && prefix.start[prefix.length] != '.' &&
            !(prefix.length == scope->length && !is_letter(word.start[0])))
            continue;
        name->length = 0;
        buffer_append(name, prefix);
        buffer_string(name, prefix.length && word.start[0] != '.' ? "." : "");
        buffer_append(name, word);
        const Name *symbol = find_symbol(listing, name);
        if (symbol || !prefix.length)
            return symbol;
    }
}

static void write_styled(Buffer *out, const char *element, Text text) {
    buffer_printf(out, "<%s>", element);
    html_escape(out, text);
    buffer_printf(out, "</%s>", element);
}

void html_source(Buffer *out, Listing *listing, const Line *line, const Name *scope) {
    Buffer copy = {0}, name = {0};
    buffer_append(&copy, line_text(line));
    buffer_char(&copy, '\n');
    const Language language = {.dialect = listing->program->names->dialect};
    for (const char *at = copy.data, *end = at + copy.length - 1, *next; at < end; at = next) {
        next = *at == ';' ? end : skip_token(&language, at);
        Text token = text_between(at, next);
        const Name *symbol = is_name(token) && !register_named(token)
                                 ? symbol_for(listing, token, scope, &name)
                                 : NULL;
        if (symbol)
            buffer_printf(out, "<a href=\"#%s\">%.*s</a>", symbol->text, (int)token.length,
                          token.start);
        else if (*at == ';' || (is_quote(*at) && token.length > 1))
            write_styled(out, *at == ';' ? "i" : "samp", token);
        else
            html_escape(out, token);
    }
    buffer_free(&copy);
    buffer_free(&name);
}
