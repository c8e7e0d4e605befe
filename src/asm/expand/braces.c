#include "asm/expand/braces.h"

#include "syntax/bounds.h"

static int64_t count_open(const Language *language, Text text) {
    int64_t count = 0;
    for (const char *at = text.start; at < text_end(text); at = skip_token(language, at))
        count += (*at == '{') - (*at == '}');
    return count;
}

bool gather_braces(Reader *reader) {
    Pass *pass = reader->pass;
    Text *list = &pass->scanner.statement.text, piece;
    int64_t open = count_open(&pass->language, *list);
    if (open <= 0)
        return true;
    Place opened = kept_place(pass, place_of(pass, list->start));
    Buffer line = {0};
    buffer_append(&line, text_between(pass->line->start, text_end(*list)));
    for (; open > 0 && take_next_text(reader, &piece); open += count_open(&pass->language, piece)) {
        // The end of a line is as good as a comma.
        if (piece.length && piece.start[0] != '}' && !is_one_of(line.data[line.length - 1], ",{"))
            buffer_char(&line, ',');
        buffer_append(&line, piece);
    }
    replace_line(reader, buffer_text(&line));
    *list = (Text){pass->line->start + opened.column, line.length - opened.column};
    buffer_free(&line);
    return open <= 0 || error_at(pass, opened, "this has no '}'");
}

Text take_value(const Language *language, Text *list) {
    const char *at = list->start, *end = text_end(*list);
    char last = '+'; // after an operator a brace reads memory
    for (int64_t depth = 0; at < end;) {
        if (depth <= 0 && (*at == ',' || (*at == '{' && !is_one_of(last, "+-*/%&|^~<>=")) ||
                           (last == '}' && list->start[0] == '{')))
            break;
        depth += is_one_of(*at, "([{") - is_one_of(*at, ")]}");
        last = *at;
        at = MIN(skip_blanks(skip_token(language, at)), end);
    }
    Text value = trim_blanks(text_between(list->start, at));
    *list = trim_blanks(text_between(at + (at < end && *at == ','), end));
    return value;
}

Text without_braces(Text text) {
    bool is_braced = text.length >= 2 && text.start[0] == '{' && text_end(text)[-1] == '}';
    return is_braced ? trim_blanks((Text){text.start + 1, text.length - 2}) : text;
}
