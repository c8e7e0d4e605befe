#include "asm/value/guess.h"

#include <inttypes.h>

#include "asm/value/resolve.h"
#include "asm/value/symbol.h"

bool layout_value(Assembler *as, Expr expr, int64_t *value) {
    Result result = value_now(as, expr);
    bool is_guess = result.outcome == WAITING;
    if (is_guess)
        result = evaluate(as, expr, as->line, USE_GUESSES);
    *value = result.outcome == EVALUATED ? result.value : 0;
    if (is_guess)
        PUSH(as->guesses, (Guess){defer(as, expr), result.outcome == EVALUATED, *value});
    return result.outcome == EVALUATED;
}

bool layout_value_in(Assembler *as, Expr expr, const char *what, Span range, int64_t *value) {
    if (!layout_value(as, expr, value))
        return false;
    int64_t given = range.least < 0 ? as_signed(as, *value) : *value;
    bool fits = given >= range.least && given <= range.most;
    *value = fits ? given : 0;
    return fits || error_at(as, place_at(as, expr.column),
                            "%s must be from %" PRId64 " to %" PRId64 ", not %" PRId64, what,
                            range.least, range.most, given);
}

bool layout_value_of_text(Assembler *as, Text text, int64_t *value) {
    const Statement *parsed = parse_part(as, text, false);
    *value = 0;
    if (parsed && parsed->operands.count > 1)
        return error_at(as, place_at(as, parsed->operands.items[1].start), "expected one value");
    return parsed && layout_value(as, operand_expr(parsed, parsed->operands.items), value);
}

// The symbol most likely to have moved: the one defined last.
static const Name *moving_symbol(const Assembler *as, const Deferred *expr) {
    const Name *latest = NULL;
    for (const Term *term = expr->terms; term < expr->terms + expr->count; term++) {
        if (term->kind != TERM_SYMBOL && term->kind != TERM_EXISTS && term->kind != TERM_BANK_OF)
            continue;
        const Name *name = symbol_target(as, term->name);
        if (!name)
            return term->name;
        if (!latest || name->symbol.order > latest->symbol.order)
            latest = name;
    }
    return latest;
}

void check_guesses(Assembler *as) {
    FOR_EACH (const Guess, guess, as->guesses) {
        int64_t value;
        bool has_value = final_value(as, guess->expr, &value);
        if (has_value && (!guess->had_value || value != guess->value))
            unsettle(as, deferred_place(guess->expr), moving_symbol(as, guess->expr));
        // With no other cause on record, it waits on a variable that waits on it.
        if (!has_value && !as->diagnostics.error_count && moving_symbol(as, guess->expr))
            error_at(as, deferred_place(guess->expr),
                     "'%.200s' is circular: it has no value yet, and gets it from this",
                     moving_symbol(as, guess->expr)->symbol.text);
    }
}

static bool locate(Assembler *as, const Deferred *expr, CodePoint *point) {
    int64_t value;
    if (!final_value(as, expr, &value))
        return false;
    if (value < 0 || value >= ADDRESS_LIMIT)
        return error_at(as, deferred_place(expr), "%" PRId64 " is not an address", value);
    point->location.address = (uint32_t)value;
    const Name *label =
        expr->terms[0].kind == TERM_SYMBOL ? symbol_target(as, expr->terms[0].name) : NULL;
    if (label)
        point->location.space = label->symbol.space;
    if (label && label->symbol.kind == SYMBOL_LABEL && expr->count == 1)
        point->order = label->symbol.order;
    return true;
}

void check_answers(Assembler *as) {
    size_t count = as->questions.count;
    TimingQuery *queries = NEW_ARRAY(&as->arena, TimingQuery, count);
    for (size_t i = 0; i < count; i++) {
        const Question *question = &as->questions.items[i];
        TimingQuery *query = &queries[i];
        *query = question->query;
        query->is_complete = locate(as, question->from, &query->from) &&
                             (!query->has_to || locate(as, question->to, &query->to));
    }
    answer_queries(&as->program, queries, count, &as->diagnostics);
    Memory *memory = as->memory;
    while (memory->answers.count < count)
        PUSH(memory->answers, (Answer){0});
    for (size_t i = 0; i < count; i++) {
        if (!queries[i].is_complete && !as->diagnostics.error_count)
            error_at(as, queries[i].place,
                     "this is circular: its addresses depend on its own result");
        Answer *assumed = &memory->answers.items[i];
        if (assumed->is_known != queries[i].is_answered || assumed->cycles != queries[i].cycles) {
            unsettle(as, queries[i].place,
                     moving_symbol(as, queries[i].has_to ? as->questions.items[i].to
                                                         : as->questions.items[i].from));
            memory->changed_answer.index = i;
            memory->changed_answer.pass = as->names->pass;
        }
        *assumed = (Answer){queries[i].cycles, queries[i].is_answered};
    }
}
