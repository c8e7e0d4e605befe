#include "tools/explain.h"

#include "asm/probe.h"
#include "tools/describe.h"
#include "tools/heading.h"

Assembler *explain_start(Settings *settings, FileSet *files) {
    settings->sources.count = 0;
    if (settings->cpu != CPU_EZ80_ADL)
        settings->cpu = CPU_KC160; // the one that knows the most registers' names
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

static void write_bytes(Buffer *out, Code code, const uint8_t *bytes, uint32_t known) {
    for (size_t offset = 0; offset < code_size(code);) {
        SlotKind unknown = SLOT_NONE;
        for (size_t slot = 0; slot < MAX_VALUES; slot++)
            if (!(known & BIT(slot)) && slot_size(code_slot_kind(code, slot)) &&
                code_slot_offset(code, slot) == offset)
                unknown = code_slot_kind(code, slot);
        buffer_string(out, offset ? " " : "");
        if (unknown)
            buffer_string(out, slot_name(unknown));
        else
            buffer_hex(out, bytes[offset], 2);
        offset += MAX(slot_size(unknown), 1);
    }
}

static void explain_match(Assembler *as, const Spelt *spelt, Syntax syntax, Buffer *out) {
    uint8_t bytes[MAX_INSTRUCTION_SIZE + 1];
    uint32_t known = probe_encode(as, syntax, bytes);
    if (assembly_diagnostics(as)->error_count)
        return;
    bool has_literal = spelt->code.instruction->slots[0].kind == SLOT_LITERAL;
    write_summary(out, spelt->code.instruction);
    if (has_literal && !(known & 1)) {
        describe_form(out, spelt->code.instruction);
        return;
    }
    Code code = spelt->code;
    while (has_literal &&
           code.instruction->bytes[code.instruction->size - 1] != bytes[code_size(code) - 1])
        code.instruction = next_literal(code.instruction);
    Particulars particulars = {0};
    for (Syntax shown = 0; shown < SYNTAX_COUNT; shown++)
        spell_code(&particulars.spellings[shown], code, shown, spelt->values, 0);
    write_bytes(&particulars.bytes, code, bytes, known);
    describe(out, code, &particulars);
}

// Shows what the line spells on `cpu`, apart from what one of the `covered` CPUs has too.
static void explain_on(Assembler *as, Line *line, Cpu cpu, uint32_t covered, bool *is_shown,
                       Buffer *out) {
    probe_use_cpu(as, cpu);
    for (Syntax syntax = 0; syntax < SYNTAX_COUNT; syntax++) {
        const char *at = line->start;
        Spelt spelt;
        if (!probe_parse(as, line, &at, probe_first_syntax(as))->operation->mnemonic ||
            !(probe_syntaxes(as) & BIT(syntax)) || !probe_match(as, syntax, &spelt))
            continue;
        const Instruction *instruction = spelt.code.instruction;
        if (!is_shown[instruction->form] && !(instruction->cpus & covered) &&
            !assembly_diagnostics(as)->error_count) {
            is_shown[instruction->form] = true;
            explain_match(as, &spelt, syntax, out);
        }
    }
}

// "jp 5" is one instruction to Zilog and another to Intel, as "tst 5" is to the Z180 and the Z80N.
// All are shown.
static void explain_instruction(Assembler *as, Line *line, Buffer *out) {
    Cpu first = probe_language(as)->cpu;
    bool *is_shown = allocate(isa_form_count, sizeof *is_shown);
    explain_on(as, line, first, 0, is_shown, out);
    for (Cpu cpu = 0; first != CPU_EZ80_ADL && cpu < CPU_COUNT; cpu++)
        explain_on(as, line, cpu, out->length ? KC160_CPUS | (BIT(cpu) - 1) : 0, is_shown, out);
    free(is_shown);
    if (out->length || assembly_diagnostics(as)->error_count)
        return;
    const char *at = line->start;
    probe_use_cpu(as, first);
    probe_parse(as, line, &at, probe_first_syntax(as));
    probe_report_mismatch(as);
}

static Line line_of(FileSet *files, Text instruction) {
    Buffer text = {0};
    buffer_char(&text, ' ');
    buffer_append(&text, text_split(&instruction, '\n'));
    File *file = files_add(files, "<command line>", buffer_text(&text));
    buffer_free(&text);
    file_decode(file, NULL);
    Text rest = file->text, first = take_line(&rest);
    return (Line){first.start, file, .length = (uint32_t)first.length, .number = 1};
}

// Changes to the first CPU on which the word is a mnemonic, if it is none on the present one.
static bool use_owner(Assembler *as, const Word *word) {
    uint32_t owners =
        suffixed_mnemonic(word) ? EZ80_CPUS : isa_mnemonics[mnemonic_named(word_text(word))].cpus;
    if (word->mnemonic || !owners)
        return false;
    probe_use_cpu(as, first_cpu(owners));
    return true;
}

void explain(Assembler *as, FileSet *files, const char *instruction, Buffer *out) {
    Diagnostics *diagnostics = assembly_diagnostics(as);
    uint32_t syntaxes = probe_language(as)->possible_syntaxes;
    if (explain_heading(out, text_of(instruction), syntaxes))
        return;
    Line line = line_of(files, text_of(instruction));
    const char *next = line.start;
    const Statement *statement = probe_parse(as, &line, &next, probe_first_syntax(as));
    if (statement->operation && use_owner(as, statement->operation)) {
        next = line.start;
        probe_parse(as, &line, &next, probe_first_syntax(as));
    }
    if (!probe_report_remarks(as))
        return;
    if (!statement->operation || statement->directive || next)
        report_error(diagnostics, (Place){&line, 1},
                     "expected one instruction or a mnemonic; trias(5) describes the directives");
    else if (!statement->operation->mnemonic)
        probe_report_mismatch(as);
    else if (statement->operation->suffix || statement->operands.count)
        explain_instruction(as, &line, out);
    else
        explain_mnemonic(out, statement->operation->mnemonic, syntaxes);
    if (!out->length && !diagnostics->error_count)
        report_error(diagnostics, (Place){&line, statement->column},
                     "%s syntax has no such mnemonic", syntax_title(probe_first_syntax(as)));
}
