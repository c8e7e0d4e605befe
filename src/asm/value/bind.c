#include "asm/value/bind.h"

#include "asm/read/frame.h"
#include "asm/value/mention.h"
#include "asm/value/relative.h"
#include "asm/value/scope.h"
#include "asm/value/string.h"
#include "asm/value/timing_call.h"
#include "syntax/bounds.h"
#include "timing/turbor.h"

// To Intel's own assemblers a register is its number, and a mnemonic its opcode. -1 for neither.
static int64_t keyword_number(Pass *pass, Word *word) {
    static const Register numbered[] = {REG_B, REG_C, REG_D, REG_E, REG_H, REG_L, REG_M, REG_A};
    Register reg = as_register(word)->reg;
    reg = reg == REG_SP || reg == REG_PSW ? REG_M : reg;
    for (size_t i = 0; i < COUNT_OF(numbered); i++)
        if (numbered[i] == reg && word->text[0] != '.')
            return (int64_t)i;
    uint16_t mnemonic = as_operation(pass->words, word)->mnemonic;
    for (size_t i = 0; mnemonic && i < isa_instruction_count; i++) {
        const Instruction *lowest = &isa_instructions[isa_by_first_byte[i]];
        if (lowest->spellings[SYNTAX_INTEL].mnemonic == mnemonic && lowest->cpus & BIT(CPU_8080))
            return lowest->bytes[0];
    }
    return -1;
}

static void bind_word(Values *values, Term *term) {
    Pass *pass = values->pass;
    if (pass->language.literals->keywords_are_numbers && pass->language.syntax == SYNTAX_INTEL) {
        int64_t number = keyword_number(pass, term->word);
        if (number >= 0 && !is_symbol(values->scopes, term->word)) {
            term_become(term, true, number);
            return;
        }
    }
    if (term->op == WORD_IS_EXTERN)
        take_name_from_outside(values->links, term->word);
    Name *name = term->name = symbol_to_use(values->scopes, term->word, term->column);
    term->kind = TERM_SYMBOL;
    symbol_mark_used(values->scopes, name);
    if ((name->symbol.kind != SYMBOL_VARIABLE && name->symbol.kind != SYMBOL_PREDEFINED) ||
        !is_defined(values->names, name))
        return;
    if (name->symbol.relation.base && name->state == VALUE_KNOWN)
        bind_relative(values, term, &name->symbol);
    else
        term_become(term, name->state == VALUE_KNOWN, name->symbol.value);
}

void bind_here(Values *values, Term *term) {
    if (position_base(values->position))
        bind_floating_here(values, term);
    else
        term_become(term, true, values->position->address);
}

static bool is_in_branch(const Pass *pass) {
    const Statement *statement = &pass->scanner.statement;
    uint16_t mnemonic = statement->operation ? statement->operation->mnemonic : 0;
    return statement->directive == DIRECTIVE_SHORTEST_JUMP || isa_mnemonics[mnemonic].is_branch;
}

static void bind_numbered_label(Values *values, Term *term, int64_t step) {
    term->kind = TERM_SYMBOL;
    term->name = numbered_label(values->scopes, term->word, step);
    Place place = place_at(values->pass, term->column);
    const char *start = place.line->start + place.column;
    mention_use(values->scopes, NAMES_SYMBOL, term->name,
                text_between(start, skip_token(&values->pass->language, start)), place);
}

// "1b" is the last label "1:", or else a binary number.
static void bind_backward_label(Values *values, Term *term) {
    Pass *pass = values->pass;
    Text digits = word_text(term->word);
    bool is_binary = strspn(digits.start, "01") == digits.length && digits.length < 64;
    bool is_doubtful = is_binary && has_numbered_label(values->scopes, term->word) &&
                       !is_in_branch(pass) &&
                       pass->line->start[term->column + digits.length] != '_';
    if (is_binary && (!has_numbered_label(values->scopes, term->word) ||
                      (is_doubtful && pass->language.lines->numbers_are_labels))) {
        if (is_in_branch(pass) && text_is(digits, "1"))
            report_warning(&pass->diagnostics, WARNING_AMBIGUOUS, place_at(pass, term->column),
                           "this is read as the number 1, since there is no label '1:' before it");
        term_become(term, true, strtoll(digits.start, NULL, 2));
        return;
    }
    if (is_doubtful)
        report_warning(
            &pass->diagnostics, WARNING_AMBIGUOUS, place_at(pass, term->column),
            "this is read as the label '%s:'; write %s_b for the label, or %%%s for the number",
            digits.start, digits.start, digits.start);
    bind_numbered_label(values, term, 0);
}

static void bind_round(Values *values, Term *term) {
    const Frame *frame = values->reader->frame;
    while (frame->outer && !is_repeat(frame))
        frame = frame->outer;
    term_become(term,
                frame->outer || error_at(values->pass, place_at(values->pass, term->column),
                                         "'@#' is outside a repeat"),
                frame->round);
}

static void bind_clock(Pass *pass, Term *term) {
    const CpuInfo *cpu = &cpus[pass->language.cpu];
    uint32_t clock = pass->named_clock ? pass->named_clock : cpu->clock;
    if (!clock)
        error_at(pass, place_at(pass, term->column),
                 "no clock is known for %s; give --clock or a 'clock' directive", cpu->name);
    int64_t working = working_clock(pass->language.cpu, clock);
    term_become(term, clock != 0,
                term->kind == TERM_TIME ? cycles_in_time(term->number, term->op, working)
                                        : working);
}

bool counts_as_defined(Values *values, Word *word) {
    if (word->name && word->name->is_extern && values->links->is_linking)
        return true;
    Name *name = word->define ? NULL
                              : symbol_target(values->scopes,
                                              symbol_to_use(values->scopes, word,
                                                            values->pass->scanner.statement.end));
    if (!name)
        return word->define != NULL;
    if (name->symbol.kind == SYMBOL_PREDEFINED)
        return name->symbol.value != 0;
    name->used_pass = values->names->pass;
    return !values->scopes->rules->ifdef_ignores_symbols;
}

// As an operator, pasmo's gives its own true.
static void bind_defined(Values *values, Term *term) {
    int64_t yes = values->pass->language.operators->defined_is_prefix ? -1 : 1;
    term_become(term, true, counts_as_defined(values, term->word) ? yes : 0);
}

// The value takes the place of the address, whose other terms then do nothing.
static void bind_peek(Values *values, Term *term) {
    Term *first = term;
    for (size_t wanted = 1; wanted; wanted += operand_count_of(first) - 1)
        first--;
    int64_t value = 0;
    bool has_value = values->memory.read(values->memory.owner,
                                         (Expr){first, (uint32_t)(term - first), term->column},
                                         (size_t)term->number, &value);
    term_become(first, has_value, value);
    while (++first <= term)
        *first = (Term){TERM_PREFIX, OP_PLUS, .column = term->column};
}

static void bind_size(Values *values, Term *term) {
    values->pass->must_restart |= !values->names->measures_labels;
    values->names->measures_labels = true;
    Name *name = symbol_to_use(values->scopes, term->word, term->column);
    symbol_mark_used(values->scopes, name);
    term->kind = TERM_SYMBOL;
    term->name = size_name(values->scopes, name);
}

static void bind_string_length(Values *values, Term *term) {
    Buffer bytes = {0};
    bool is_good = string_bytes(values->coder, term, &bytes);
    term_become(term, is_good, (int64_t)bytes.length);
    buffer_free(&bytes);
}

static void bind_term(Values *values, Term *term) {
    int64_t number;
    switch (term->kind) {
    case TERM_WORD: bind_word(values, term); break;
    case TERM_HERE: bind_here(values, term); break;
    case TERM_BACKWARD_LABEL: bind_backward_label(values, term); break;
    case TERM_ROUND: bind_round(values, term); break;
    case TERM_CLOCK:
    case TERM_TIME: bind_clock(values->pass, term); break;
    case TERM_CYCLES: bind_cycles(values, term); break;
    case TERM_DEFINED: bind_defined(values, term); break;
    case TERM_PEEK: bind_peek(values, term); break;
    case TERM_FORWARD_LABEL: bind_numbered_label(values, term, 1); break;
    case TERM_PLACE: values->memory.locate(values->memory.owner, term); break;
    case TERM_SIZE_OF_WORD: bind_size(values, term); break;
    case TERM_STRING_LENGTH: bind_string_length(values, term); break;
    case TERM_EXISTS_WORD:
    case TERM_BANK_OF_WORD:
        term->kind = term->kind == TERM_EXISTS_WORD ? TERM_EXISTS : TERM_BANK_OF;
        term->name = symbol_to_use(values->scopes, term->word, term->column);
        break;
    default: {
        bool is_good = string_number(values->coder, term, &number);
        term_become(term, is_good, number);
    }
    }
}

void bind(Values *values, Expr expr) {
    for (Term *term = expr.terms; term < expr.terms + expr.count; term++)
        if (BIT(term->kind) & UNBOUND_TERMS)
            bind_term(values, term);
}

Deferred *defer_in(Pass *pass, Arena *arena, Expr expr) {
    Deferred *deferred = arena_allocate(arena, sizeof *deferred + expr.count * sizeof(Term));
    deferred->line = kept_place(pass, place_at(pass, expr.column)).line;
    deferred->column = expr.column;
    deferred->count = expr.count;
    memcpy(deferred->terms, expr.terms, expr.count * sizeof(Term));
    return deferred;
}
