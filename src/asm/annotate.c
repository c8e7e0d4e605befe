#include "asm/annotate.h"

#include "program/module.h"
#include "syntax/bounds.h"

typedef struct {
    Program *program;
    const Names *names;
    const Language *language;
    Text scope; // the last label that owns local ones
    Buffer name;
} Marker;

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

static const Symbol *find_symbol(Marker *marker, Text prefix, Text word) {
    marker->name.length = 0;
    buffer_append(&marker->name, prefix);
    buffer_string(&marker->name, prefix.length && word.start[0] != '.' ? "." : "");
    buffer_append(&marker->name, word);
    const Word *found = word_lookup(marker->names->words, buffer_text(&marker->name));
    const Name *name = found ? found->name : NULL;
    if (name && name->is_extern && !is_defined(marker->names, name) && name->outer)
        name = name->outer->outer;
    return name && is_listed(marker->names, name) ? &name->symbol : NULL;
}

// Tries the word within the scope, then within each module around that, then by itself.
static const Symbol *symbol_for(Marker *marker, Text word) {
    for (Text prefix = marker->scope;; prefix.length--) {
        bool is_scope = !prefix.length || prefix.start[prefix.length] == '.' ||
                        (prefix.length == marker->scope.length && !is_letter(word.start[0]));
        const Symbol *symbol = is_scope ? find_symbol(marker, prefix, word) : NULL;
        if (symbol || !prefix.length)
            return symbol;
    }
}

static void mark_line(Marker *marker, const Line *line) {
    for (const char *at = line->start, *end = at + line->length, *next; at < end; at = next) {
        next = MIN((*at == ';' ? skip_comment : skip_token)(marker->language, at), end);
        Text token = text_between(at, next);
        const Symbol *symbol =
            is_name(token) && !register_named(token) ? symbol_for(marker, token) : NULL;
        if (symbol || *at == ';' || (is_quote(*at) && token.length > 1))
            PUSH(marker->program->highlights, (Highlight){line, token,
                                                          symbol       ? HIGHLIGHT_SYMBOL
                                                          : *at == ';' ? HIGHLIGHT_COMMENT
                                                                       : HIGHLIGHT_STRING,
                                                          symbol});
    }
}

void mark_lines(Program *program, const Names *names, const Language *language,
                const ScopeRules *rules) {
    Marker marker = {program, names, language, text_of(""), {0}};
    uint16_t module = 0;
    FOR_EACH (const LineRecord, record, program->records) {
        size_t index = (size_t)(record - program->records.items);
        for (; module < program->modules.count &&
               program->modules.items[module].first_record <= index;
             module++) {
            words_use_table(names->words, module);
            marker.scope = text_of("");
        }
        const Symbol *label = record->label;
        if (label && !label->is_local && !label->is_hidden &&
            (label->kind == SYMBOL_LABEL || rules->equ_opens_scope))
            marker.scope = text_of(label->text);
        if (!record->is_continuation)
            mark_line(&marker, record->line);
    }
    buffer_free(&marker.name);
}
