#include "asm/emit/instruction.h"

#include "asm/emit/compound.h"
#include "asm/emit/mismatch.h"
#include "asm/emit/patch.h"
#include "asm/emit/target.h"
#include "asm/emit/timed.h"
#include "asm/layout/layout.h"
#include "asm/layout/padding.h"
#include "asm/read/reader.h"
#include "asm/value/guess.h"

void encoder_start(Encoder *encoder, Target *target, Layout *layout, Patches *patches,
                   TimedCode *timed, Expectations *expectations) {
    *encoder = (Encoder){.pass = target->pass,
                         .program = layout->program,
                         .names = target->names,
                         .position = timed->position,
                         .reader = layout->reader,
                         .values = target->values,
                         .guesses = target->guesses,
                         .layout = layout,
                         .patches = patches,
                         .matcher = target->matcher,
                         .target = target,
                         .timed = timed,
                         .expectations = expectations};
}

static void note_code(Encoder *encoder, Code code, const Claims *claims, Reference reference) {
    Program *program = encoder->program;
    Cpu cpu = encoder->pass->language.cpu;
    if (!(program->cpus_used & BIT(cpu))) {
        program->cpu = program->cpus_used ? program->cpu : cpu;
        program->cpus_used |= BIT(cpu);
        program->clocks[cpu] = encoder->pass->named_clock;
    }
    LineRecord *record = current_record(encoder->program);
    if (!record)
        return;
    record->code = packed_code(code);
    record->cpu = (uint8_t)cpu;
    record->reference = reference & 3U;
    if (claims)
        edit_head(record, &encoder->pass->diagnostics.arena)->claims = claims;
}

static Reference reference_of(Expr expr) {
    if (!expr.count || (expr.count == 1 && expr.terms->kind == TERM_NUMBER))
        return REFERS_BY_NUMBER;
    const Term *last = &expr.terms[expr.count - 1];
    return last->kind == TERM_BINARY && last->op == OP_SUBTRACT ? REFERS_BELOW_NAME
                                                                : REFERS_BY_NAME;
}

// In the eZ80's Z80 mode the image goes on past the end of a page, but the program counter wraps.
static void check_end_of_page(Pass *pass, Code code, uint32_t address) {
    const Instruction *instruction = code.instruction;
    bool goes_on =
        !is_branch(instruction) || is_conditional(instruction) || instruction->flow == FLOW_CALL;
    if (address % PAGE_SIZE + code_size(code) + goes_on > PAGE_SIZE)
        report_warning(&pass->diagnostics, WARNING_OUTPUT, operation_place(pass),
                       "this runs past the end of page %02Xh, and in Z80 mode the CPU goes on at "
                       "that page's start",
                       address / PAGE_SIZE);
}

static void fill_operands(Encoder *encoder, Hole hole, const Expr values[MAX_VALUES]) {
    hole.cpu = (uint8_t)encoder->pass->language.cpu;
    hole.syntax = (uint8_t)encoder->pass->language.syntax;
    hole.record = (uint32_t)encoder->program->records.count;
    for (; hole.slot < MAX_VALUES && hole.code.instruction->slots[hole.slot].kind; hole.slot++)
        fill_hole(encoder->patches, &hole, values[hole.slot]);
}

void emit_code(Encoder *encoder, Code code, const Expr values[MAX_VALUES], bool is_chosen_length) {
    const Slot *slots = code.instruction->slots;
    Reference reference = reference_of(values[0]);
    const Claims *claims = has_claims(encoder->timed) ? take_claims(encoder->timed, code) : NULL;
    for (size_t i = 0; i < MAX_VALUES && slots[i].kind; i++)
        bind(encoder->values, values[i]);
    if (encoder->program->records.count && current_record(encoder->program)->size)
        begin_record(encoder->reader);
    Location location = location_of(encoder->position);
    uint32_t index = next_index(encoder->layout);
    if (encoder->pass->language.cpu == CPU_EZ80)
        check_end_of_page(encoder->pass, code, location.address);
    uint8_t *bytes = emit(encoder->layout, code_size(code));
    if (!bytes)
        return;
    code_write(code, bytes);
    note_code(encoder, code, claims, reference);
    if (encoder->expectations->waiting.count)
        attach_expectations(encoder->expectations, location);
    if (slots[0].kind)
        fill_operands(encoder, (Hole){code, location, index, .is_chosen_length = is_chosen_length},
                      values);
}

// Such a form may capture a line of Z80 source, in which "ld hl,i" loads a symbol.
static bool is_extension(const Match *match) {
    return !(match->code.instruction->cpus & ~(uint32_t)EXTENDED_CPUS);
}

// Whether a symbol that is named like a register could have stood in its place. Looking for a
// later one costs a guess, which only an extension is worth.
static void check_shadowed_symbol(Encoder *encoder, Written written, const Match *match) {
    Pass *pass = encoder->pass;
    for (size_t i = 0; i < written.count && pass->language.syntax != SYNTAX_INTEL; i++) {
        const Term *term = lone_term(&pass->scanner.statement, &written.operands[i], TERM_WORD);
        Spelling as_value = match->entry->spelling;
        as_value.operands[i] = (Shape){MODE_VALUE, REG_NONE};
        if (term && match->shapes[i].mode == MODE_REGISTER &&
            find_spelling(&as_value, pass->language.syntax, pass->language.cpu) &&
            (is_extension(match) ? is_symbol(encoder->matcher->scopes, term->word)
                                 : is_defined(encoder->names, name_of(encoder->names, term->word))))
            report_warning(&pass->diagnostics, WARNING_AMBIGUOUS, place_at(pass, term->column),
                           "'%s' is read as the register; write '+%s' for the symbol",
                           term->word->text, term->word->text);
    }
}

// Where Intel's CPUs set the parity flag after arithmetic, the others put overflow in it.
static void check_parity(Encoder *encoder, const Instruction *instruction) {
    Pass *pass = encoder->pass;
    enum { PARITY_COLUMN = 3 };
    const char *flags = isa_forms[instruction->form].flags;
    bool tests_parity =
        named_condition(instruction) == REG_PO || named_condition(instruction) == REG_PE;
    if (tests_parity && encoder->has_overflow_flag && pass->language.syntax == SYNTAX_INTEL &&
        !cpu_is_intel(pass->language.cpu))
        report_warning(&pass->diagnostics, WARNING_PARITY, operation_place(pass),
                       "after arithmetic this tests overflow on %s, and not parity as on the 8080; "
                       "'ora a' gives the parity of A",
                       cpus[pass->language.cpu].name);
    if (is_branch(instruction))
        encoder->has_overflow_flag &= is_conditional(instruction) && instruction->flow != FLOW_CALL;
    else if (strlen(flags) > PARITY_COLUMN && flags[PARITY_COLUMN] != '-')
        encoder->has_overflow_flag = flags[PARITY_COLUMN] == 'V';
}

static void warn_of_match(Encoder *encoder, Written written, const Match *match) {
    Pass *pass = encoder->pass;
    if (warning_is_enabled(&pass->diagnostics, WARNING_PARITY))
        check_parity(encoder, match->code.instruction);
    uint8_t notes = match->code.instruction->notes;
    if (notes & NOTE_UNSURE)
        report_warning(&pass->diagnostics, WARNING_MULTIPLY, operation_place(pass),
                       "the R800's maker does not guarantee the result with this register");
    if (notes & NOTE_UNDOCUMENTED && BIT(pass->language.cpu) & CPUS_WITH_UNDOCUMENTED)
        report_warning(&pass->diagnostics, WARNING_UNDOCUMENTED, operation_place(pass),
                       "this instruction is undocumented");
    if (match->doubts & DOUBT_BRACKETS &&
        (pass->language.syntax != SYNTAX_INTEL || match->entry->is_borrowed))
        report_warning(&pass->diagnostics, WARNING_PARENTHESES,
                       place_at(pass, written.operands[written.count - 1].start),
                       "there is no such form with memory, so the brackets only group");
    if (match->doubts & DOUBT_REGISTER_AS_NAME && pass->language.syntax != SYNTAX_INTEL)
        report_warning(
            &pass->diagnostics, WARNING_AMBIGUOUS, operation_place(pass),
            "there is no such form with a register, so the symbol of that name is taken");
    if (match->doubts & DOUBT_NAME_AS_REGISTER || is_extension(match))
        check_shadowed_symbol(encoder, written, match);
}

static void emit_match(Encoder *encoder, Written written, const Match *match) {
    warn_of_match(encoder, written, match);
    Expr values[MAX_VALUES] = {{0}};
    for (size_t i = 0, count = 0; i < written.count; i++)
        if (mode_has_value(match->shapes[i].mode))
            values[count++] = operand_value(encoder->pass, &written.operands[i], match->shapes[i]);
    emit_code(encoder, match->code, values, false);
}

static bool is_available(const Encoder *encoder, Code code) {
    uint32_t owners = code_cpus(code);
    bool is_r800_only = owners == (BIT(CPU_R800) | BIT(CPU_TURBOR));
    return owners & BIT(encoder->pass->language.cpu) ||
           (is_r800_only && encoder->matcher->rules->multiplies_on_any_cpu &&
            encoder->target->named_cpu == CPU_NONE);
}

// Intel's assemblers know registers only as numbers, and ignore a pair's lowest bit: "push a" is
// "push psw". Tries each register with the number; if none matches, the last stays in place.
static bool match_register_number(Encoder *encoder, Written written, Operand *operand,
                                  int64_t number, Match *match) {
    static const char *const names[] = {"b", "c", "d", "e", "h", "l", "psw sp m", "psw a"};
    *operand = (Operand){operand->first, 1, operand->start, operand->end, WRAP_NONE};
    for (Text rest = text_of(names[number]); rest.length;) {
        encoder->pass->scanner.statement.terms.items[operand->first] =
            (Term){TERM_WORD, .column = operand->start,
                   .word = word_intern(encoder->pass->words, text_split(&rest, ' '))};
        if (match_and_detect(encoder->target, written, match))
            return true;
    }
    return false;
}

static bool match_numbered_registers(Encoder *encoder, Written written, Match *match) {
    enum { NUMBER_OF_A = 7 };
    Statement *statement = &encoder->pass->scanner.statement;
    for (size_t i = 0; i < written.count && i < 2; i++) {
        Operand *operand = &statement->operands.items[i];
        Shape shape = operand_shape(encoder->matcher, operand, SYNTAX_INTEL);
        int64_t number = NUMBER_OF_A;
        if ((shape.mode == MODE_REGISTER && shape.reg != REG_A) || !operand->count)
            continue;
        if (shape.mode != MODE_REGISTER &&
            (!layout_value(encoder->guesses, operand_expr(statement, operand), &number) ||
             number < 0 || number > NUMBER_OF_A))
            return false;
        if (match_register_number(encoder, written, operand, number, match))
            return true;
    }
    return false;
}

static bool expand_compound(Encoder *encoder, Written written) {
    Buffer source = {0};
    bool is_list = encoder->matcher->rules->has_stack_lists &&
                   write_stack_list(encoder->matcher, written, &source);
    bool is_compound = is_list || (!is_generated_code(encoder->reader) &&
                                   write_compound(encoder->matcher, written, &source));
    if (is_list || (is_compound && encoder->matcher->rules->has_compounds))
        push_generated(encoder->reader, FRAME_CODE, buffer_text(&source));
    else if (is_compound)
        refuse(encoder->pass, "this is not one instruction; write '%.*s'", (int)source.length - 2,
               source.data + 1);
    buffer_free(&source);
    return is_compound;
}

static bool has_two_meanings(Written written) {
    return text_is_among(text_of(isa_mnemonics[written.mnemonic].name), "cp jp");
}

static bool find_match(Encoder *encoder, Written written, Match *match) {
    Pass *pass = encoder->pass;
    if (is_generated_code(encoder->reader))
        return match_instruction(encoder->matcher, written, pass->language.syntax, match) ||
               match_instruction(encoder->matcher, written, SYNTAX_ZILOG, match);
    return match_and_detect(encoder->target, written, match) ||
           (encoder->matcher->rules->has_synthetics && !has_two_meanings(written) &&
            match_instruction(encoder->matcher, written, SYNTAX_INTEL, match)) ||
           (pass->language.literals->keywords_are_numbers &&
            pass->language.syntax == SYNTAX_INTEL && written.mnemonic &&
            match_numbered_registers(encoder, written, match));
}

static void assemble_written(Encoder *encoder, Written written) {
    Match match;
    bool is_matched = find_match(encoder, written, &match);
    if (is_matched && is_available(encoder, match.code)) {
        if (match.doubts & DOUBT_REGISTER_AS_NAME && encoder->matcher->rules->has_compounds &&
            expand_compound(encoder, written))
            return;
        emit_match(encoder, written, &match);
        return;
    }
    // "ld hl,(ix+1)" is an instruction of the KC160, and to some dialects two of the Z80's.
    if ((!is_matched || encoder->matcher->rules->has_compounds) &&
        expand_compound(encoder, written))
        return;
    // On the 8080, "cpi" lacks an operand more likely than it lacks a Z80.
    bool is_own_mnemonic =
        isa_mnemonics[written.mnemonic].syntaxes & BIT(encoder->pass->language.syntax);
    if (is_matched && !(match.entry->is_borrowed && is_own_mnemonic && !written.count))
        report_wrong_cpu(encoder->target, written, match.code);
    else
        report_mismatch(encoder->target, written);
}

static bool makes_compound(Encoder *encoder, Written written) {
    encoder->pass->scratch.length = 0;
    return write_compound(encoder->matcher, written, &encoder->pass->scratch);
}

// Whether the operands belong to one instruction. Here "sub a,b" is two subtractions.
static bool is_group(Encoder *encoder, Written written) {
    Match match;
    if (match_instruction(encoder->matcher, written, SYNTAX_ZILOG, &match)) {
        const Shape *usual = match.code.instruction->spellings[SYNTAX_ZILOG].operands;
        if (written.count == 1 || usual[written.count - 1].mode != MODE_NONE)
            return true;
        report_warning(&encoder->pass->diagnostics, WARNING_AMBIGUOUS,
                       operation_place(encoder->pass),
                       "in this dialect each operand makes an instruction; leave out the 'a,'");
    }
    return makes_compound(encoder, written);
}

// How many of the operands make the first of several instructions, as in sjasmplus's "push af,bc".
static size_t first_group_size(Encoder *encoder, Written written) {
    if (encoder->needs_double_comma && written.count > 1 &&
        text_is_among(text_of(isa_mnemonics[written.mnemonic].name), "push pop inc dec"))
        return 1;
    for (size_t i = 0; i < written.count; i++)
        if (!written.operands[i].count)
            return i;
    if (encoder->needs_double_comma || written.count < 2 || is_group(encoder, written))
        return written.count;
    for (size_t size = MIN(written.count - 1, 2); size; size--)
        if (is_group(encoder, (Written){written.mnemonic, written.operands, size}))
            return size;
    return written.count;
}

static Written take_group(Encoder *encoder, Written *rest) {
    Written group = {rest->mnemonic, rest->operands, first_group_size(encoder, *rest)};
    size_t used = group.count + (group.count < rest->count && !rest->operands[group.count].count);
    if (used >= rest->count)
        group.count = used = rest->count;
    *rest = (Written){rest->mnemonic, used ? rest->operands + used : rest->operands,
                      rest->count - used};
    return group;
}

// A compound is assembled from text after this statement, and so must all be that follows it.
static void expand_groups(Encoder *encoder, Written compound, Written rest) {
    Buffer source = {0};
    write_compound(encoder->matcher, compound, &source);
    while (rest.count) {
        Written group = take_group(encoder, &rest);
        if (write_compound(encoder->matcher, group, &source))
            continue;
        buffer_printf(&source, " %s ", isa_mnemonics[group.mnemonic].name);
        for (size_t i = 0; i < group.count; i++) {
            buffer_string(&source, i ? "," : "");
            buffer_append(&source, operand_text(encoder->pass, &group.operands[i]));
        }
        buffer_char(&source, '\n');
    }
    push_generated(encoder->reader, FRAME_CODE, buffer_text(&source));
    buffer_free(&source);
}

static void assemble_groups(Encoder *encoder, Written rest) {
    do {
        Written group = take_group(encoder, &rest);
        if (rest.count && makes_compound(encoder, group)) {
            expand_groups(encoder, group, rest);
            return;
        }
        assemble_written(encoder, group);
    } while (rest.count);
}

void assemble_instruction(Encoder *encoder) {
    const Statement *statement = &encoder->pass->scanner.statement;
    if (encoder->matcher->rules->has_multiple_operands && !is_generated_code(encoder->reader))
        assemble_groups(encoder, written_in(statement));
    else
        assemble_written(encoder, written_in(statement));
}
