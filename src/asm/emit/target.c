#include "asm/emit/target.h"

#include "asm/value/guess.h"
#include "asm/value/scope.h"
#include "syntax/bounds.h"

static void predefine(Target *target, Text text, int64_t value) {
    Name *name = name_of(target->names, word_of(target->pass->words, text));
    name->symbol.kind = SYMBOL_PREDEFINED;
    name->defined_pass = target->names->pass;
    name->line = NULL;
    name->symbol.space = main_space;
    symbol_set(name, value);
}

// z88dk also names the maker, and tells the modes of the eZ80 apart.
static void predefine_family(Target *target, Cpu cpu) {
    bool is_zilog = BIT(cpu_part(cpu)) & (BIT(CPU_Z80) | BIT(CPU_Z80N) | BIT(CPU_Z180) | EZ80_CPUS);
    predefine(target, text_of("__CPU_ZILOG__"), is_zilog);
    predefine(target, text_of("__CPU_INTEL__"), cpu_is_intel(cpu));
    predefine(target, text_of("__CPU_EZ80__"), cpu == CPU_EZ80_ADL);
    predefine(target, text_of("__CPU_EZ80_Z80__"), cpu == CPU_EZ80);
}

static void use_cpu(Target *target, Cpu chosen) {
    Pass *pass = target->pass;
    if (chosen == pass->language.cpu)
        return;
    // The names of these CPUs are left to a program that does not choose them.
    uint32_t unnamed = (EXTENDED_CPUS | BIT(CPU_CPC)) & ~BIT(cpu_part(chosen)) &
                       ~BIT(cpu_part(pass->language.cpu));
    pass->language.cpu = chosen;
    words_use_cpu(pass->words, chosen);
    pass->has_far_addresses |= cpus[chosen].address_limit > PAGE_SIZE;
    for (Cpu cpu = 0; cpu < CPU_COUNT; cpu++) {
        if (unnamed & BIT(cpu))
            continue;
        pass->scratch.length = 0;
        buffer_string(&pass->scratch, "__CPU_");
        for (const char *at = cpus[cpu].name; *at; at++)
            buffer_char(&pass->scratch, to_upper(*at));
        buffer_string(&pass->scratch, "__");
        predefine(target, buffer_text(&pass->scratch), cpu == cpu_part(chosen));
    }
    if (target->matcher->rules->has_synthetics)
        predefine_family(target, chosen);
}

// Changes the syntax, and with it the CPU if none has been named.
static void use_syntax(Target *target, Syntax syntax) {
    target->pass->language.syntax = syntax;
    use_cpu(target, target->named_cpu != CPU_NONE ? target->named_cpu : syntax_default_cpu(syntax));
}

// The mode in which the dialect starts the CPU.
static Cpu in_first_mode(const Target *target, Cpu cpu) {
    return target->matcher->rules->prefers_adl && (cpu == CPU_NONE || cpu == CPU_EZ80)
               ? CPU_EZ80_ADL
               : cpu;
}

void target_start(Target *target, Matcher *matcher, Guesses *guesses, Cpu cpu, Syntax syntax,
                  Syntax *presumed_syntax) {
    if (syntax == SYNTAX_AUTO && matcher->rules->has_synthetics)
        syntax = SYNTAX_ZILOG;
    *target = (Target){.pass = matcher->pass,
                       .names = matcher->scopes->names,
                       .scopes = matcher->scopes,
                       .values = guesses->values,
                       .guesses = guesses,
                       .matcher = matcher,
                       .presumed_syntax = presumed_syntax,
                       .detection.is_over = syntax != SYNTAX_AUTO};
    target->named_cpu = in_first_mode(target, cpu);
    target->pass->language.cpu = CPU_NONE;
    target->pass->language.possible_syntaxes =
        target->detection.is_over ? BIT(syntax) : ALL_SYNTAXES;
    use_syntax(target, target->detection.is_over ? syntax : *presumed_syntax);
    predefine(target, text_of("__TRIAS__"), 1);
    for (const Predefined *symbol = target->scopes->rules->predefined; symbol && symbol->name;
         symbol++)
        predefine(target, text_of(symbol->name), symbol->value);
}

static Syntax likeliest_syntax(const Target *target) {
    uint32_t possible = target->pass->language.possible_syntaxes;
    if (possible & BIT(target->matcher->rules->preferred_syntax))
        return target->matcher->rules->preferred_syntax;
    return first_syntax(possible);
}

static void presume(Target *target, Syntax syntax) {
    *target->presumed_syntax = syntax;
    unsettle(target->pass, target->detection.excluded_by[target->pass->language.syntax], NULL);
    use_syntax(target, syntax);
}

void finish_detection(Target *target) {
    Pass *pass = target->pass;
    if (!target->detection.is_over && likeliest_syntax(target) != pass->language.syntax)
        presume(target, likeliest_syntax(target));
    if (!target->detection.is_over && target->detection.two_readings.line &&
        pass->language.possible_syntaxes & BIT(SYNTAX_INTEL) &&
        pass->language.syntax == SYNTAX_ZILOG)
        report_warning(&pass->diagnostics, WARNING_AMBIGUOUS, target->detection.two_readings,
                       "this is read as Zilog syntax, but is another instruction in Intel's, and "
                       "no line tells them apart; give --syntax");
    target->detection.is_over = true;
}

// "cp (40h)" and "cp hl" would pass as Intel's call-if-positive, but are far likelier mistakes.
static bool is_evidence(const Match *match, Written written, Syntax syntax) {
    bool is_also_zilog = isa_mnemonics[written.mnemonic].syntaxes & BIT(SYNTAX_ZILOG);
    return syntax == SYNTAX_ZILOG || !is_also_zilog ||
           !(match->doubts & (DOUBT_BRACKETS | DOUBT_REGISTER_AS_NAME));
}

// Where Intel is preferred, an instruction that the 8080 lacks shows the source to be Zilog's.
static bool belongs_to_another_cpu(const Target *target, const Match *match, Syntax syntax) {
    return syntax == SYNTAX_INTEL && target->named_cpu == CPU_NONE && match->entry->is_borrowed &&
           target->matcher->rules->preferred_syntax == SYNTAX_INTEL &&
           target->pass->language.possible_syntaxes & BIT(SYNTAX_ZILOG);
}

// `candidates` that the instruction fits. With `needs_evidence`, it must fit beyond doubt.
static uint32_t matching_syntaxes(Target *target, Written written, uint32_t candidates,
                                  bool needs_evidence) {
    uint32_t matching = 0;
    for (Syntax syntax = 0; syntax < SYNTAX_COUNT; syntax++) {
        Match match;
        if (candidates & BIT(syntax) &&
            match_instruction(target->matcher, written, syntax, &match) &&
            !belongs_to_another_cpu(target, &match, syntax) &&
            (!needs_evidence || is_evidence(&match, written, syntax)))
            matching |= BIT(syntax);
    }
    return matching;
}

uint32_t other_matching_syntaxes(Target *target, Written written) {
    return matching_syntaxes(target, written, ALL_SYNTAXES & ~BIT(target->pass->language.syntax),
                             true);
}

static void narrow(Target *target, uint32_t remaining) {
    Pass *pass = target->pass;
    for (Syntax syntax = 0; syntax < SYNTAX_COUNT; syntax++)
        if (pass->language.possible_syntaxes & ~remaining & BIT(syntax))
            target->detection.excluded_by[syntax] = kept_place(pass, operation_place(pass));
    pass->language.possible_syntaxes = remaining;
}

// Only on Intel's own CPUs is its reading of "jp" and "cp" as likely as Zilog's.
static void look_for_two_readings(Target *target, Written written, const Match *match) {
    Match intel;
    if (cpu_is_intel(target->named_cpu) && !target->detection.two_readings.line &&
        match_instruction(target->matcher, written, SYNTAX_INTEL, &intel) &&
        intel.code.instruction != match->code.instruction &&
        is_evidence(&intel, written, SYNTAX_INTEL))
        target->detection.two_readings = kept_place(target->pass, operation_place(target->pass));
}

bool match_and_detect(Target *target, Written written, Match *match) {
    Pass *pass = target->pass;
    Syntax presumed = pass->language.syntax;
    bool fits = match_instruction(target->matcher, written, presumed, match);
    uint32_t others = pass->language.possible_syntaxes & ~BIT(presumed);
    if (!others)
        return fits;
    fits = fits && !belongs_to_another_cpu(target, match, presumed);
    uint32_t remaining =
        matching_syntaxes(target, written, others, !fits) | (fits ? BIT(presumed) : 0);
    if (remaining)
        narrow(target, remaining);
    if (fits)
        look_for_two_readings(target, written, match);
    if (fits || !remaining)
        return fits;
    presume(target, likeliest_syntax(target));
    // After a guess this line may be one that the final pass skips, so the pass is seen through.
    pass->must_restart = !target->guesses->list.count && !target->values->timing_calls.count;
    return match_instruction(target->matcher, written, pass->language.syntax, match);
}

Syntax syntax_of_directive(const Statement *statement) {
    switch (statement->directive) {
    case DIRECTIVE_ZILOG: return SYNTAX_ZILOG;
    case DIRECTIVE_INTEL: return SYNTAX_INTEL;
    case DIRECTIVE_SYNTAX: return syntax_named(statement->text);
    default: return SYNTAX_AUTO;
    }
}

static void name_syntax(Target *target, Syntax syntax) {
    Pass *pass = target->pass;
    finish_detection(target);
    for (Syntax other = 0; other < SYNTAX_COUNT; other++)
        target->detection.excluded_by[other] = kept_place(pass, operation_place(pass));
    pass->language.possible_syntaxes = BIT(syntax);
    use_syntax(target, syntax);
}

void name_cpu(Target *target, Cpu cpu) {
    target->named_cpu = cpu;
    use_cpu(target, cpu);
}

// Naming the eZ80 names its first mode too, which a source that names only the chip may not mean.
static void start_cpu(Target *target, Cpu cpu) {
    Pass *pass = target->pass;
    cpu = in_first_mode(target, cpu);
    if (cpu == CPU_EZ80 && pass->language.cpu == CPU_EZ80_ADL)
        report_warning(&pass->diagnostics, WARNING_AMBIGUOUS, operation_place(pass),
                       "this leaves ADL mode; write 'assume adl=0' for that, or 'cpu ez80adl' to "
                       "stay in it");
    name_cpu(target, cpu);
}

void set_syntax(Target *target) {
    Pass *pass = target->pass;
    const Statement *statement = &pass->scanner.statement;
    Syntax syntax = syntax_of_directive(statement);
    if (syntax == SYNTAX_AUTO) {
        error_at(pass, place_of(pass, statement->text.start),
                 "expected zilog, intel or r800, found '%.*s'", SHOWN(statement->text));
        return;
    }
    name_syntax(target, syntax);
}

void set_cpu(Target *target) {
    Pass *pass = target->pass;
    Text name = pass->scanner.statement.text;
    if (name.length > 2 && name.start[0] == '"' && name.start[name.length - 1] == '"')
        name = (Text){name.start + 1, name.length - 2};
    Cpu cpu = cpu_named(name);
    if (cpu == CPU_NONE) {
        pass->scratch.length = 0;
        cpu_list(&pass->scratch, ALL_CPUS);
        error_at(pass, place_of(pass, name.start), "unknown CPU '%.*s'; there are %s", SHOWN(name),
                 buffer_terminated(&pass->scratch));
        return;
    }
    start_cpu(target, cpu);
}

void set_cpu_by_word(Target *target) {
    Pass *pass = target->pass;
    const Statement *statement = &pass->scanner.statement;
    Text name = word_text(statement->operation ? statement->operation : statement->label);
    if (operand_count(pass)) {
        refuse(pass, "'%.*s' takes no operand", SHOWN(name));
        return;
    }
    name = text_from(name, !is_letter(name.start[0]));
    name_syntax(target, SYNTAX_ZILOG);
    start_cpu(target, cpu_named(name));
}

void assume_mode(Target *target) {
    Pass *pass = target->pass;
    Text value = pass->scanner.statement.text, key = trim_blanks(text_split(&value, '='));
    int64_t is_long;
    value = trim_blanks(value);
    if (!text_is(key, "adl") || !value.length)
        refuse(pass, "expected 'assume adl=0' or 'assume adl=1'");
    else if (cpu_part(pass->language.cpu) != CPU_EZ80)
        refuse(pass, "only the ez80 has an ADL mode, and the CPU is %s; give --cpu ez80",
               cpus[pass->language.cpu].name);
    else if (!layout_value_of_text(target->guesses, value, &is_long))
        return;
    else if (is_long == 0 || is_long == 1)
        name_cpu(target, is_long ? CPU_EZ80_ADL : CPU_EZ80);
    else
        error_at(pass, place_of(pass, value.start), "ADL must be 0 or 1");
}

void set_clock(Target *target) {
    int64_t hertz;
    if (layout_value_in(target->guesses, operand_at(target->pass, 0), "a clock in hertz",
                        (Span){1, UINT32_MAX}, &hertz))
        target->pass->named_clock = (uint32_t)hertz;
}

void set_radix(Target *target) {
    Pass *pass = target->pass;
    Text text = pass->scanner.statement.text;
    int64_t radix;
    pass->language.radix = 10;
    if (!layout_value_of_text(target->guesses, text, &radix))
        return;
    if (radix >= 2 && radix <= 16)
        pass->language.radix = (uint8_t)radix;
    else
        error_at(pass, place_of(pass, text.start), "a radix must be from 2 to 16");
}
