#include "asm/emit/expect.h"

#include "asm/value/resolve.h"

void expectations_start(Expectations *expectations, Values *values) {
    *expectations =
        (Expectations){.pass = values->pass, .program = values->program, .values = values};
}

void expectations_free(Expectations *expectations) {
    free(expectations->waiting.items);
    free(expectations->pending.items);
}

// REG_NONE unless it is one that a run can read.
static Register readable_register(Word *word) {
    Register reg = as_register(word)->reg;
    return register_is_plain(reg) || registers[reg].kind == REGISTER_INTEL ? reg : REG_NONE;
}

static bool is_program_counter(const Word *word) {
    return text_is(text_from(word_text(word), word->text[0] == '.'), "pc");
}

// Either would make sense in any place, so the user must choose.
static bool means_register(Expectations *expectations, const Term *term, bool has_plus) {
    Word *word = term->word;
    if (!readable_register(word) && !is_program_counter(word))
        return false;
    if (!is_symbol(expectations->values->scopes, word))
        return true;
    bool has_dot = word->text[0] == '.';
    if (!has_plus)
        error_at(expectations->pass, place_at(expectations->pass, term->column),
                 "'%s' is both a register and a symbol; write '%s%s' for the register, or '+%s' "
                 "for the symbol",
                 word->text, has_dot ? "" : ".", word->text + has_dot, word->text);
    return false;
}

static void read_value(Expectations *expectations, Term *term, bool has_plus,
                       ExpectationStep *step) {
    if (term->kind == TERM_WORD && means_register(expectations, term, has_plus)) {
        if (!is_program_counter(term->word)) {
            step->kind = EXPECT_REGISTER;
            step->reg = readable_register(term->word);
            return;
        }
        term->kind = TERM_HERE;
    }
    Expr value = {term, 1, term->column};
    bind(expectations->values, value);
    if (term->kind == TERM_NUMBER)
        step->number = term->number;
    else
        PUSH(expectations->pending, (PendingStep){step, defer(expectations->pass, value)});
}

static void read_step(Expectations *expectations, Expr expr, size_t index, ExpectationStep *step) {
    Term *term = &expr.terms[index];
    step->column = term->column;
    switch (term->kind) {
    case TERM_PREFIX:
    case TERM_BINARY:
        step->kind = term->kind == TERM_PREFIX ? EXPECT_PREFIX : EXPECT_BINARY;
        step->op = term->op;
        break;
    case TERM_CHOICE: step->kind = EXPECT_CHOICE; break;
    case TERM_PEEK:
        step->kind = EXPECT_PEEK;
        step->size = (uint8_t)term->number;
        break;
    default:
        read_value(expectations, term,
                   index + 1 < expr.count && term[1].kind == TERM_PREFIX && term[1].op == OP_PLUS,
                   step);
    }
}

static void mark_side(ExpectationStep *steps, Side side, int64_t start, int64_t end) {
    steps[start].side = side;
    steps[start].side_length = (uint32_t)(end - start);
}

// Goes through the expression as a run will, but stacks up where each operand starts.
static void mark_sides(const Expectation *expectation, Expr expr) {
    int64_t *top = expectation->stack;
    for (int64_t i = 0; i < expr.count; i++) {
        const Term *term = &expr.terms[i];
        *++top = i;
        top -= operand_count_of(term);
        if (term->kind == TERM_CHOICE) {
            mark_side(expectation->steps, SIDE_THEN, top[1], top[2]);
            mark_side(expectation->steps, SIDE_ELSE, top[2], i);
        } else if (term->kind == TERM_BINARY &&
                   (term->op == OP_LOGICAL_AND || term->op == OP_LOGICAL_OR)) {
            mark_side(expectation->steps, SIDE_RIGHT, top[1], i);
        }
    }
}

static Text read_text(Expectations *expectations) {
    Pass *pass = expectations->pass;
    const Statement *statement = &pass->scanner.statement;
    const Operand *last = &LAST(statement->operands);
    const Term *string = lone_term(statement, last, TERM_STRING);
    pass->scratch.length = 0;
    if (operand_count(pass) == 1)
        buffer_append(&pass->scratch, operand_text(pass, last));
    else if (string)
        string_text(expectations->values->coder, string, &pass->scratch);
    else
        error_at(pass, place_at(pass, last->start), "expected a text in quotes");
    return arena_text(&pass->arena, buffer_text(&pass->scratch));
}

void drop_expectations(Expectations *expectations) {
    FOR_EACH (const Expectation, expectation, expectations->waiting)
        error_at(expectations->pass, expectation->place,
                 "'expect' must come just before an instruction, where it is checked");
    expectations->waiting.count = 0;
}

void add_expectation(Expectations *expectations) {
    Pass *pass = expectations->pass;
    Location here = location_of(expectations->values->position);
    if (!is_same_location(here, expectations->awaited))
        drop_expectations(expectations);
    expectations->awaited = here;
    Expr expr = operand_at(pass, 0);
    Expectation expectation = {.place = kept_place(pass, place_at(pass, expr.column)),
                               .text = read_text(expectations),
                               .rules = arithmetic_of(expectations->values),
                               .steps = NEW_ARRAY(&pass->arena, ExpectationStep, expr.count),
                               .step_count = expr.count,
                               .stack = NEW_ARRAY(&pass->arena, int64_t, (size_t)expr.count + 1)};
    mark_sides(&expectation, expr);
    for (size_t i = 0; i < expr.count; i++)
        read_step(expectations, expr, i, &expectation.steps[i]);
    PUSH(expectations->waiting, expectation);
}

void attach_expectations(Expectations *expectations, Location instruction) {
    Program *program = expectations->program;
    if (!is_same_location(instruction, expectations->awaited))
        drop_expectations(expectations);
    for (size_t i = 0; program->keeps_records && i < expectations->waiting.count; i++) {
        PUSH(program->expectations, expectations->waiting.items[i]);
        LAST(program->expectations).record = (uint32_t)program->records.count - 1;
    }
    expectations->waiting.count = 0;
}

void resolve_expectations(Expectations *expectations) {
    FOR_EACH (const PendingStep, pending, expectations->pending)
        pending->step->number = final_relative(expectations->values, pending->value).value;
}
