// Source text for the HTML listing: escaped, with each symbol linked to its definition.
#include "listing/html_parts.h"

void html_escape(Buffer *out, Text text) {
    while (text.length) {
        Text character = take_character(&text);
        uint32_t c = utf8_take(&character);
        if (c == '<' || c == '>' || c == '&' || c == '"')
            buffer_printf(out, "&#%u;", c);
        else
            utf8_append(out, is_control(c) ? REPLACEMENT_CHARACTER : c);
    }
}

void html_address(Buffer *out, const Listing *listing, const LineRecord *record) {
    write_bank(out, record_bank(listing, record));
    buffer_hex(out, record->location.address, listing->addresses.digits);
}

static void write_highlight(Buffer *out, const Highlight *highlight) {
    static const char *const elements[] = {
        [HIGHLIGHT_SYMBOL] = "a", [HIGHLIGHT_STRING] = "samp", [HIGHLIGHT_COMMENT] = "i"};
    if (highlight->symbol)
        buffer_printf(out, "<a href=\"#%s\">", highlight->symbol->text);
    else
        buffer_printf(out, "<%s>", elements[highlight->kind]);
    html_escape(out, highlight->text);
    buffer_printf(out, "</%s>", elements[highlight->kind]);
}

void html_source(Buffer *out, const Program *program, const LineRecord *record, size_t *next) {
    Line line = record_line(record);
    const char *at = line.start;
    for (;
         *next < program->highlights.count && program->highlights.items[*next].order == line.order;
         ++*next) {
        const Highlight *highlight = &program->highlights.items[*next];
        html_escape(out, text_between(at, highlight->text.start));
        write_highlight(out, highlight);
        at = text_end(highlight->text);
    }
    html_escape(out, text_between(at, text_end(line_text(&line))));
}
