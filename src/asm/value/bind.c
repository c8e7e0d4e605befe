#include "asm/value/bind.h"

#include "asm/read/frame.h"
#include "asm/value/string.h"
#include "asm/value/symbol.h"

static void become(Term *term, bool is_good, int64_t number) {
    term->kind = is_good ? TERM_NUMBER : TERM_FAILED;
    term->number = number;
}

// To Intel's own assemblers a register is its number, and a mnemonic its opcode. -1 for neither.
static int64_t keyword_number(Assembler *as, Word *word) {
    static const Register numbered[] = {REG_B, REG_C, REG_D, REG_E, REG_H, REG_L, REG_M, REG_A};
    Register reg = as_register(word)->reg;
    reg = reg == REG_SP || reg == REG_PSW ? REG_M : reg;
    for (size_t i = 0; i < COUNT_OF(numbered); i++)
        if (numbered[i] == reg && word->text[0] != '.')
            return (int64_t)i;
    uint16_t mnemonic = as_operation(as->words, word)->mnemonic;
    for (size_t i = 0; mnemonic && i < isa_instruction_count; i++) {
        const Instruction *lowest = &isa_instructions[isa_by_first_byte[i]];
        if (lowest->spellings[SYNTAX_INTEL].mnemonic == mnemonic && lowest->cpus & BIT(CPU_8080))
            return lowest->bytes[0];
    }
    return -1;
}

static void bind_word(Assembler *as, Term *term) {
    if (as->language.literals->keywords_are_numbers && as->language.syntax == SYNTAX_INTEL) {
        int64_t number = keyword_number(as, term->word);
        if (number >= 0 && !is_symbol(as, term->word)) {
            become(term, true, number);
            return;
        }
    }
    Name *name = term->name = symbol_to_use(as, term->word);
    term->kind = TERM_SYMBOL;
    symbol_mark_used(as, name);
    if (name->symbol.kind >= SYMBOL_VARIABLE && is_defined(as->names, name))
        become(term, name->state == VALUE_KNOWN, name->symbol.value);
}

static bool is_in_branch(const Assembler *as) {
    const Statement *statement = &as->scanner.statement;
    uint16_t mnemonic = statement->operation ? statement->operation->mnemonic : 0;
    return statement->directive == DIRECTIVE_SHORTEST_JUMP || isa_mnemonics[mnemonic].is_branch;
}

// "1b" is the last label "1:", or else a binary number.
static void bind_backward_label(Assembler *as, Term *term) {
    Text digits = word_text(term->word);
    bool is_binary = strspn(digits.start, "01") == digits.length && digits.length < 64;
    bool is_doubtful = is_binary && has_numbered_label(as, term->word) && !is_in_branch(as) &&
                       as->line->start[term->column + digits.length] != '_';
    if (is_binary && (!has_numbered_label(as, term->word) ||
                      (is_doubtful && as->language.lines->numbers_are_labels))) {
        if (is_in_branch(as) && text_is(digits, "1"))
            report_warning(&as->diagnostics, WARNING_AMBIGUOUS, place_at(as, term->column),
                           "this is read as the number 1, since there is no label '1:' before it");
        become(term, true, strtoll(digits.start, NULL, 2));
        return;
    }
    if (is_doubtful)
        report_warning(
            &as->diagnostics, WARNING_AMBIGUOUS, place_at(as, term->column),
            "this is read as the label '%s:'; write %s_b for the label, or %%%s for the number",
            digits.start, digits.start, digits.start);
    term->kind = TERM_SYMBOL;
    term->name = numbered_label(as, term->word, 0);
}

static void bind_round(Assembler *as, Term *term) {
    const Frame *frame = as->frame;
    while (frame > as->frames && (frame->kind < FRAME_REPEAT || frame->kind > FRAME_WHILE))
        frame--;
    become(term,
           frame > as->frames ||
               error_at(as, place_at(as, term->column), "'@#' is outside a repeat"),
           frame->round);
}

static void bind_clock(Assembler *as, Term *term) {
    const CpuInfo *cpu = &cpus[as->language.cpu];
    uint32_t clock = as->named_clock ? as->named_clock : cpu->clock;
    if (!clock)
        error_at(as, place_at(as, term->column),
                 "no clock is known for %s; give --clock or a 'clock' directive", cpu->name);
    become(term, clock != 0, clock);
}

// Takes a last argument such as "msx" from the call.
static bool take_cpu_argument(Assembler *as, Call *call, Cpu *cpu) {
    Expr last = call->arguments[call->count - 1];
    if (call->count == 1 || last.count > 1 || last.terms->kind != TERM_STRING)
        return call->count < 3 ||
               error_at(as, place_at(as, last.column), "expected a CPU's name in quotes");
    Text name = string_source(as, last.terms);
    *cpu = cpu_named((Text){name.start + 1, name.length - 2});
    call->count--;
    return *cpu != CPU_NONE ||
           error_at(as, place_at(as, last.column), "unknown CPU %.*s", SHOWN(name));
}

// The value is the last pass's answer to the same question, which the end of this pass checks.
static void bind_cycles(Assembler *as, Term *term) {
    Call call = *term->call;
    TimingQuery query = {.place = kept_place(as, place_at(as, term->column)),
                         .extreme = call.function == FUNCTION_CYCLES       ? THE_ONE_TIME
                                    : call.function == FUNCTION_MIN_CYCLES ? THE_LEAST_TIME
                                                                           : THE_MOST_TIME,
                         .cpu = as->language.cpu};
    become(term, false, 0);
    if (!take_cpu_argument(as, &call, &query.cpu))
        return;
    as->must_restart |= !as->memory->keeps_records;
    as->memory->keeps_records = true;
    query.has_to = call.count == 2;
    query.from.location = query.to.location = here(as);
    for (size_t i = 0; i < call.count; i++)
        bind(as, call.arguments[i]);
    size_t index = as->questions.count;
    PUSH(as->questions, (Question){query, defer(as, call.arguments[0]),
                                   query.has_to ? defer(as, call.arguments[1]) : NULL});
    if (index < as->memory->answers.count)
        become(term, as->memory->answers.items[index].is_known,
               as->memory->answers.items[index].cycles);
}

bool counts_as_defined(Assembler *as, Word *word) {
    Name *name = word->define ? NULL : symbol_target(as, symbol_to_use(as, word));
    if (!name)
        return word->define != NULL;
    if (name->symbol.kind == SYMBOL_PREDEFINED)
        return name->symbol.value != 0;
    name->used_pass = as->names->pass;
    return !as->dialect->scopes.ifdef_ignores_symbols;
}

// As an operator, pasmo's gives its own true.
static void bind_defined(Assembler *as, Term *term) {
    int64_t yes = as->language.operators->defined_is_prefix ? -1 : 1;
    become(term, true, counts_as_defined(as, term->word) ? yes : 0);
}

static void bind_term(Assembler *as, Term *term) {
    int64_t number;
    switch (term->kind) {
    case TERM_WORD: bind_word(as, term); break;
    case TERM_HERE: become(term, true, as->counter.address); break;
    case TERM_BACKWARD_LABEL: bind_backward_label(as, term); break;
    case TERM_ROUND: bind_round(as, term); break;
    case TERM_CLOCK: bind_clock(as, term); break;
    case TERM_CYCLES: bind_cycles(as, term); break;
    case TERM_DEFINED: bind_defined(as, term); break;
    case TERM_FORWARD_LABEL:
        term->kind = TERM_SYMBOL;
        term->name = numbered_label(as, term->word, 1);
        break;
    case TERM_BANK_OF_WORD:
        term->kind = TERM_BANK_OF;
        term->name = symbol_to_use(as, term->word);
        break;
    default: {
        bool is_good = string_number(as, term, &number);
        become(term, is_good, number);
    }
    }
}

void bind(Assembler *as, Expr expr) {
    for (Term *term = expr.terms; term < expr.terms + expr.count; term++)
        if (term->kind >= TERM_WORD)
            bind_term(as, term);
}

Deferred *defer(Assembler *as, Expr expr) {
    Deferred *deferred = arena_allocate(&as->arena, sizeof *deferred + expr.count * sizeof(Term));
    deferred->line = line_keep(as->line, &as->diagnostics.arena);
    deferred->column = expr.column;
    deferred->count = expr.count;
    memcpy(deferred->terms, expr.terms, expr.count * sizeof(Term));
    return deferred;
}
