#include "asm/expand/body.h"

#include "asm/read/reader.h"
#include "syntax/bounds.h"

// Looks through the line's statements from `at`. Returns the column of the end of the body, or -1.
static int64_t find_end(Assembler *as, const char *at, size_t *depth) {
    Scanner *scanner = &as->inner_scanner;
    const char *line = as->line->start;
    for (at = at && at == line ? skip_pasted_label(line) : at; at; at = scanner->next) {
        parse_head(scanner, line, (uint32_t)(at - line));
        Directive directive = scanner->statement.directive;
        *depth += (directives[directive].traits & OPENS_BODY) != 0;
        if (directive == DIRECTIVE_END_BODY && !--*depth) {
            report_remarks(as, &scanner->statement);
            as->frame->resume = scanner->next;
            return scanner->statement.column;
        }
    }
    return -1;
}

// Blanks stand for what is left out, so that every statement keeps its column.
static void add_line(Buffer *store, const char *line, size_t from, size_t to) {
    buffer_repeat(store, ' ', from);
    buffer_append(store, (Text){line + from, to - from});
    buffer_char(store, '\n');
}

bool collect_body(Assembler *as, bool keeps_opener, Buffer *store, Body *body) {
    Place opener = kept_place(as, operation_place(as));
    const Word *operation = as->scanner.statement.operation;
    const char *at = as->frame->resume;
    const char *from = keeps_opener ? as->line->start + opener.column : at;
    *body = (Body){.file = as->line->file, .first_line = as->line->number + !from};
    for (size_t depth = 1;; at = from = as->line->start) {
        const char *line = as->line->start;
        int64_t end = find_end(as, at, &depth);
        if (from && (end < 0 || skip_blanks(from) < line + end))
            add_line(store, line, (size_t)(from - line), end < 0 ? as->line->length : (size_t)end);
        body->text = buffer_text(store);
        if (end >= 0)
            return true;
        if (!next_raw_line(as))
            break;
    }
    as->frame->resume = NULL;
    return !as->is_aborted && error_at(as, opener, "this '%s' has no 'endm'", operation->text);
}
