#include "asm/annotate.h"

#include "program/module.h"
#include "syntax/bounds.h"

static int compare_symbols(const void *a, const void *b) {
    return strcmp((*(const Symbol *const *)a)->text, (*(const Symbol *const *)b)->text);
}

static int compare_folded(const void *a, const void *b) {
    return text_compare_folded(text_of((*(const Symbol *const *)a)->text),
                               text_of((*(const Symbol *const *)b)->text));
}

// The module's number serves where two files have one name.
static void qualify(const Program *program, const Names *names, Symbol *symbol, bool is_numbered) {
    Buffer text = {0};
    if (is_numbered)
        buffer_printf(&text, "m%d.", symbol->module + 1);
    else
        write_qualifier(&text, &program->modules.items[symbol->module]);
    buffer_string(&text, symbol->text);
    symbol->text = arena_text(&names->words->arena, buffer_text(&text)).start;
    buffer_free(&text);
}

// Puts its module's name before each private symbol that has a namesake. False if none has.
static bool qualify_namesakes(Program *program, const Names *names, bool is_numbered) {
    int (*compare)(const void *, const void *) =
        names->words->rules->folds_case ? compare_folded : compare_symbols;
    SORT(program->symbols, compare);
    const Symbol **symbols = program->symbols.items;
    bool has_any = false;
    for (size_t first = 0, end; first < program->symbols.count; first = end) {
        for (end = first + 1;
             end < program->symbols.count && !compare(&symbols[first], &symbols[end]);)
            end++;
        for (size_t i = first; end - first > 1 && i < end; i++)
            if (!symbols[i]->is_exported)
                qualify(program, names, (Symbol *)symbols[i], is_numbered);
        has_any |= end - first > 1;
    }
    return has_any;
}

void list_symbols(Program *program, const Names *names) {
    for (size_t i = 0; i < program->modules.count; i++) {
        words_use_table(names->words, (uint16_t)i);
        size_t slot = 0;
        for (const Name *name; (name = names_visit(names, &slot));)
            if (is_listed(names, name))
                PUSH(program->symbols, &name->symbol);
    }
    if (has_modules(program) && qualify_namesakes(program, names, false))
        qualify_namesakes(program, names, true);
    SORT(program->symbols, compare_symbols);
}

// The mentions of one line, by their places in the list.
typedef struct {
    size_t first, end;
} Run;

// The listed symbol that they take the word for, or NULL.
static const Symbol *symbol_for(const Program *program, Run run, Text word) {
    enum { MOST_LINKS = 256 }; // in a line, each of whose words is compared with each
    for (size_t i = run.first; i < MIN(run.end, run.first + MOST_LINKS); i++) {
        const Mention *mention = &program->mentions.list.items[i];
        if (mention->kind == NAMES_SYMBOL && mention->has_value && !mention->symbol->is_hidden &&
            mention->symbol->kind != SYMBOL_PREDEFINED && text_equal(mention->word, word))
            return mention->symbol;
    }
    return NULL;
}

static void mark_line(Program *program, const Language *language, const Line *line, Run run) {
    for (const char *at = line->start, *end = at + line->length, *next; at < end; at = next) {
        next = MIN((*at == ';' ? skip_comment : skip_token)(language, at), end);
        Text token = text_between(at, next);
        const Symbol *symbol = is_name(token) ? symbol_for(program, run, token) : NULL;
        if (symbol || *at == ';' || (is_quote(*at) && token.length > 1))
            PUSH(program->highlights, (Highlight){token, line->order,
                                                  symbol       ? HIGHLIGHT_SYMBOL
                                                  : *at == ';' ? HIGHLIGHT_COMMENT
                                                               : HIGHLIGHT_STRING,
                                                  symbol});
    }
}

static int compare_mentions(const void *a, const void *b) {
    return ORDER(((const Mention *)a)->place.line->order, ((const Mention *)b)->place.line->order);
}

void mark_lines(Program *program, const Language *language) {
    Mentions *mentions = &program->mentions;
    SORT(mentions->list, compare_mentions);
    Run run = {0};
    FOR_EACH (const LineRecord, record, program->records) {
        if (record->is_continuation)
            continue;
        for (run.first = run.end;
             run.end < mentions->list.count &&
             mentions->list.items[run.end].place.line->order <= record_order(record);)
            run.end++;
        Line line = record_line(record);
        mark_line(program, language, &line, run);
    }
}
