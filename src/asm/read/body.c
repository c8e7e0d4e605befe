#include "asm/read/body.h"

#include "asm/read/reader.h"
#include "asm/read/skip.h"
#include "syntax/bounds.h"

// Looks through the line's statements from `at`. Returns the column of the end of the body, or -1.
static int64_t find_end(Reader *reader, const char *at, size_t *depth, bool *is_in_script) {
    Pass *pass = reader->pass;
    Scanner *scanner = &pass->inner_scanner;
    const char *line = pass->line->start;
    *is_in_script = *is_in_script && !ends_script(pass->line);
    for (at = at && at == line ? skip_pasted_label(line) : at; at && !*is_in_script;
         at = scanner->next) {
        parse_head(scanner, line, (uint32_t)(at - line));
        Directive directive = scanner->statement.directive;
        *is_in_script = opens_script(&scanner->statement);
        *depth += (directives[directive].traits & OPENS_BODY) != 0;
        if (directive == DIRECTIVE_END_BODY && !--*depth) {
            report_remarks(pass, &scanner->statement);
            reader->frame->resume = scanner->next;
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

bool collect_body(Reader *reader, bool keeps_opener, Buffer *store, Body *body) {
    Pass *pass = reader->pass;
    Place opener = kept_place(pass, operation_place(pass));
    const Word *operation = pass->scanner.statement.operation;
    const char *at = reader->frame->resume;
    const char *from = keeps_opener ? pass->line->start + opener.column : at;
    *body = (Body){.file = pass->line->file, .first_line = pass->line->number + !from};
    bool is_in_script = false;
    for (size_t depth = 1;; at = from = pass->line->start) {
        const char *line = pass->line->start;
        pass->language.is_in_body = true;
        int64_t end = find_end(reader, at, &depth, &is_in_script);
        pass->language.is_in_body = false;
        if (from && (end < 0 || skip_blanks(from) < line + end))
            add_line(store, line, (size_t)(from - line),
                     end < 0 ? pass->line->length : (size_t)end);
        body->text = buffer_text(store);
        if (end >= 0)
            return true;
        if (!next_raw_line(reader))
            break;
        if (current_record(reader->program))
            current_record(reader->program)->is_passed_over = true;
    }
    reader->frame->resume = NULL;
    return !pass->is_aborted && error_at(pass, opener, "this '%s' has no 'endm'", operation->text);
}
