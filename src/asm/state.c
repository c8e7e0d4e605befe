#include "asm/state.h"

bool error_at(Assembler *as, Place place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report_error_list(&as->diagnostics, place, format, arguments);
    va_end(arguments);
    return false;
}

void unsettle(Assembler *as, Place place, const Name *name) {
    if (as->is_unsettled)
        return;
    as->is_unsettled = true;
    as->unsettled.place = kept_place(as, place);
    as->unsettled.name = name;
}

void write_source_number(const Assembler *as, Buffer *out, int64_t number) {
    buffer_decimal(out, number);
    if (as->language.radix != 10 && (number < 0 || number >= MIN(as->language.radix, 10)))
        buffer_char(out, 'd');
}

void warn_of_half_character(Assembler *as, const char *at) {
    if (!as->settings->input_charset)
        report_warning(
            &as->diagnostics, WARNING_AMBIGUOUS, place_of(as, at),
            "this byte is read as %s; if the file is Shift-JIS, give --input-charset shift_jis",
            *at == '\\' ? "a backslash" : "a brace");
}

bool refuse_binary(Assembler *as, Place place, const File *file) {
    diagnostics_forget(&as->diagnostics);
    as->is_aborted = true;
    return error_at(as, place, "'%s' is a binary file, not source text; %s", file->path,
                    as->include_depth > 1 ? "'incbin' includes its bytes"
                                          : "--disassemble turns one into source");
}

// Strings and comments may hold any bytes, so a file is binary only if one is met outside them.
static bool is_binary_at(const Assembler *as, uint32_t column) {
    char c = as->line->start[column];
    return as->line->file && as->line->file->looks_binary && c != '\n' &&
           ((uint8_t)c < ' ' || (uint8_t)c > '~');
}

bool report_remarks(Assembler *as, const Statement *statement) {
    const Remark *error = &statement->error, *warning = &statement->warning;
    if (error->text && is_binary_at(as, error->column))
        return refuse_binary(as, place_at(as, error->column), as->line->file);
    if (error->text && error->length) {
        Text quoted = {as->line->start + error->column, error->length};
        return error_at(as, place_at(as, error->column), "%s '%.*s'", error->text, SHOWN(quoted));
    }
    if (error->text)
        return error_at(as, place_at(as, error->column), "%s", error->text);
    if (warning->text)
        report_warning(&as->diagnostics, statement->warning_kind, place_at(as, warning->column),
                       "%s", warning->text);
    return true;
}

// The part is parsed in a copy that ends where it does, at its own column, so that the terms'
// columns are right for the current line.
Statement *parse_part(Assembler *as, Text part, bool is_quiet) {
    uint32_t column = place_of(as, part.start).column;
    Buffer copy = {0};
    buffer_extend(&copy, column);
    buffer_append(&copy, part);
    buffer_char(&copy, '\n');
    Statement *statement = &as->inner_scanner.statement;
    parse_operands(&as->inner_scanner, copy.data, column);
    buffer_free(&copy);
    if (!statement->operands.count || as->inner_scanner.next)
        statement_fail(statement, "expected a value", column, 0);
    FOR_EACH (const Operand, operand, statement->operands)
        if (!operand->count || operand->wrap > WRAP_BRACKETS)
            statement_fail(statement, "expected a value", operand->start, 0);
    if (is_quiet && statement->error.text)
        return NULL;
    return report_remarks(as, statement) ? statement : NULL;
}
