#include "asm/emit/target.h"

#include "asm/value/guess.h"
#include "asm/value/symbol.h"

static void predefine(Assembler *as, Text text, int64_t value) {
    Name *name = name_of(as->names, word_of(as->words, text));
    name->symbol.kind = SYMBOL_PREDEFINED;
    name->defined_pass = as->names->pass;
    name->line = NULL;
    name->symbol.space = main_space;
    symbol_set(name, value);
}

static void use_cpu(Assembler *as, Cpu chosen) {
    if (chosen == as->language.cpu)
        return;
    as->language.cpu = chosen;
    as->has_far_addresses |= cpus[chosen].address_limit > PAGE_SIZE;
    for (Cpu cpu = 0; cpu < CPU_COUNT; cpu++) {
        as->scratch.length = 0;
        buffer_printf(&as->scratch, "__CPU_%s__", cpus[cpu].name);
        for (size_t i = 0; i < as->scratch.length; i++)
            as->scratch.data[i] = to_upper(as->scratch.data[i]);
        predefine(as, buffer_text(&as->scratch), cpu == chosen);
    }
}

// Changes the syntax, and with it the CPU if none has been named.
static void use_syntax(Assembler *as, Syntax syntax) {
    as->language.syntax = syntax;
    use_cpu(as, as->named_cpu != CPU_NONE ? as->named_cpu : syntax_default_cpu(syntax));
}

void target_start(Assembler *as) {
    const Settings *settings = as->settings;
    as->named_cpu = settings->cpu;
    as->named_clock = settings->clock;
    as->language.cpu = CPU_NONE;
    as->detection.is_over = settings->syntax != SYNTAX_AUTO;
    as->language.possible_syntaxes = as->detection.is_over ? BIT(settings->syntax) : ALL_SYNTAXES;
    use_syntax(as, as->detection.is_over ? settings->syntax : as->memory->presumed_syntax);
    predefine(as, text_of("__TRIAS__"), 1);
    for (const Predefined *symbol = as->dialect->scopes.predefined; symbol && symbol->name;
         symbol++)
        predefine(as, text_of(symbol->name), symbol->value);
}

static Syntax likeliest_syntax(const Assembler *as) {
    uint32_t possible = as->language.possible_syntaxes;
    if (possible & BIT(as->dialect->instructions.preferred_syntax))
        return as->dialect->instructions.preferred_syntax;
    return first_syntax(possible);
}

static void presume(Assembler *as, Syntax syntax) {
    as->memory->presumed_syntax = syntax;
    unsettle(as, as->detection.excluded_by[as->language.syntax], NULL);
    use_syntax(as, syntax);
}

void finish_detection(Assembler *as) {
    if (!as->detection.is_over && likeliest_syntax(as) != as->language.syntax)
        presume(as, likeliest_syntax(as));
    if (!as->detection.is_over && as->detection.two_readings.line &&
        as->language.possible_syntaxes & BIT(SYNTAX_INTEL) && as->language.syntax == SYNTAX_ZILOG)
        report_warning(&as->diagnostics, WARNING_AMBIGUOUS, as->detection.two_readings,
                       "this is read as Zilog syntax, but is another instruction in Intel's, and "
                       "no line tells them apart; give --syntax");
    as->detection.is_over = true;
}

// "cp (40h)" and "cp hl" would pass as Intel's call-if-positive, but are far likelier mistakes.
static bool is_evidence(const Match *match, Written written, Syntax syntax) {
    bool is_also_zilog = isa_mnemonics[written.mnemonic].syntaxes & BIT(SYNTAX_ZILOG);
    return syntax == SYNTAX_ZILOG || !is_also_zilog ||
           !(match->doubts & (DOUBT_BRACKETS | DOUBT_REGISTER_AS_NAME));
}

// Where Intel is preferred, an instruction that the 8080 lacks shows the source to be Zilog's.
static bool belongs_to_another_cpu(const Assembler *as, const Match *match, Syntax syntax) {
    return syntax == SYNTAX_INTEL && as->named_cpu == CPU_NONE && match->entry->is_borrowed &&
           as->dialect->instructions.preferred_syntax == SYNTAX_INTEL &&
           as->language.possible_syntaxes & BIT(SYNTAX_ZILOG);
}

// `candidates` that the instruction fits. With `needs_evidence`, it must fit beyond doubt.
static uint32_t matching_syntaxes(Assembler *as, Written written, uint32_t candidates,
                                  bool needs_evidence) {
    uint32_t matching = 0;
    for (Syntax syntax = 0; syntax < SYNTAX_COUNT; syntax++) {
        Match match;
        if (candidates & BIT(syntax) && match_instruction(as, written, syntax, &match) &&
            !belongs_to_another_cpu(as, &match, syntax) &&
            (!needs_evidence || is_evidence(&match, written, syntax)))
            matching |= BIT(syntax);
    }
    return matching;
}

uint32_t other_matching_syntaxes(Assembler *as, Written written) {
    return matching_syntaxes(as, written, ALL_SYNTAXES & ~BIT(as->language.syntax), true);
}

static void narrow(Assembler *as, uint32_t remaining) {
    for (Syntax syntax = 0; syntax < SYNTAX_COUNT; syntax++)
        if (as->language.possible_syntaxes & ~remaining & BIT(syntax))
            as->detection.excluded_by[syntax] = kept_place(as, operation_place(as));
    as->language.possible_syntaxes = remaining;
}

// Only on Intel's own CPUs is its reading of "jp" and "cp" as likely as Zilog's.
static void look_for_two_readings(Assembler *as, Written written, const Match *match) {
    Match intel;
    if (as->named_cpu <= CPU_8085 && !as->detection.two_readings.line &&
        match_instruction(as, written, SYNTAX_INTEL, &intel) &&
        intel.code.instruction != match->code.instruction &&
        is_evidence(&intel, written, SYNTAX_INTEL))
        as->detection.two_readings = kept_place(as, operation_place(as));
}

bool match_and_detect(Assembler *as, Written written, Match *match) {
    Syntax presumed = as->language.syntax;
    bool fits = match_instruction(as, written, presumed, match);
    uint32_t others = as->language.possible_syntaxes & ~BIT(presumed);
    if (!others)
        return fits;
    fits = fits && !belongs_to_another_cpu(as, match, presumed);
    uint32_t remaining = matching_syntaxes(as, written, others, !fits) | (fits ? BIT(presumed) : 0);
    if (remaining)
        narrow(as, remaining);
    if (fits)
        look_for_two_readings(as, written, match);
    if (fits || !remaining)
        return fits;
    presume(as, likeliest_syntax(as));
    // After a guess this line may be one that the final pass skips, so the pass is seen through.
    as->must_restart = !as->guesses.count && !as->questions.count;
    return match_instruction(as, written, as->language.syntax, match);
}

Syntax syntax_of_directive(const Statement *statement) {
    switch (statement->directive) {
    case DIRECTIVE_ZILOG: return SYNTAX_ZILOG;
    case DIRECTIVE_INTEL: return SYNTAX_INTEL;
    case DIRECTIVE_SYNTAX: return syntax_named(statement->text);
    default: return SYNTAX_AUTO;
    }
}

void set_syntax(Assembler *as) {
    const Statement *statement = &as->scanner.statement;
    Syntax syntax = syntax_of_directive(statement);
    if (syntax == SYNTAX_AUTO) {
        error_at(as, place_of(as, statement->text.start),
                 "expected zilog, intel or r800, found '%.*s'", SHOWN(statement->text));
        return;
    }
    finish_detection(as);
    for (Syntax other = 0; other < SYNTAX_COUNT; other++)
        as->detection.excluded_by[other] = kept_place(as, operation_place(as));
    as->language.possible_syntaxes = BIT(syntax);
    use_syntax(as, syntax);
}

void set_cpu(Assembler *as) {
    Text name = as->scanner.statement.text;
    if (name.length > 2 && name.start[0] == '"' && name.start[name.length - 1] == '"')
        name = (Text){name.start + 1, name.length - 2};
    Cpu cpu = cpu_named(name);
    if (cpu == CPU_NONE) {
        as->scratch.length = 0;
        cpu_list(&as->scratch, ALL_CPUS);
        error_at(as, place_of(as, name.start), "unknown CPU '%.*s'; there are %s", SHOWN(name),
                 buffer_terminated(&as->scratch));
        return;
    }
    as->named_cpu = cpu;
    use_cpu(as, cpu);
}

void set_clock(Assembler *as) {
    int64_t hertz;
    if (layout_value_in(as, operand_at(as, 0), "a clock in hertz", (Span){1, UINT32_MAX}, &hertz))
        as->named_clock = (uint32_t)hertz;
}
