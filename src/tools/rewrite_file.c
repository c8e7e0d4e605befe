#include "tools/rewrite_file.h"

#include "syntax/bounds.h"
#include "tools/respell.h"

typedef struct {
    Assembler *as;
    const Language *language;
    size_t open_bodies; // of macros and repeats
    RewriteOptions options;
    Syntax from;
    Habits habits;
    Line line;
    Buffer masked; // the line as it is parsed
    uint32_t comment_depth;
    char comment_end; // of a .comment block; NUL outside one
    Text line_end;
    bool *includes_code; // for each line number
} Walker;

// A parameter is a value even if it is named like a register.
static void open_body(Walker *walker, const Statement *statement) {
    Text list = statement->text;
    probe_push_parameter(walker->as, NULL);
    walker->open_bodies++;
    if (statement->directive == DIRECTIVE_REPEAT && statement->operands.count > 1)
        list = text_between(walker->line.start + statement->operands.items[1].start,
                            walker->line.start + statement->operands.items[1].end);
    else if (directives[statement->directive].takes == TAKES_VALUES)
        return;
    if (statement->directive == DIRECTIVE_MACRO && !statement->label)
        list = text_between(MIN(skip_word(list.start), text_end(list)), text_end(list));
    while (list.length) {
        Text item = take_item(walker->language, &list),
             word = text_between(item.start, skip_word(item.start));
        if (item.length && is_name(word))
            probe_push_parameter(walker->as, word_of(walker->language->words, word));
        if (statement->directive != DIRECTIVE_MACRO)
            break;
    }
}

static void close_body(Walker *walker) {
    probe_pop_parameters(walker->as);
    walker->open_bodies -= walker->open_bodies > 0;
}

static void rewrite_syntax_directive(Walker *walker, Rewrite *rewrite, const Statement *statement) {
    Syntax to = walker->options.syntax;
    const char *line = walker->line.start;
    walker->from = probe_named_syntax(statement);
    Buffer text = {0};
    size_t start = statement->column, end = statement->end;
    if (statement->directive == DIRECTIVE_SYNTAX) {
        start = (size_t)(statement->text.start - line);
        end = start + statement->text.length;
        buffer_string(&text, syntax_name(to));
    } else {
        buffer_string(&text, to == SYNTAX_ZILOG   ? ".z80"
                             : to == SYNTAX_INTEL ? ".8080"
                             : start              ? "syntax r800"
                                                  : " syntax r800");
    }
    for (size_t i = 0; i < text.length && is_upper(line[start + (line[start] == '.')]); i++)
        text.data[i] = to_upper(text.data[i]);
    rewrite_part(rewrite, start, end, buffer_text(&text));
    buffer_free(&text);
}

// A block comment between an instruction's parts has no place to go in another spelling.
static bool check_inner_comment(Walker *walker, const Rewrite *rewrite,
                                const Statement *statement) {
    uint32_t end = statement->operands.count ? LAST(statement->operands).end : 0;
    for (uint32_t i = statement->column; i < end && walker->from != walker->options.syntax; i++)
        if (walker->line.start[i] == ' ' && rewrite->original.start[i] != ' ') {
            report_error(assembly_diagnostics(walker->as), (Place){&walker->line, i},
                         "this comment would be lost; move it out of the instruction");
            return false;
        }
    return true;
}

static void rewrite_instruction(Walker *walker, Rewrite *rewrite, const Statement *statement) {
    Spelt spelt;
    if (!check_inner_comment(walker, rewrite, statement))
        return;
    if (probe_match(walker->as, walker->from, &spelt))
        respell(rewrite, &spelt, walker->from, walker->options.syntax);
    else if (walker->from != walker->options.syntax)
        report_warning(assembly_diagnostics(walker->as), WARNING_IGNORED,
                       (Place){&walker->line, statement->column},
                       "this is left as it is: by itself it is no one instruction of %s syntax",
                       syntax_title(walker->from));
}

// Only R800 syntax takes the dot of a register, and it does without.
static void rewrite_arguments(Walker *walker, Rewrite *rewrite, Text list) {
    if (walker->from != SYNTAX_R800 || walker->options.syntax == SYNTAX_R800)
        return;
    for (const char *at = list.start; at < text_end(list); at = skip_token(walker->language, at)) {
        Text word = text_between(at + 1, skip_token(walker->language, at));
        Register reg = *at == '.' ? register_named(word) : REG_NONE;
        size_t column = (size_t)(at - walker->line.start);
        if (register_is_plain(reg))
            rewrite_part(rewrite, column, column + 1 + word.length, word);
    }
}

static void rewrite_statement(Walker *walker, Rewrite *rewrite, const Statement *statement) {
    const Word *operation = statement->operation;
    if (operation &&
        (directives[statement->directive].takes == TAKES_ARGUMENTS ||
         statement->directive == DIRECTIVE_MACRO) &&
        (statement->directive || operation->macro))
        rewrite_arguments(walker, rewrite, statement->text);
    if (directives[statement->directive].traits & OPENS_BODY)
        open_body(walker, statement);
    else if (statement->directive == DIRECTIVE_END_BODY)
        close_body(walker);
    else if (probe_named_syntax(statement) != SYNTAX_AUTO)
        rewrite_syntax_directive(walker, rewrite, statement);
    else if (statement->directive == DIRECTIVE_COMMENT && statement->text.length &&
             !text_contains(text_from(statement->text, 1), statement->text.start[0]))
        walker->comment_end = statement->text.start[0];
    else if (operation && !statement->directive && operation->mnemonic && !operation->macro &&
             !probe_is_parameter(walker->as, operation))
        rewrite_instruction(walker, rewrite, statement);
}

// Comments are blanked, and the marks that paste a macro's names together become part of the name.
static void mask_line(Walker *walker, Text text) {
    Buffer *masked = &walker->masked;
    masked->length = 0;
    blank_comments(walker->language, text, &walker->comment_depth, masked);
    buffer_char(masked, '\n');
    for (char *at = masked->data; walker->open_bodies && *at != '\n'; at++)
        if (at[0] == '#' && at[1] == '#')
            at[0] = at[1] = '_';
        else if (*at == '&' && walker->language->macros->ampersand_pastes)
            *at = '_';
    walker->line.start = masked->data;
    walker->line.length = (uint32_t)text.length;
    walker->line.order = ++walker->line.number;
    walker->line.kept = NULL;
}

static void rewrite_line(Walker *walker, Text text, Buffer *out) {
    Rewrite rewrite = {
        out, out->length,     text,
        0,   &walker->habits, walker->options.dialect->instructions.opening_bracket_is_memory};
    mask_line(walker, text);
    const char *at = walker->comment_end ? NULL : walker->line.start;
    if (text_contains(text, walker->comment_end))
        walker->comment_end = '\0';
    while (at)
        rewrite_statement(walker, &rewrite,
                          probe_parse(walker->as, &walker->line, &at, walker->from));
    buffer_append(out, text_from(text, rewrite.copied));
}

static void write_directive(const Walker *walker, Buffer *out, const char *name,
                            const char *operand) {
    buffer_printf(out, "\t%s\t%s", name, operand);
    buffer_append(out, walker->line_end);
}

// Returns the number of the last line that the assembler read, since `end` may have stopped it.
static uint32_t survey_records(Walker *walker, const File *file) {
    uint32_t last = 0;
    FOR_EACH (const LineRecord, record, assembled_program(walker->as)->records) {
        Line line = record_line(record);
        const Line *outer = &line;
        bool is_included = false;
        for (; outer->parent; outer = outer->parent)
            is_included = !outer->expansion;
        if (outer->file != file)
            continue;
        last = MAX(last, outer->number);
        walker->includes_code[outer->number] |= is_included && record_instruction(record);
    }
    return last;
}

static void rewrite_text(Walker *walker, const File *file, Buffer *out) {
    uint32_t last = survey_records(walker, file);
    Text rest = file->text;
    while (rest.length && walker->line.number < last) {
        Text text = take_line(&rest);
        Syntax included = walker->from;
        bool is_fenced =
            walker->options.fences_includes && walker->includes_code[walker->line.number + 1];
        if (is_fenced)
            write_directive(walker, out, "syntax", syntax_name(included));
        rewrite_line(walker, text, out);
        buffer_append(out, text_between(text_end(text), rest.start));
        if (is_fenced && rest.length)
            write_directive(walker, out, "syntax", syntax_name(walker->options.syntax));
    }
    buffer_append(out, rest);
}

static Text first_line_end(Text text) {
    const char *start = text_end(take_line(&text));
    return start < text.start ? text_between(start, text.start) : text_of("\n");
}

void rewrite_file(Assembler *as, const File *file, RewriteOptions options, Buffer *out) {
    Buffer rewritten = {0};
    Walker walker = {as,
                     probe_language(as),
                     0,
                     options,
                     probe_first_syntax(as),
                     .line = {.file = file, .is_rewritten = true},
                     .line_end = first_line_end(file->text),
                     .includes_code = allocate(file->text.length + 2, sizeof(bool))};
    if (options.names_cpu)
        write_directive(&walker, &rewritten, "cpu", cpus[options.cpu].name);
    if (options.names_syntax)
        write_directive(&walker, &rewritten, "syntax", syntax_name(options.syntax));
    rewrite_text(&walker, file, &rewritten);
    file_encode(file, buffer_text(&rewritten), out);
    while (walker.open_bodies)
        close_body(&walker);
    free(walker.includes_code);
    buffer_free(&walker.masked);
    buffer_free(&rewritten);
}
