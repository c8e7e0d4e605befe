#include "asm/emit/mismatch.h"

#include "asm/emit/compound.h"
#include "asm/emit/target.h"
#include "isa/spell.h"
#include "syntax/bounds.h"

static bool is_in_use(const Pass *pass, const Mnemonic *mnemonic) {
    return mnemonic->syntaxes & BIT(pass->language.syntax) &&
           mnemonic->cpus & BIT(pass->language.cpu);
}

// The first of equally close words wins, so the likeliest are offered first.
static Text similar_operation(Pass *pass, Text word) {
    Suggestion suggestion = {.wanted = word};
    if (!wants_advice(pass))
        return suggestion.best;
    for (size_t i = 1; i < isa_mnemonic_count; i++)
        if (is_in_use(pass, &isa_mnemonics[i]))
            suggestion_offer(&suggestion, text_of(isa_mnemonics[i].name));
    offer_macros(pass->words, &suggestion);
    for (Directive directive = 0; directive < DIRECTIVE_COUNT; directive++)
        for (Text rest = text_of(directives[directive].spellings);
             rest.length && !(directives[directive].traits & IS_FOREIGN);)
            suggestion_offer(&suggestion, text_split(&rest, ' '));
    for (size_t i = 1; i < isa_mnemonic_count; i++)
        if (isa_mnemonics[i].syntaxes & pass->language.possible_syntaxes &&
            is_recognised_on(isa_mnemonics[i].cpus, pass->language.cpu))
            suggestion_offer(&suggestion, text_of(isa_mnemonics[i].name));
    return suggestion.best;
}

static void report_owners(Pass *pass, Text name, uint32_t owners, const char *advice) {
    Buffer list = {0};
    cpu_list(&list, owners);
    refuse(pass, "%s has no '%.*s'; it exists on %s%s", cpus[cpu_part(pass->language.cpu)].name,
           SHOWN(name), buffer_terminated(&list), advice);
    buffer_free(&list);
}

void report_unknown_operation(Pass *pass) {
    const Statement *statement = &pass->scanner.statement;
    Text word = word_text(statement->operation), similar = similar_operation(pass, word);
    // In column 0 a suffixed mnemonic is a label, and its first operand the operation.
    const Word *first =
        statement->label && !statement->label_has_colon && suffixed_mnemonic(statement->label)
            ? statement->label
            : statement->operation;
    if (suffixed_mnemonic(first) && !first->suffix)
        report_owners(pass, word_text(first), EZ80_CPUS, "");
    else if (mnemonic_named(word))
        report_owners(pass, word, isa_mnemonics[mnemonic_named(word)].cpus, "");
    else if (similar.length)
        refuse(pass, "unknown instruction '%.*s'; did you mean '%.*s'?", SHOWN(word),
               SHOWN(similar));
    else
        refuse(pass, "unknown instruction '%.*s'%s", SHOWN(word),
               statement->label || pass->language.lines->labels_are_marked
                   ? ""
                   : "; a label needs a colon or must start the line");
    if (!mnemonic_named(word))
        report_fix(&pass->diagnostics, "%.*s", SHOWN(similar));
}

static void report_mix(Target *target, uint32_t syntaxes) {
    Pass *pass = target->pass;
    Syntax found = first_syntax(syntaxes);
    const char *current = syntax_title(pass->language.syntax);
    refuse(pass,
           "this is %s syntax, but the program is in %s syntax; to mix them, write 'syntax %s' "
           "before it",
           syntax_title(found), current, syntax_name(found));
    Place reason = target->detection.excluded_by[found];
    if (reason.line)
        report_note(&pass->diagnostics, reason, "this line rules out %s syntax",
                    syntax_title(found));
}

// What an instruction has as its operand at `position`: "b", "(ix+D)", "38h".
static void spell_choice(Buffer *out, Code code, Syntax syntax, size_t position) {
    Wording wording = wording_of(code, syntax);
    size_t slot = 0;
    for (size_t i = 0; i < position; i++)
        slot += mode_has_value(wording.spelling.operands[i].mode);
    bool has_value = mode_has_value(wording.spelling.operands[position].mode);
    SlotKind kind = has_value ? code.instruction->slots[slot].kind : SLOT_NONE;
    if (kind == SLOT_LITERAL)
        spell_literal(out, code.instruction, syntax);
    else
        spell_operand(out, &wording, position,
                      text_of(kind == SLOT_DISPLACEMENT
                                  ? "+D"
                                  : slot_name(kind == SLOT_RELATIVE ? SLOT_WORD : kind)));
}

// Lists, between blanks, the operands that can follow the first `position` of `start`.
static void list_choices(Buffer *out, const Spelling *start, size_t position, Syntax syntax,
                         uint32_t cpu_set) {
    Buffer choice = {0};
    for (const Instruction *in = isa_instructions; in < isa_instructions + isa_instruction_count;
         in++) {
        Spelling spelling = wording_of((Code){.instruction = in}, syntax).spelling;
        if (!(in->cpus & cpu_set) || spelling.mnemonic != start->mnemonic ||
            spelling.operands[position].mode == MODE_NONE ||
            memcmp(spelling.operands, start->operands, position * sizeof(Shape)) != 0)
            continue;
        choice.length = 0;
        spell_choice(&choice, (Code){.instruction = in}, syntax, position);
        if (!text_is_among(buffer_text(&choice), buffer_terminated(out)))
            buffer_printf(out, "%s%s", out->length ? " " : "", buffer_terminated(&choice));
    }
    buffer_free(&choice);
}

static void note_choices(Pass *pass, const char *heading, Text choices) {
    enum { CHOICES_ON_A_LINE = 16 };
    for (; choices.length; heading = "or") {
        const char *start = choices.start;
        for (size_t i = 0; i < CHOICES_ON_A_LINE; i++)
            text_split(&choices, ' ');
        report_note(&pass->diagnostics, (Place){0}, "%s: %.*s", heading,
                    SHOWN(text_trim(text_between(start, choices.start))));
    }
}

// Says what could stand in place of the first operand that is wrong.
static void note_forms(Target *target, Written written, Syntax syntax, uint32_t cpu_set) {
    static const char *const headings[MAX_OPERANDS] = {"its first operand can be",
                                                       "with this first operand, the second can be",
                                                       "with these operands, the third can be"};
    Spelling start = {.mnemonic = written.mnemonic};
    size_t position = MIN(written.count, MAX_OPERANDS - 1) + 1;
    for (size_t i = 0; i + 1 < position; i++)
        start.operands[i] = operand_shape(target->matcher, &written.operands[i], syntax);
    Buffer choices = {0};
    while (position && !choices.length)
        list_choices(&choices, &start, --position, syntax, cpu_set);
    if (choices.length)
        note_choices(target->pass, headings[position], buffer_text(&choices));
    else
        report_note(&target->pass->diagnostics, (Place){0}, "it takes no operand");
    buffer_free(&choices);
}

// A line that fits no syntax rules none out, but a dotted register still shows which was meant.
static Syntax intended_syntax(Target *target, Written written) {
    Pass *pass = target->pass;
    uint32_t owners = isa_mnemonics[written.mnemonic].syntaxes;
    for (size_t i = 0; i < written.count; i++)
        if (owners & pass->language.possible_syntaxes & BIT(SYNTAX_R800) &&
            operand_shape(target->matcher, &written.operands[i], SYNTAX_R800).reg &&
            pass->scanner.statement.terms.items[written.operands[i].first].word->text[0] == '.')
            return SYNTAX_R800;
    return owners & BIT(pass->language.syntax) ? pass->language.syntax : first_syntax(owners);
}

static void note_detour(Target *target, Written written) {
    Buffer source = {0};
    if (write_detour(target->matcher, written, &source))
        report_note(&target->pass->diagnostics, (Place){0}, "one way is '%.*s'",
                    SHOWN(text_trim((Text){source.data, source.length - 1})));
    buffer_free(&source);
}

static void note_brackets(Target *target, Written written) {
    Pass *pass = target->pass;
    for (size_t i = 0; i < written.count; i++) {
        const Operand *operand = &written.operands[i];
        Shape shape = operand_shape(target->matcher, operand, pass->language.syntax);
        if (operand->wrap == WRAP_PARENTHESES &&
            (pass->language.syntax == SYNTAX_R800 ||
             pass->line->start[written.operands[0].start] == '.'))
            report_note(&pass->diagnostics, (Place){0},
                        "in R800 syntax memory is written in [ ], and a value must not stand "
                        "wholly in ( )");
        else if (shape.mode == MODE_AT_VALUE)
            report_note(&pass->diagnostics, (Place){0},
                        "an operand wholly in brackets is read as memory");
        else if (shape.mode == MODE_AT_INDEX && register_is_pair(shape.reg))
            report_note(&pass->diagnostics, (Place){0}, "only ix and iy take a displacement");
        else if (operand->wrap == WRAP_PAGE && pass->language.cpu != CPU_KC160)
            report_note(&pass->diagnostics, (Place){0}, "a page before ':' needs --cpu kc160");
    }
}

// Finds what the present CPU does not recognise.
static uint32_t extended_owners(Target *target, Written written) {
    Language *language = &target->pass->language;
    Cpu own = language->cpu;
    uint32_t owners = 0;
    for (language->cpu = 0; language->cpu < CPU_COUNT; language->cpu++) {
        Match match;
        if (BIT(language->cpu) & EXTENDED_CPUS && language->syntax == SYNTAX_ZILOG &&
            match_instruction(target->matcher, written, SYNTAX_ZILOG, &match) &&
            match.entry->cpus & BIT(language->cpu) && !is_recognised_on(match.entry->cpus, own))
            owners |= BIT(language->cpu);
    }
    language->cpu = own;
    return owners;
}

static void note_extended_owners(Target *target, Written written) {
    Buffer list = {0};
    cpu_list(&list, extended_owners(target, written));
    if (list.length)
        report_note(&target->pass->diagnostics, (Place){0}, "that form exists on %s",
                    buffer_terminated(&list));
    buffer_free(&list);
}

void report_mismatch(Target *target, Written written) {
    Pass *pass = target->pass;
    const Mnemonic *mnemonic = &isa_mnemonics[written.mnemonic];
    Syntax syntax = pass->language.syntax;
    bool just_lacks_operand =
        !written.count && mnemonic->syntaxes & BIT(syntax) && syntax == SYNTAX_INTEL;
    uint32_t others = just_lacks_operand ? 0 : other_matching_syntaxes(target, written);
    if (others) {
        report_mix(target, others);
        // An operand that only another syntax allows may just be a slip.
        if (mnemonic->syntaxes & BIT(syntax))
            note_brackets(target, written);
        return;
    }
    if (!written.count) {
        refuse(pass, "'%s' needs an operand", mnemonic->name);
    } else {
        const char *line = pass->line->start;
        Text operands = text_between(line + written.operands[0].start,
                                     line + written.operands[written.count - 1].end);
        error_at(pass, place_of(pass, operands.start), "'%s' does not take '%.*s'", mnemonic->name,
                 SHOWN(operands));
    }
    note_extended_owners(target, written);
    note_brackets(target, written);
    note_detour(target, written);
    if (pass->diagnostics.latest && wants_advice(pass))
        note_forms(target, written, intended_syntax(target, written),
                   mnemonic->cpus & BIT(pass->language.cpu) ? BIT(pass->language.cpu) : ALL_CPUS);
}

void report_wrong_cpu(Target *target, Written written, Code code) {
    Pass *pass = target->pass;
    Cpu cpu = pass->language.cpu;
    Buffer name = {0};
    spell_pattern(&name, code, pass->language.syntax);
    if (cpu == CPU_KC160 && code.instruction->notes & NOTE_COMPATIBLE_ONLY)
        refuse(pass,
               "kc160 has no '%s': in extended mode such opcodes are page prefixes; use 'nop', "
               "or --cpu kc160z80",
               buffer_terminated(&name));
    else if (code_page(code))
        refuse(pass, "'%s' needs a page prefix, which only the extended mode has; use --cpu kc160",
               buffer_terminated(&name));
    else
        report_owners(pass, buffer_text(&name), code_cpus(code) | extended_owners(target, written),
                      target->named_cpu == CPU_NONE ? " (choose one with --cpu)" : "");
    if (!cpu_is_intel(cpu)) // the detours are Z80 code
        note_detour(target, written);
    buffer_free(&name);
}
