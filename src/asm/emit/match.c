#include "asm/emit/match.h"

#include "asm/value/scope.h"
#include "syntax/bounds.h"

typedef struct {
    Shape shape;
    uint8_t page;
    uint8_t doubts;
} Reading;

typedef struct {
    Reading items[4];
    size_t count;
} Readings;

void matcher_start(Matcher *matcher, Scopes *scopes, const InstructionRules *rules,
                   bool reserves_registers) {
    *matcher = (Matcher){.pass = scopes->pass,
                         .scopes = scopes,
                         .rules = rules,
                         .reserves_registers = reserves_registers};
}

void matcher_free(Matcher *matcher) {
    free(matcher->placeholders.items);
}

static void add(Readings *readings, Mode mode, Register reg, uint8_t page, uint8_t doubts) {
    readings->items[readings->count++] = (Reading){{(uint8_t)mode, (uint8_t)reg}, page, doubts};
}

static bool has_been_symbol(const Word *word) {
    return word->name && word->name->symbol.kind != SYMBOL_NONE;
}

bool is_placeholder(const Matcher *matcher, const Word *word) {
    for (size_t i = 0; i < matcher->placeholders.count; i++)
        if (matcher->placeholders.items[i] == word)
            return true;
    return false;
}

// Only the eZ80's "lea hl,ix+1" has a displacement outside brackets.
static bool is_bare_index(const Pass *pass, const Word *word) {
    return registers[word->reg].kind == REGISTER_INDEX && BIT(pass->language.cpu) & EZ80_CPUS;
}

// The word that starts the operand, if it may be a register here and stands where one could.
static Word *leading_register(Matcher *matcher, const Operand *operand, Syntax syntax) {
    Pass *pass = matcher->pass;
    const Term *first = &pass->scanner.statement.terms.items[operand->first];
    if (first->kind != TERM_WORD || first->word->length > 5)
        return NULL;
    Word *word = as_register(first->word);
    if (operand->wrap == WRAP_NONE && operand->count > 1 && !is_bare_index(pass, word))
        return NULL;
    if ((!word->reg && !word->page) || is_placeholder(matcher, word) ||
        (word->text[0] == '.' && syntax != SYNTAX_R800))
        return NULL;
    if ((word->page || register_is_kc160(word->reg)) && !(BIT(pass->language.cpu) & KC160_CPUS))
        return NULL;
    if (word->reg == REG_MB && !(BIT(pass->language.cpu) & EZ80_CPUS))
        return NULL;
    if (pass->language.literals->is_asxxxx && pass->line->start[operand->start] != '(' &&
        operand->wrap) // "2(ix)"
        return word;
    const char *start = pass->line->start + first->column;
    if (operand->wrap != WRAP_NONE && skip_blanks(pass->line->start + operand->start + 1) != start)
        return NULL;
    return operand->count == 1 || operand->wrap == WRAP_PAGE ||
                   is_one_of(*skip_blanks(skip_word(start)), "+-")
               ? word
               : NULL;
}

static void add_register_readings(Readings *readings, const Operand *operand, const Word *word,
                                  uint8_t doubts) {
    Register reg = word->page ? word->paged_pair : word->reg;
    if (operand->wrap == WRAP_NONE) {
        if (word->reg && operand->count == 1)
            add(readings, MODE_REGISTER, word->reg, 0, doubts);
        if (registers[word->reg].kind == REGISTER_INDEX)
            add(readings, MODE_INDEX, word->reg, 0, doubts);
        if (word->page)
            add(readings, MODE_REGISTER, reg, word->page, doubts);
    } else if (!is_plain_wrap(operand->wrap)) {
        if (operand->count == 1)
            add(readings, operand->wrap == WRAP_RISING ? MODE_AT_RISING : MODE_AT_FALLING, reg,
                word->page, doubts);
    } else {
        if (operand->count == 1)
            add(readings, MODE_AT_REGISTER, reg, word->page, doubts);
        add(readings, MODE_AT_INDEX, reg, word->page, doubts);
    }
}

static void add_value_readings(const Matcher *matcher, Readings *readings, const Operand *operand,
                               Syntax syntax, uint8_t doubts) {
    if (!is_plain_wrap(operand->wrap))
        return;
    if (operand->wrap == WRAP_NONE) {
        if (matcher->rules->opening_bracket_is_memory && syntax == SYNTAX_ZILOG &&
            matcher->pass->line->start[operand->start] == '(')
            add(readings, MODE_AT_VALUE, REG_NONE, 0, doubts);
        add(readings, MODE_VALUE, REG_NONE, 0, doubts);
        return;
    }
    add(readings, MODE_AT_VALUE, REG_NONE, 0, doubts);
    if (syntax == SYNTAX_INTEL ||
        (matcher->rules->brackets_may_be_immediate && operand->wrap == WRAP_PARENTHESES))
        add(readings, MODE_VALUE, REG_NONE, 0, doubts | DOUBT_BRACKETS);
}

// While the program may be in R800 syntax, ".hl" is no label unless there is one of that name.
static bool is_r800_register(Matcher *matcher, const Operand *operand, Syntax syntax) {
    bool may_be =
        syntax != SYNTAX_R800 && matcher->pass->language.possible_syntaxes & BIT(SYNTAX_R800);
    Word *word = may_be ? leading_register(matcher, operand, SYNTAX_R800) : NULL;
    return word && register_is_plain(word->reg) && !is_symbol(matcher->scopes, word);
}

// Looking for a symbol that is not there costs a guess, so for a reserved word, which is nearly
// always the register, that is done only once the register has been tried (`is_thorough`).
static void read_operand(Matcher *matcher, const Operand *operand, Syntax syntax, bool is_thorough,
                         Readings *readings) {
    readings->count = 0;
    Word *word = operand->count ? leading_register(matcher, operand, syntax) : NULL;
    if (operand->wrap == WRAP_PAGE) {
        if (word && page_of_register(word->reg))
            add(readings, MODE_AT_VALUE, REG_NONE, page_of_register(word->reg), 0);
        return;
    }
    if (!word) {
        if (operand->count && !is_r800_register(matcher, operand, syntax))
            add_value_readings(matcher, readings, operand, syntax, 0);
        return;
    }
    bool is_reserved = registers[word->reg].reserved_in & BIT(syntax) || word->text[0] == '.';
    is_reserved |= matcher->rules->reserves_index_halves && register_is_index_half(word->reg);
    is_reserved |= word->reg == REG_MB; // which comes this far only on the eZ80
    bool is_name = (is_thorough || !is_reserved) && is_symbol(matcher->scopes, word);
    if (is_thorough && !is_name &&
        syntax == matcher->pass->language.syntax) // "ifused f" may yet define it
        symbol_mark_used(matcher->scopes, symbol_in_scope(matcher->scopes, word));
    uint8_t doubt =
        registers[word->reg].reserved_in & BIT(SYNTAX_ZILOG) ? DOUBT_REGISTER_AS_NAME : 0;
    if (is_name && !is_reserved)
        add_value_readings(matcher, readings, operand, syntax, doubt);
    add_register_readings(readings, operand, word,
                          is_reserved && has_been_symbol(word) ? DOUBT_NAME_AS_REGISTER : 0);
    if (is_name && is_reserved && (!matcher->reserves_registers || word->text[0] == '.'))
        add_value_readings(matcher, readings, operand, syntax, doubt);
}

// Instructions with a page prefix have only Zilog's spelling.
static bool look_up(const Matcher *matcher, Written written, const Reading *const chosen[],
                    Syntax syntax, Match *match) {
    Spelling spelling = {.mnemonic = written.mnemonic};
    size_t paged = 0, page_count = 0;
    bool has_parentheses = false;
    match->doubts = 0;
    match->code = (Code){0};
    for (size_t i = 0; i < written.count; i++) {
        match->shapes[i] = spelling.operands[i] = chosen[i]->shape;
        match->doubts |= chosen[i]->doubts;
        has_parentheses |= written.operands[i].wrap == WRAP_PARENTHESES;
        if (chosen[i]->page) {
            match->code.prefix = chosen[i]->page;
            paged = i;
            page_count++;
        }
    }
    match->entry =
        find_spelling(&spelling, page_count ? SYNTAX_ZILOG : syntax, matcher->pass->language.cpu);
    if (!match->entry)
        return false;
    match->code.instruction = &isa_instructions[match->entry->instruction];
    if (page_count)
        return page_count == 1 && takes_page(match->code.instruction, match->code.prefix) &&
               paged == paged_operand(&spelling);
    if (syntax == SYNTAX_INTEL && match->entry->is_borrowed && match->doubts & DOUBT_BRACKETS)
        return matcher->rules->brackets_may_be_immediate;
    return syntax != SYNTAX_R800 || match->entry->is_borrowed || !has_parentheses;
}

static bool try_combinations(const Matcher *matcher, Written written, const Readings readings[],
                             Syntax syntax, Match *match) {
    size_t combinations = 1;
    for (size_t i = 0; i < written.count; i++)
        combinations *= readings[i].count;
    const Reading *chosen[MAX_OPERANDS];
    for (size_t i = 0; i < written.count; i++)
        chosen[i] = readings[i].items;
    while (combinations--) {
        if (look_up(matcher, written, chosen, syntax, match))
            return true;
        for (size_t i = written.count; i-- && ++chosen[i] == readings[i].items + readings[i].count;)
            chosen[i] = readings[i].items;
    }
    return false;
}

// The reading of an operand that is a plain register or a plain value, as most are.
static bool read_plain_operand(const Matcher *matcher, const Operand *operand, Syntax syntax,
                               Shape *shape) {
    const Term *first = &matcher->pass->scanner.statement.terms.items[operand->first];
    if (!operand->count ||
        (operand->wrap && (operand->wrap != WRAP_PARENTHESES || syntax != SYNTAX_ZILOG)))
        return false;
    const Word *word = first->kind == TERM_WORD ? as_register(first->word) : NULL;
    if (!word || (!word->reg && !word->page)) {
        *shape = (Shape){operand->wrap ? MODE_AT_VALUE : MODE_VALUE, REG_NONE};
        return true;
    }
    *shape = (Shape){operand->wrap ? MODE_AT_REGISTER : MODE_REGISTER, word->reg};
    return operand->count == 1 && registers[word->reg].reserved_in & BIT(syntax) &&
           !has_been_symbol(word) && !is_placeholder(matcher, word) && word->text[0] != '.';
}

// Finds what the full search would find first, at a third of its cost.
static bool match_plainly(const Matcher *matcher, Written written, Syntax syntax, Match *match) {
    Spelling spelling = {.mnemonic = written.mnemonic};
    for (size_t i = 0; i < written.count; i++)
        if (!read_plain_operand(matcher, &written.operands[i], syntax, &spelling.operands[i]))
            return false;
    const IndexEntry *entry = find_spelling(&spelling, syntax, matcher->pass->language.cpu);
    if (entry)
        *match = (Match){{.instruction = &isa_instructions[entry->instruction]},
                         entry,
                         {spelling.operands[0], spelling.operands[1], spelling.operands[2]},
                         0};
    return entry != NULL;
}

static bool match_spelling(Matcher *matcher, Written written, Syntax syntax, Match *match) {
    if (written.count > MAX_OPERANDS)
        return false;
    if (!matcher->rules->opening_bracket_is_memory &&
        match_plainly(matcher, written, syntax, match))
        return true;
    Readings readings[MAX_OPERANDS];
    for (int attempt = 0; attempt < 2; attempt++) {
        for (size_t i = 0; i < written.count; i++)
            read_operand(matcher, &written.operands[i], syntax, attempt > 0, &readings[i]);
        if (try_combinations(matcher, written, readings, syntax, match))
            return true;
    }
    return false;
}

bool match_instruction(Matcher *matcher, Written written, Syntax syntax, Match *match) {
    const Pass *pass = matcher->pass;
    if (!match_spelling(matcher, written, syntax, match))
        return false;
    if (BIT(pass->language.cpu) & EZ80_CPUS & match->code.instruction->cpus && !match->code.prefix)
        match->code = code_on(match->code.instruction, pass->scanner.statement.operation->suffix,
                              pass->language.cpu);
    return true;
}

Shape operand_shape(Matcher *matcher, const Operand *operand, Syntax syntax) {
    Readings readings;
    read_operand(matcher, operand, syntax, false, &readings);
    return readings.count && !readings.items[0].page ? readings.items[0].shape
                                                     : (Shape){MODE_NONE, REG_NONE};
}

Expr operand_value(Pass *pass, const Operand *operand, Shape shape) {
    Expr expr = operand_expr(&pass->scanner.statement, operand);
    if (mode_is_indexed(shape.mode)) // ix-1+2 is then 0-1+2
        expr.terms[0] = (Term){.kind = TERM_NUMBER};
    if (operand->wrap == WRAP_PAGE) {
        expr.terms++;
        expr.count--;
    }
    return expr;
}
