#include "asm/value/guess.h"

#include <inttypes.h>

#include "asm/value/relative.h"
#include "asm/value/resolve.h"
#include "asm/value/scope.h"

void guesses_start(Guesses *guesses, Values *values) {
    *guesses = (Guesses){.pass = values->pass, .values = values};
}

void guesses_free(Guesses *guesses) {
    free(guesses->list.items);
}

static Result guess_value(Guesses *guesses, Expr expr, bool needs_number) {
    Result result = (needs_number ? evaluate : evaluate_relative)(guesses->values, expr,
                                                                  guesses->pass->line, USE_GUESSES);
    PUSH(guesses->list, (Guess){defer(guesses->pass, expr), result, needs_number});
    return result;
}

Result layout_relative(Guesses *guesses, Expr expr) {
    Result result = relative_now(guesses->values, expr);
    return result.outcome == WAITING ? guess_value(guesses, expr, false) : result;
}

bool layout_value(Guesses *guesses, Expr expr, int64_t *value) {
    Result result = value_now(guesses->values, expr);
    if (result.outcome == WAITING)
        result = guess_value(guesses, expr, true);
    *value = result.outcome == EVALUATED ? result.value : 0;
    return result.outcome == EVALUATED;
}

bool layout_value_in(Guesses *guesses, Expr expr, const char *what, Span range, int64_t *value) {
    if (!layout_value(guesses, expr, value))
        return false;
    // With 16 bits, 8000h is -32768 as well; it is whichever of the two the range allows.
    int64_t given = range.least < 0 ? as_signed(guesses->values, *value) : *value;
    given = given < range.least && *value <= range.most ? *value : given;
    bool fits = given >= range.least && given <= range.most;
    *value = fits ? given : 0;
    return fits || error_at(guesses->pass, place_at(guesses->pass, expr.column),
                            "%s must be from %" PRId64 " to %" PRId64 ", not %" PRId64, what,
                            range.least, range.most, given);
}

bool layout_value_of_text(Guesses *guesses, Text text, int64_t *value) {
    Pass *pass = guesses->pass;
    const Statement *parsed = parse_part(pass, text, false);
    *value = 0;
    if (parsed && parsed->operands.count > 1)
        return error_at(pass, place_at(pass, parsed->operands.items[1].start),
                        "expected one value");
    return parsed && layout_value(guesses, operand_expr(parsed, parsed->operands.items), value);
}

static bool is_same_result(Result a, Result b) {
    return a.outcome == b.outcome && a.value == b.value && is_same_relation(a.relation, b.relation);
}

void check_guesses(Guesses *guesses) {
    Pass *pass = guesses->pass;
    FOR_EACH (const Guess, guess, guesses->list) {
        Result result = final_relative(guesses->values, guess->expr);
        bool has_value = result.outcome == EVALUATED;
        if (has_value && result.relation.base && guess->needs_number)
            has_value =
                refuse_relative(guesses->values, deferred_place(guess->expr), result.relation.base);
        if (has_value && !is_same_result(result, guess->result))
            unsettle(pass, deferred_place(guess->expr),
                     moving_symbol(guesses->values, guess->expr));
        // With no other cause on record, it waits on a variable that waits on it.
        if (!has_value && !pass->diagnostics.error_count &&
            moving_symbol(guesses->values, guess->expr))
            error_at(pass, deferred_place(guess->expr),
                     "'%.200s' is circular: it has no value yet, and gets it from this",
                     moving_symbol(guesses->values, guess->expr));
    }
}
