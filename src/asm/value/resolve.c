#include "asm/value/resolve.h"

#include "asm/value/relative.h"
#include "asm/value/scope.h"
#include "syntax/bounds.h"

// The symbol that an undefined name may be a misspelling of.
static Text similar_symbol(Values *values, const Name *wanted) {
    Suggestion suggestion = {.wanted = name_text(wanted)};
    if (!wants_advice(values->pass))
        return suggestion.best;
    size_t slot = 0;
    for (const Name *name; (name = names_visit(values->names, &slot));)
        if (is_listed(values->names, name))
            suggestion_offer(&suggestion, name_text(name));
    return suggestion.best;
}

// Whether the word is the whole name, or its part after a dot.
static bool is_last_part(Text word, const Name *name) {
    if (!word.length || word.length > name_text(name).length)
        return false;
    Text end = text_from(name_text(name), name_text(name).length - word.length);
    return text_compare_folded(end, word) == 0 &&
           (end.start == name->symbol.text || end.start[0] == '.' || end.start[-1] == '.');
}

// The symbol of this name in another module or routine that is defined nearest to the line.
static Text symbol_elsewhere(Values *values, Text word, const Line *line) {
    const Name *nearest = NULL;
    int64_t least = INT64_MAX;
    size_t slot = 0;
    if (!wants_advice(values->pass))
        return (Text){0};
    for (const Name *name; (name = names_visit(values->names, &slot));) {
        int64_t distance = llabs(4 * ((int64_t)name->symbol.order - line->order) + 1); // no ties
        if (is_listed(values->names, name) && is_last_part(word, name) && distance < least) {
            nearest = name;
            least = distance;
        }
    }
    return nearest ? name_text(nearest) : (Text){0};
}

static bool is_hex_without_zero(Text word) {
    size_t digits = 0;
    while (digits < word.length && digit_value(word.start[digits]) < 16)
        digits++;
    return digits && text_is(text_from(word, digits), "h");
}

static void note_other_meaning(Pass *pass, Word *word) {
    if (word->text[0] == '.')
        return;
    if (is_hex_without_zero(word_text(word)))
        report_note(&pass->diagnostics, (Place){0}, "a number starts with a digit: write 0%.200s",
                    word->text);
    else if (as_register(word)->page || (register_is_kc160(word->reg) && word->length > 1))
        report_note(&pass->diagnostics, (Place){0},
                    "it is a register only on the KC160: see --cpu kc160");
    else if (register_is_data(word->reg) || word->reg == REG_SP)
        report_note(&pass->diagnostics, (Place){0},
                    "a register cannot be part of a value, which is worked out during assembly");
}

static void report_undefined(Values *values, const Term *term, Line *line) {
    Pass *pass = values->pass;
    Place place = {line, term->column};
    const char *start = line->start + term->column;
    Text written = text_between(start, skip_word(start));
    Name *name = term->name;
    while (name->outer && name->symbol.is_hidden)
        name = name->outer;
    if (name->symbol.is_hidden && !is_last_part(written, name)) {
        error_at(pass, place, "there is no label for '%.*s' to refer to", SHOWN(written));
        return;
    }
    if (report_unlinked(values->links, name, place))
        return;
    words_use_table(pass->words, name->symbol.module);
    if (!is_last_part(written, name))
        written = name_text(name);
    Text similar = symbol_elsewhere(values, written, line);
    for (; name && !similar.length; name = name->outer)
        similar = similar_symbol(values, name);
    if (similar.length)
        error_at(pass, place, "undefined symbol '%.*s'; did you mean '%.*s'?", SHOWN(written),
                 SHOWN(similar));
    else
        error_at(pass, place, "undefined symbol '%.*s'", SHOWN(written));
    if (is_hex_without_zero(written))
        report_fix(&pass->diagnostics, "0%.*s", SHOWN(written));
    else
        report_fix(&pass->diagnostics, "%.*s", SHOWN(similar));
    note_other_meaning(pass, word_intern(pass->words, written));
}

static void report_circle(Values *values, const Term *term, Line *line) {
    error_at(values->pass, (Place){line, term->column},
             "'%.200s' is circular: its value depends on itself",
             symbol_target(values->scopes, term->name)->symbol.text);
}

// By the end of the pass, a name with two outer meanings no longer knows which one a use had.
static bool check_readings(Values *values, const Deferred *deferred) {
    for (const Term *term = deferred->terms; term < deferred->terms + deferred->count; term++)
        for (const Name *name = term->kind == TERM_SYMBOL ? term->name : NULL;
             name && !is_defined(values->names, name); name = name->outer)
            if (name->has_two_outers)
                return error_at(
                    values->pass, (Place){deferred->line, term->column},
                    "two modules have the same name, so write this symbol's full name after '@'");
    return true;
}

// Evaluates as far as it can. If a pending symbol is in the way, that is returned as `needed`.
static Result try_value(Values *values, const Deferred *deferred, Name **needed) {
    if (!check_readings(values, deferred))
        return (Result){.outcome = FAILED};
    Result result = evaluate_relative(values, deferred_expr(deferred), deferred->line, USE_FINAL);
    if (result.outcome != WAITING)
        return result;
    *needed = symbol_target(values->scopes, result.blocker->name);
    if (*needed && (*needed)->state == VALUE_PENDING)
        return result;
    if (*needed)
        report_circle(values, result.blocker, deferred->line);
    else
        for (const Term *term = deferred->terms; term < deferred->terms + deferred->count; term++)
            if ((term->kind == TERM_SYMBOL || term->kind == TERM_BANK_OF) &&
                !symbol_target(values->scopes, term->name))
                report_undefined(values, term, deferred->line);
    return (Result){.outcome = FAILED};
}

// Keeps its own stack, because a chain of constants can be far deeper than C's.
static void resolve(Values *values, Name *first) {
    VECTOR(Name *) chain = {0};
    PUSH(chain, first);
    while (chain.count) {
        Name *name = LAST(chain), *needed = NULL;
        name->state = VALUE_RESOLVING;
        Result result = try_value(values, name->pending, &needed);
        if (result.outcome == WAITING) {
            PUSH(chain, needed);
            continue;
        }
        name->state = VALUE_FAILED;
        name->symbol.relation = result.relation;
        if (result.outcome == EVALUATED)
            symbol_set_from(values->scopes, name, deferred_expr(name->pending), result.value);
        chain.count--;
    }
    free(chain.items);
}

void resolve_pending_symbols(Values *values) {
    for (size_t i = 0; i < values->pending_symbols.count; i++)
        if (values->pending_symbols.items[i]->state == VALUE_PENDING)
            resolve(values, values->pending_symbols.items[i]);
}

Result final_relative(Values *values, const Deferred *deferred) {
    Name *needed;
    return try_value(values, deferred, &needed);
}

bool final_value(Values *values, const Deferred *deferred, int64_t *value) {
    Result result = final_relative(values, deferred);
    *value = result.outcome == EVALUATED ? result.value : 0;
    return result.outcome == EVALUATED &&
           (!result.relation.base ||
            refuse_relative(values, deferred_place(deferred), result.relation.base));
}

const char *moving_symbol(const Values *values, const Deferred *expr) {
    const Name *latest = NULL;
    for (const Term *term = expr->terms; term < expr->terms + expr->count; term++) {
        if (term->kind != TERM_SYMBOL && term->kind != TERM_EXISTS && term->kind != TERM_BANK_OF)
            continue;
        const Name *name = symbol_target(values->scopes, term->name);
        if (!name)
            return term->name->symbol.text;
        if (!latest || name->symbol.order > latest->symbol.order)
            latest = name;
    }
    return latest ? latest->symbol.text : NULL;
}
