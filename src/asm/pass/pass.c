#include "asm/pass/pass.h"

#include "isa/code.h"
#include "syntax/bounds.h"

void pass_start(Pass *pass, Language language, WarningPolicy warnings) {
    *pass = (Pass){.words = language.words, .language = language, .diagnostics.policy = warnings};
    pass->scanner.language = pass->inner_scanner.language = &pass->language;
}

void pass_free(Pass *pass) {
    scanner_free(&pass->scanner);
    scanner_free(&pass->inner_scanner);
    diagnostics_clear(&pass->diagnostics);
    buffer_free(&pass->scratch);
    arena_free(&pass->arena);
}

bool refuse(Pass *pass, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report_error_list(&pass->diagnostics, operation_place(pass), format, arguments);
    va_end(arguments);
    return false;
}

bool error_at(Pass *pass, Place place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report_error_list(&pass->diagnostics, place, format, arguments);
    va_end(arguments);
    return false;
}

void unsettle(Pass *pass, Place place, const char *name) {
    if (pass->is_unsettled)
        return;
    pass->is_unsettled = true;
    pass->unsettled.place = kept_place(pass, place);
    pass->unsettled.name = name;
}

void write_source_number(const Pass *pass, Buffer *out, int64_t number) {
    buffer_decimal(out, number);
    if (pass->language.radix != 10 && (number < 0 || number >= MIN(pass->language.radix, 10)))
        buffer_char(out, 'd');
}

void warn_of_half_character(Pass *pass, const char *at) {
    if (!pass->is_charset_named)
        report_warning(
            &pass->diagnostics, WARNING_AMBIGUOUS, place_of(pass, at),
            "this byte is read as %s; if the file is Shift-JIS, give --input-charset shift_jis",
            *at == '\\' ? "a backslash" : "a brace");
}

bool refuse_binary(Pass *pass, Place place, const File *file) {
    diagnostics_forget(&pass->diagnostics);
    pass->is_aborted = true;
    return error_at(pass, place, "'%s' is a binary file, not source text; %s", file->path,
                    place.line && (place.line->file != file || place.line->parent)
                        ? "'incbin' includes its bytes"
                        : "--disassemble turns one into source");
}

// Strings and comments may hold any bytes, so a file is binary only if one is met outside them.
static bool is_binary_at(const Pass *pass, uint32_t column) {
    char c = pass->line->start[column];
    return pass->line->file && pass->line->file->looks_binary && c != '\n' &&
           ((uint8_t)c < ' ' || (uint8_t)c > '~');
}

// For a word that was read as a label, and is another CPU's mnemonic.
static void note_other_cpus(Pass *pass, const Word *label) {
    uint32_t owners = isa_mnemonics[mnemonic_named(word_text(label))].cpus;
    if (!owners || is_recognised_on(owners, pass->language.cpu) || !pass->diagnostics.latest)
        return;
    Buffer list = {0};
    cpu_list(&list, owners);
    report_note(&pass->diagnostics, (Place){0}, "'%s' is an instruction only on %s", label->text,
                buffer_terminated(&list));
    buffer_free(&list);
}

static bool report_remark(Pass *pass, const Statement *statement) {
    const Remark *error = &statement->error, *warning = &statement->warning;
    if (error->text && is_binary_at(pass, error->column))
        return refuse_binary(pass, place_at(pass, error->column), pass->line->file);
    if (error->text && error->length) {
        Text quoted = {pass->line->start + error->column, error->length};
        return error_at(pass, place_at(pass, error->column), "%s '%.*s'", error->text,
                        SHOWN(quoted));
    }
    if (error->text)
        return error_at(pass, place_at(pass, error->column), "%s", error->text);
    if (warning->text)
        report_warning(&pass->diagnostics, statement->warning_kind, place_at(pass, warning->column),
                       "%s", warning->text);
    return true;
}

bool report_remarks(Pass *pass, const Statement *statement) {
    bool is_good = report_remark(pass, statement);
    if ((statement->error.text || statement->warning.text) && statement->label &&
        !statement->label_has_colon)
        note_other_cpus(pass, statement->label);
    return is_good;
}

Word *expect_name(Pass *pass, Text text) {
    if (is_name(text))
        return word_of(pass->words, text);
    error_at(pass, place_of(pass, text.start), "expected a name");
    return NULL;
}

Line stand_in_line(const Pass *pass, Buffer *text) {
    Line line = *pass->line;
    line.length = (uint32_t)text->length;
    buffer_char(text, '\n');
    line.start = text->data;
    line.is_rewritten = true;
    line.kept = NULL;
    return line;
}

// The part is parsed in a copy that ends where it does, at its own column, so that the terms'
// columns are right for the current line.
Statement *parse_part(Pass *pass, Text part, bool is_quiet) {
    uint32_t column = place_of(pass, part.start).column;
    Buffer copy = {0};
    buffer_extend(&copy, column);
    buffer_append(&copy, part);
    buffer_char(&copy, '\n');
    Statement *statement = &pass->inner_scanner.statement;
    parse_operands(&pass->inner_scanner, copy.data, column);
    buffer_free(&copy);
    if (!statement->operands.count || pass->inner_scanner.next)
        statement_fail(statement, "expected a value", column, 0);
    FOR_EACH (const Operand, operand, statement->operands)
        if (!operand->count || !is_plain_wrap(operand->wrap))
            statement_fail(statement, "expected a value", operand->start, 0);
    if (is_quiet && statement->error.text)
        return NULL;
    return report_remarks(pass, statement) ? statement : NULL;
}

Text take_file_name(Pass *pass, Text *list) {
    const char *start = list->start, *end = text_end(*list),
               *closed = !list->length ? NULL
                         : directives[pass->scanner.statement.directive].takes == TAKES_DELIMITED
                             ? skip_delimited(start)
                             : skip_file_name(start);
    // Only ASM80's "$include(file)" has brackets around the name.
    if (closed > end || (*start == '(' && pass->line->start[pass->scanner.statement.column] != '$'))
        closed = NULL;
    bool is_enclosed = closed || (list->length && is_one_of(*start, "\"'<"));
    if (closed)
        *list = text_between(closed, end);
    Text bare = trim_blanks(text_split(list, ',')),
         name = closed ? text_between(start + 1, closed - 1) : bare;
    if (name.length && is_enclosed == (closed != NULL) && !(closed && bare.length))
        return name;
    error_at(pass, place_of(pass, start), "expected the name of a file");
    return text_of("");
}
