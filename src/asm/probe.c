#include "asm/probe.h"

#include "asm/emit/mismatch.h"
#include "asm/stages.h"
#include "syntax/bounds.h"

const Language *probe_language(const Assembler *as) {
    return &as->pass.language;
}

void probe_use_cpu(Assembler *as, Cpu cpu) {
    as->pass.language.cpu = cpu;
    words_use_cpu(as->pass.words, cpu);
}

Syntax probe_first_syntax(const Assembler *as) {
    return as->settings->syntax != SYNTAX_AUTO ? as->settings->syntax : *as->target.presumed_syntax;
}

Syntax probe_named_syntax(const Statement *statement) {
    return syntax_of_directive(statement);
}

const Statement *probe_parse(Assembler *as, Line *line, const char **at, Syntax syntax) {
    Pass *pass = &as->pass;
    pass->line = line;
    pass->language.syntax = syntax;
    pass->language.is_generated = false;
    parse_statement(&pass->scanner, line->start, (uint32_t)(*at - line->start));
    *at = pass->scanner.next;
    return &pass->scanner.statement;
}

bool probe_report_remarks(Assembler *as) {
    return report_remarks(&as->pass, &as->pass.scanner.statement);
}

uint32_t probe_syntaxes(Assembler *as) {
    const Language *language = &as->pass.language;
    uint32_t others = other_matching_syntaxes(&as->target, written_in(&as->pass.scanner.statement));
    return (others | BIT(language->syntax)) & language->possible_syntaxes;
}

static Text value_of(const Pass *pass, const Operand *operand, Shape shape) {
    Text text = operand_text(pass, operand);
    if (shape.mode == MODE_INDEX)
        return text_between(skip_word(text.start), text_end(text));
    if (shape.mode == MODE_VALUE || operand->wrap == WRAP_NONE)
        return text;
    const char *start = text.start + 1, *end = text_end(text) - 1;
    if (shape.mode == MODE_AT_INDEX)
        start = skip_word(skip_blanks(start));
    else if (operand->wrap == WRAP_PAGE)
        start = strchr(start, ':') + 1;
    return text_between(start, end);
}

bool probe_match(Assembler *as, Syntax syntax, Spelt *spelt) {
    const Statement *statement = &as->pass.scanner.statement;
    Match match;
    if (statement->error.text ||
        !match_instruction(&as->matcher, written_in(statement), syntax, &match))
        return false;
    *spelt = (Spelt){as->pass.line->start, statement, match.code, .values = {{"", 0}, {"", 0}}};
    for (size_t i = 0, slot = 0; i < statement->operands.count; i++) {
        spelt->shapes[i] = match.shapes[i];
        if (mode_has_value(match.shapes[i].mode))
            spelt->values[slot++] =
                value_of(&as->pass, &statement->operands.items[i], match.shapes[i]);
    }
    return true;
}

// A relative jump's target counts as known only if it can be reached from address 0.
static bool is_known(Assembler *as, Expr value, Code code, size_t slot) {
    Result result = value_now(&as->values, value);
    int64_t distance;
    return result.outcome == EVALUATED &&
           (code_slot_kind(code, slot) != SLOT_RELATIVE ||
            jump_distance(code.prefix != 0, result.value, code.is_adl ? CPU_EZ80_ADL : CPU_Z80,
                          &distance));
}

// A CPU that has the instruction, with every literal, and with no pages to stay in.
static Cpu cpu_to_encode_on(Code code) {
    if (code.is_adl || code_suffix(code))
        return code.is_adl ? CPU_EZ80_ADL : CPU_EZ80;
    uint32_t owners = code.instruction->cpus;
    return owners & BIT(CPU_KC160_Z80) ? CPU_KC160_Z80 : first_cpu(owners);
}

uint32_t probe_encode(Assembler *as, Syntax syntax, uint8_t bytes[MAX_INSTRUCTION_SIZE + 1]) {
    Written written = written_in(&as->pass.scanner.statement);
    Match match;
    match_instruction(&as->matcher, written, syntax, &match);
    Expr values[MAX_VALUES] = {{0}};
    Term no_value = {.kind = TERM_FAILED};
    uint32_t known = 0;
    for (size_t i = 0, slot = 0; i < written.count; i++) {
        if (!mode_has_value(match.shapes[i].mode))
            continue;
        values[slot] = operand_value(&as->pass, &written.operands[i], match.shapes[i]);
        if (is_known(as, values[slot], match.code, slot))
            known |= BIT(slot);
        else
            values[slot] = (Expr){&no_value, 1, 0};
        slot++;
    }
    Image *image = &as->program.image;
    Cpu cpu = as->pass.language.cpu;
    size_t start = image->bytes.length;
    as->pass.language.cpu = cpu_to_encode_on(match.code);
    image->is_stream = true;
    move_to(&as->layout, 0);
    emit_code(&as->encoder, match.code, values, true);
    as->pass.language.cpu = cpu;
    memcpy(bytes, image->bytes.data + start, image->bytes.length - start);
    return known;
}

void probe_report_mismatch(Assembler *as) {
    const Statement *statement = &as->pass.scanner.statement;
    if (statement->operation->mnemonic)
        report_mismatch(&as->target, written_in(statement));
    else
        report_unknown_operation(&as->pass);
}

void probe_push_parameter(Assembler *as, const Word *word) {
    PUSH(as->matcher.placeholders, word);
}

void probe_pop_parameters(Assembler *as) {
    while (as->matcher.placeholders.count &&
           as->matcher.placeholders.items[--as->matcher.placeholders.count])
        continue;
}

bool probe_is_parameter(const Assembler *as, const Word *word) {
    return is_placeholder(&as->matcher, word);
}
