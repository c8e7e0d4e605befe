#include "tools/explain.h"

#include "asm/assemble.h"
#include "asm/emit/instruction.h"
#include "asm/emit/mismatch.h"
#include "asm/emit/patch.h"
#include "asm/emit/target.h"
#include "tools/describe.h"
#include "tools/heading.h"
#include "tools/operand_text.h"

Assembler *explain_start(Settings *settings, FileSet *files) {
    settings->sources.count = 0;
    settings->cpu = CPU_KC160; // the one that knows every register's name
    settings->warnings.enabled = 0;
    return assemble(settings, files);
}

static void write_summary(Buffer *out, const Instruction *instruction) {
    buffer_printf(out, "%s%s\n", out->length ? "\n" : "", isa_forms[instruction->form].summary);
}

static void explain_forms(Buffer *out, const bool *is_wanted) {
    for (const Instruction *in = isa_instructions; in < isa_instructions + isa_instruction_count;
         in++)
        if (starts_form(in) && is_wanted[in->form]) {
            write_summary(out, in);
            describe_form(out, in);
        }
}

static bool explain_heading(Buffer *out, Text heading, uint32_t syntaxes) {
    bool *is_wanted = allocate(isa_form_count, sizeof *is_wanted);
    bool is_heading = find_heading(heading, syntaxes, is_wanted);
    if (is_heading)
        explain_forms(out, is_wanted);
    free(is_wanted);
    return is_heading;
}

// An alias such as "exa" is the mnemonic of no row, so the index is searched.
static void explain_mnemonic(Buffer *out, uint16_t mnemonic, uint32_t syntaxes) {
    bool *is_wanted = allocate(isa_form_count, sizeof *is_wanted);
    for (size_t i = 0; i < COUNT_OF(isa_index); i++) {
        const IndexEntry *entry = &isa_entries[isa_index[i]];
        bool is_match = entry->spelling.mnemonic == mnemonic && syntaxes & BIT(entry->syntax);
        for (const Instruction *in = &isa_instructions[entry->instruction]; is_match && in;
             in = next_literal(in))
            is_wanted[in->form] = true;
    }
    explain_forms(out, is_wanted);
    free(is_wanted);
}

// Has the assembler encode the values that are known, so that they are checked as in a program.
// Returns a bit for each slot that is.
static uint32_t encode(Assembler *as, Written written, const Match *match) {
    Expr values[MAX_VALUES] = {{0}};
    Term no_value = {.kind = TERM_FAILED};
    uint32_t known = 0;
    for (size_t i = 0, slot = 0; i < written.count; i++) {
        if (!mode_has_value(match->shapes[i].mode))
            continue;
        values[slot] = operand_value(as, &written.operands[i], match->shapes[i]);
        Result result = value_now(as, values[slot]);
        int64_t distance;
        if (result.outcome == EVALUATED &&
            (match->code.instruction->slots[slot].kind != SLOT_RELATIVE ||
             jump_distance(0, result.value, CPU_Z80, &distance)))
            known |= BIT(slot);
        else
            values[slot] = (Expr){&no_value, 1, 0};
        slot++;
    }
    as->language.cpu = code_cpus(match->code) & BIT(CPU_KC160_Z80) ? CPU_KC160_Z80 : CPU_Z80;
    as->counter.address = 0;
    as->program.image.is_stream = true;
    as->program.image.bytes.length = 0;
    emit_code(as, match->code, values, true);
    return known;
}

static void write_bytes(Buffer *out, Code code, const uint8_t *bytes, uint32_t known) {
    for (size_t offset = 0; offset < code_size(code);) {
        SlotKind unknown = SLOT_NONE;
        for (size_t slot = 0; slot < MAX_VALUES; slot++)
            if (!(known & BIT(slot)) && slot_size(code.instruction->slots[slot].kind) &&
                code_slot_offset(code, slot) == offset)
                unknown = code.instruction->slots[slot].kind;
        buffer_string(out, offset ? " " : "");
        if (unknown)
            buffer_string(out, slot_name(unknown));
        else
            buffer_hex(out, bytes[offset], 2);
        offset += MAX(slot_size(unknown), 1);
    }
}

static void explain_match(Assembler *as, Written written, Match match, Buffer *out) {
    Text values[MAX_VALUES];
    written_values(as, written, &match, values);
    uint32_t known = encode(as, written, &match);
    if (as->diagnostics.error_count)
        return;
    const uint8_t *bytes = (const uint8_t *)as->program.image.bytes.data;
    bool has_literal = match.code.instruction->slots[0].kind == SLOT_LITERAL;
    write_summary(out, match.code.instruction);
    if (has_literal && !(known & 1)) {
        describe_form(out, match.code.instruction);
        return;
    }
    Code code = has_literal ? code_read(bytes, as->program.image.bytes.length,
                                        match.code.page ? CPU_KC160 : as->language.cpu)
                            : match.code;
    Particulars particulars = {0};
    for (Syntax syntax = 0; syntax < SYNTAX_COUNT; syntax++)
        spell_code(&particulars.spellings[syntax], code, syntax, values, 0);
    write_bytes(&particulars.bytes, code, bytes, known);
    describe(out, code, &particulars);
}

// "jp 5" is one instruction to Zilog and another to Intel, and both are shown.
static void explain_instruction(Assembler *as, Buffer *out) {
    const Statement *statement = &as->scanner.statement;
    Written written = {statement->operation->mnemonic, statement->operands.items,
                       statement->operands.count};
    Syntax presumed = as->language.syntax;
    uint32_t syntaxes =
        (other_matching_syntaxes(as, written) | BIT(presumed)) & as->language.possible_syntaxes;
    const Instruction *shown = NULL;
    for (Syntax syntax = 0; syntax < SYNTAX_COUNT; syntax++) {
        Match match;
        parse_statement(&as->scanner, as->line->start, 0);
        as->language.cpu = CPU_KC160;
        if (syntaxes & BIT(syntax) && match_instruction(as, written, syntax, &match) &&
            match.code.instruction != shown) {
            shown = match.code.instruction;
            explain_match(as, written, match, out);
        }
    }
    if (!shown)
        report_mismatch(as, written);
}

void explain(Assembler *as, const char *instruction, Buffer *out) {
    Text given = text_of(instruction);
    if (explain_heading(out, given, as->language.possible_syntaxes))
        return;
    as->scratch.length = 0;
    buffer_printf(&as->scratch, " %.*s\n", (int)text_split(&given, '\n').length, instruction);
    const File *file = files_add(as->files, "<command line>", buffer_text(&as->scratch));
    as->line = NEW(&as->arena, Line);
    *as->line =
        (Line){file->bytes.data, file, .length = (uint32_t)file->bytes.length - 1, .number = 1};
    const Statement *statement = &as->scanner.statement;
    parse_statement(&as->scanner, as->line->start, 0);
    if (!report_remarks(as, statement))
        return;
    if (!statement->operation || statement->directive || as->scanner.next)
        error_at(as, place_at(as, 1),
                 "expected one instruction or a mnemonic; trias(5) describes the directives");
    else if (!statement->operation->mnemonic)
        report_unknown_operation(as);
    else if (statement->operands.count)
        explain_instruction(as, out);
    else
        explain_mnemonic(out, statement->operation->mnemonic, as->language.possible_syntaxes);
    if (!out->length && !as->diagnostics.error_count)
        error_at(as, operation_place(as), "%s syntax has no such mnemonic",
                 syntax_title(as->language.syntax));
}
