#include "asm/emit/instruction.h"

#include "asm/emit/compound.h"
#include "asm/emit/mismatch.h"
#include "asm/emit/patch.h"
#include "asm/emit/target.h"
#include "asm/emit/timed.h"
#include "asm/layout/counter.h"
#include "asm/read/reader.h"
#include "asm/value/guess.h"

static void record_code(Assembler *as, Code code, const Claims *claims, Reference reference) {
    Program *program = &as->program;
    Cpu cpu = as->language.cpu;
    if (!(program->cpus_used & BIT(cpu))) {
        program->cpu = program->cpus_used ? program->cpu : cpu;
        program->cpus_used |= BIT(cpu);
        program->clocks[cpu] = as->named_clock;
    }
    LineRecord *record = current_record(as);
    if (!record)
        return;
    record->code = code;
    record->cpu = (uint8_t)cpu;
    record->reference = (uint8_t)reference;
    record->claims = claims;
}

static Reference reference_of(Expr expr) {
    if (!expr.count || (expr.count == 1 && expr.terms->kind == TERM_NUMBER))
        return REFERS_BY_NUMBER;
    const Term *last = &expr.terms[expr.count - 1];
    return last->kind == TERM_BINARY && last->op == OP_SUBTRACT ? REFERS_BELOW_NAME
                                                                : REFERS_BY_NAME;
}

void emit_code(Assembler *as, Code code, const Expr values[MAX_VALUES], bool is_chosen_length) {
    const Slot *slots = code.instruction->slots;
    Reference reference = reference_of(values[0]);
    const Claims *claims =
        as->claims.has_bound || as->claims.has_cost ? take_claims(as, code) : NULL;
    for (size_t i = 0; i < MAX_VALUES && slots[i].kind; i++)
        bind(as, values[i]);
    if (as->program.records.count && current_record(as)->size)
        begin_record(as);
    Hole hole = {code,
                 here(as),
                 (uint32_t)as->program.image.bytes.length,
                 (uint32_t)as->program.records.count,
                 .cpu = (uint8_t)as->language.cpu,
                 .syntax = (uint8_t)as->language.syntax,
                 .is_chosen_length = is_chosen_length};
    uint8_t *bytes = emit(as, code_size(code));
    if (bytes) {
        code_write(code, bytes);
        record_code(as, code, claims, reference);
        for (; hole.slot < MAX_VALUES && slots[hole.slot].kind; hole.slot++)
            fill_hole(as, &hole, values[hole.slot]);
    }
}

// Whether a symbol that is named like a register could have stood in its place.
static void check_shadowed_symbol(Assembler *as, Written written, const Match *match) {
    for (size_t i = 0; i < written.count && as->language.syntax != SYNTAX_INTEL; i++) {
        const Term *term = lone_term(&as->scanner.statement, &written.operands[i], TERM_WORD);
        Spelling as_value = match->entry->spelling;
        as_value.operands[i] = (Shape){MODE_VALUE, REG_NONE};
        if (term && match->shapes[i].mode == MODE_REGISTER &&
            is_defined(as->names, name_of(as->names, term->word)) &&
            find_spelling(&as_value, as->language.syntax))
            report_warning(&as->diagnostics, WARNING_AMBIGUOUS, place_at(as, term->column),
                           "'%s' is read as the register; write '+%s' for the symbol",
                           term->word->text, term->word->text);
    }
}

// Where Intel's CPUs set the parity flag after arithmetic, the others put overflow in it.
static void check_parity(Assembler *as, const Instruction *instruction) {
    enum { PARITY_COLUMN = 3 };
    const char *flags = isa_forms[instruction->form].flags;
    bool tests_parity =
        is_branch(instruction) && (instruction->target == REG_PO || instruction->target == REG_PE);
    if (tests_parity && as->has_overflow_flag && as->language.syntax == SYNTAX_INTEL &&
        as->language.cpu > CPU_8085)
        report_warning(&as->diagnostics, WARNING_PARITY, operation_place(as),
                       "after arithmetic this tests overflow on %s, and not parity as on the 8080; "
                       "'ora a' gives the parity of A",
                       cpus[as->language.cpu].name);
    if (is_branch(instruction))
        as->has_overflow_flag &= is_conditional(instruction) && instruction->action != ACTION_CALL;
    else if (strlen(flags) > PARITY_COLUMN && flags[PARITY_COLUMN] != '-')
        as->has_overflow_flag = flags[PARITY_COLUMN] == 'V';
}

static void warn_of_match(Assembler *as, Written written, const Match *match) {
    if (warning_is_enabled(&as->diagnostics, WARNING_PARITY))
        check_parity(as, match->code.instruction);
    uint8_t notes = match->code.instruction->notes;
    if (notes & NOTE_UNSURE)
        report_warning(&as->diagnostics, WARNING_MULTIPLY, operation_place(as),
                       "the R800's maker does not guarantee the result with this register");
    if (notes & NOTE_UNDOCUMENTED && BIT(as->language.cpu) & CPUS_WITH_UNDOCUMENTED)
        report_warning(&as->diagnostics, WARNING_UNDOCUMENTED, operation_place(as),
                       "this instruction is undocumented");
    if (match->doubts & DOUBT_BRACKETS &&
        (as->language.syntax != SYNTAX_INTEL || match->entry->is_borrowed))
        report_warning(&as->diagnostics, WARNING_PARENTHESES,
                       place_at(as, written.operands[written.count - 1].start),
                       "there is no such form with memory, so the brackets only group");
    if (match->doubts & DOUBT_REGISTER_AS_NAME && as->language.syntax != SYNTAX_INTEL)
        report_warning(
            &as->diagnostics, WARNING_AMBIGUOUS, operation_place(as),
            "there is no such form with a register, so the symbol of that name is taken");
    if (match->doubts & DOUBT_NAME_AS_REGISTER)
        check_shadowed_symbol(as, written, match);
}

static void emit_match(Assembler *as, Written written, const Match *match) {
    warn_of_match(as, written, match);
    Expr values[MAX_VALUES] = {{0}};
    for (size_t i = 0, count = 0; i < written.count; i++)
        if (mode_has_value(match->shapes[i].mode))
            values[count++] = operand_value(as, &written.operands[i], match->shapes[i]);
    emit_code(as, match->code, values, false);
}

static bool is_available(const Assembler *as, Code code) {
    uint32_t owners = code_cpus(code);
    bool is_r800_only = owners == (BIT(CPU_R800) | BIT(CPU_TURBOR));
    return owners & BIT(as->language.cpu) ||
           (is_r800_only && as->dialect->instructions.multiplies_on_any_cpu &&
            as->named_cpu == CPU_NONE);
}

// Intel's assemblers know registers only as numbers, and ignore a pair's lowest bit: "push a" is
// "push psw". Tries each register with the number; if none matches, the last stays in place.
static bool match_register_number(Assembler *as, Written written, Operand *operand, int64_t number,
                                  Match *match) {
    static const char *const names[] = {"b", "c", "d", "e", "h", "l", "psw sp m", "psw a"};
    *operand = (Operand){operand->first, 1, operand->start, operand->end, WRAP_NONE};
    for (Text rest = text_of(names[number]); rest.length;) {
        as->scanner.statement.terms.items[operand->first] =
            (Term){TERM_WORD, .column = operand->start,
                   .word = word_intern(as->words, text_split(&rest, ' '))};
        if (match_and_detect(as, written, match))
            return true;
    }
    return false;
}

static bool match_numbered_registers(Assembler *as, Written written, Match *match) {
    enum { NUMBER_OF_A = 7 };
    Statement *statement = &as->scanner.statement;
    for (size_t i = 0; i < written.count && i < 2; i++) {
        Operand *operand = &statement->operands.items[i];
        Shape shape = operand_shape(as, operand, SYNTAX_INTEL);
        int64_t number = NUMBER_OF_A;
        if ((shape.mode == MODE_REGISTER && shape.reg != REG_A) || !operand->count)
            continue;
        if (shape.mode != MODE_REGISTER &&
            (!layout_value(as, operand_expr(statement, operand), &number) || number < 0 ||
             number > NUMBER_OF_A))
            return false;
        if (match_register_number(as, written, operand, number, match))
            return true;
    }
    return false;
}

static bool expand_compound(Assembler *as, Written written) {
    Buffer source = {0};
    bool is_list =
        as->dialect->instructions.has_stack_lists && write_stack_list(as, written, &source);
    bool is_compound = is_list || (!is_generated_code(as) && write_compound(as, written, &source));
    if (is_list || (is_compound && as->dialect->instructions.has_compounds))
        push_generated(as, FRAME_CODE, buffer_text(&source));
    else if (is_compound)
        error_at(as, operation_place(as), "this is not one instruction; write '%.*s'",
                 (int)source.length - 2, source.data + 1);
    buffer_free(&source);
    return is_compound;
}

static bool find_match(Assembler *as, Written written, Match *match) {
    if (is_generated_code(as))
        return match_instruction(as, written, as->language.syntax, match) ||
               match_instruction(as, written, SYNTAX_ZILOG, match);
    return match_and_detect(as, written, match) ||
           (as->language.literals->keywords_are_numbers && as->language.syntax == SYNTAX_INTEL &&
            written.mnemonic && match_numbered_registers(as, written, match));
}

static void assemble_written(Assembler *as, Written written) {
    Match match;
    bool is_matched = find_match(as, written, &match);
    if (is_matched && is_available(as, match.code)) {
        emit_match(as, written, &match);
        return;
    }
    // "ld hl,(ix+1)" is an instruction of the KC160, and to some dialects two of the Z80's.
    if ((!is_matched || as->dialect->instructions.has_compounds) && expand_compound(as, written))
        return;
    // On the 8080, "cpi" lacks an operand more likely than it lacks a Z80.
    bool is_own_mnemonic = isa_mnemonics[written.mnemonic].syntaxes & BIT(as->language.syntax);
    if (is_matched && !(match.entry->is_borrowed && is_own_mnemonic && !written.count))
        report_wrong_cpu(as, written, match.code);
    else
        report_mismatch(as, written);
}

// How many of the operands make the first of several instructions, as in sjasmplus's "push af,bc".
static size_t first_group_size(Assembler *as, Written written) {
    for (size_t i = 0; i < written.count; i++)
        if (!written.operands[i].count)
            return i;
    Match match;
    if (as->foreign.needs_double_comma || written.count < 2)
        return written.count;
    // Here "sub a,b" is two subtractions.
    bool is_whole = match_instruction(as, written, SYNTAX_ZILOG, &match);
    if (is_whole &&
        match.code.instruction->spellings[SYNTAX_ZILOG].operands[written.count - 1].mode !=
            MODE_NONE)
        return written.count;
    if (is_whole)
        report_warning(&as->diagnostics, WARNING_AMBIGUOUS, operation_place(as),
                       "in this dialect each operand makes an instruction; leave out the 'a,'");
    as->scratch.length = 0;
    if (write_compound(as, written, &as->scratch))
        return written.count;
    for (size_t size = MIN(written.count - 1, 2); size; size--) {
        Written group = {written.mnemonic, written.operands, size};
        if (match_instruction(as, group, SYNTAX_ZILOG, &match) &&
            !is_branch(match.code.instruction))
            return size;
    }
    return written.count;
}

void assemble_instruction(Assembler *as) {
    const Statement *statement = &as->scanner.statement;
    Written rest = {statement->operation->mnemonic, statement->operands.items,
                    statement->operands.count};
    const Frame *frame = as->frame;
    while (as->dialect->instructions.has_multiple_operands && !is_generated_code(as)) {
        size_t size = first_group_size(as, rest),
               used = size + (size < rest.count && !rest.operands[size].count);
        if (used >= rest.count)
            break;
        assemble_written(as, (Written){rest.mnemonic, rest.operands, size});
        if (as->frame != frame) {
            error_at(as, operation_place(as),
                     "a form of several instructions must come last in a list of operands");
            return;
        }
        rest = (Written){rest.mnemonic, rest.operands + used, rest.count - used};
    }
    assemble_written(as, rest);
}
