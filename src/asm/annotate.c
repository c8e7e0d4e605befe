#include "asm/annotate.h"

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

void list_symbols(Program *program, const Names *names) {
    size_t slot = 0;
    for (const Name *name; (name = names_visit(names, &slot));)
        if (is_listed(names, name))
            PUSH(program->symbols, &name->symbol);
    SORT(program->symbols, compare_symbols);
}

static const Symbol *find_symbol(Marker *marker, Text prefix, Text word) {
    marker->name.length = 0;
    buffer_append(&marker->name, prefix);
    buffer_string(&marker->name, prefix.length && word.start[0] != '.' ? "." : "");
    buffer_append(&marker->name, word);
    const Word *found = word_lookup(marker->names->words, buffer_text(&marker->name));
    return found && found->name && is_listed(marker->names, found->name) ? &found->name->symbol
                                                                         : NULL;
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
    FOR_EACH (const LineRecord, record, program->records) {
        const Symbol *label = record->label;
        if (label && !label->is_local && !label->is_hidden &&
            (label->kind == SYMBOL_LABEL || rules->equ_opens_scope))
            marker.scope = text_of(label->text);
        if (!record->is_continuation)
            mark_line(&marker, record->line);
    }
    buffer_free(&marker.name);
}
