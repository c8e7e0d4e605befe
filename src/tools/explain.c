#include "tools/explain.h"

#include "asm/probe.h"
#include "tools/describe.h"
#include "tools/explain_bytes.h"
#include "tools/heading.h"
#include "tools/times.h"

typedef struct {
    Buffer *out;
    const uint32_t *clocks;
} Answer;

Assembler *explain_start(Settings *settings, FileSet *files) {
    settings->sources.count = 0;
    if (settings->cpu != CPU_EZ80_ADL)
        settings->cpu = CPU_KC160; // the one that knows the most registers' names
    settings->warnings.enabled = 0;
    return assemble(settings, files);
}

// Makes the line's first statement the one that the probe works on.
static const Statement *parse_first(Assembler *as, Line *line) {
    return probe_parse(as, line, &(const char *){line->start}, probe_first_syntax(as));
}

static void explain_form(Answer answer, const Instruction *first) {
    write_summary(answer.out, first);
    describe_form(answer.out, first, list_times((Code){.instruction = first}, NULL, answer.clocks));
}

static void explain_forms(Answer answer, const bool *is_wanted) {
    for (const Instruction *in = isa_instructions; in < isa_instructions + isa_instruction_count;
         in++)
        if (starts_form(in) && is_wanted[in->form])
            explain_form(answer, in);
}

static bool explain_heading(Answer answer, Text heading, uint32_t syntaxes) {
    bool *is_wanted = allocate(isa_form_count, sizeof *is_wanted);
    bool is_heading = find_heading(heading, syntaxes, is_wanted);
    if (is_heading)
        explain_forms(answer, is_wanted);
    free(is_wanted);
    return is_heading;
}

// An alias such as "exa" is the mnemonic of no row, so the index is searched.
static void explain_mnemonic(Answer answer, uint16_t mnemonic, uint32_t syntaxes) {
    bool *is_wanted = allocate(isa_form_count, sizeof *is_wanted);
    for (size_t i = 0; i < COUNT_OF(isa_index); i++) {
        const IndexEntry *entry = &isa_entries[isa_index[i]];
        bool is_match = entry->spelling.mnemonic == mnemonic && syntaxes & BIT(entry->syntax);
        for (const Instruction *in = &isa_instructions[entry->instruction]; is_match && in;
             in = next_literal(in))
            is_wanted[in->form] = true;
    }
    explain_forms(answer, is_wanted);
    free(is_wanted);
}

static void explain_match(Assembler *as, const Spelt *spelt, Syntax syntax, Answer answer) {
    uint8_t bytes[MAX_INSTRUCTION_SIZE + 1];
    uint32_t known = probe_encode(as, syntax, bytes);
    if (assembly_diagnostics(as)->error_count)
        return;
    bool has_literal = spelt->code.instruction->slots[0].kind == SLOT_LITERAL;
    if (has_literal && !(known & 1)) {
        explain_form(answer, spelt->code.instruction);
        return;
    }
    Code code = spelt->code;
    while (has_literal &&
           code.instruction->bytes[code.instruction->size - 1] != bytes[code_size(code) - 1])
        code.instruction = next_literal(code.instruction);
    write_entry(answer.out, code, spelt->values, bytes, known, answer.clocks);
}

// Shows what the line spells on `cpu`, apart from what one of the `covered` CPUs has too.
static void explain_on(Assembler *as, Line *line, Cpu cpu, uint32_t covered, bool *is_shown,
                       Answer answer) {
    probe_use_cpu(as, cpu);
    for (Syntax syntax = 0; syntax < SYNTAX_COUNT; syntax++) {
        Spelt spelt;
        if (!parse_first(as, line)->operation->mnemonic || !(probe_syntaxes(as) & BIT(syntax)) ||
            !probe_match(as, syntax, &spelt))
            continue;
        const Instruction *instruction = spelt.code.instruction;
        if (!is_shown[instruction->form] && !(instruction->cpus & covered) &&
            !assembly_diagnostics(as)->error_count) {
            is_shown[instruction->form] = true;
            explain_match(as, &spelt, syntax, answer);
        }
    }
}

// "jp 5" is one instruction to Zilog and another to Intel, as "tst 5" is to the Z180 and the Z80N.
// All are shown.
static void explain_instruction(Assembler *as, Line *line, Answer answer) {
    Cpu first = probe_language(as)->cpu;
    bool *is_shown = allocate(isa_form_count, sizeof *is_shown);
    explain_on(as, line, first, 0, is_shown, answer);
    for (Cpu cpu = 0; first != CPU_EZ80_ADL && cpu < CPU_COUNT; cpu++)
        explain_on(as, line, cpu, answer.out->length ? KC160_CPUS | (BIT(cpu) - 1) : 0, is_shown,
                   answer);
    free(is_shown);
    if (answer.out->length || assembly_diagnostics(as)->error_count)
        return;
    probe_use_cpu(as, first);
    parse_first(as, line);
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

static void explain_line(Assembler *as, Line *line, Answer answer) {
    Diagnostics *diagnostics = assembly_diagnostics(as);
    uint32_t syntaxes = probe_language(as)->possible_syntaxes;
    const char *next = line->start;
    const Statement *statement = probe_parse(as, line, &next, probe_first_syntax(as));
    if (statement->operation && use_owner(as, statement->operation)) {
        next = line->start;
        probe_parse(as, line, &next, probe_first_syntax(as));
    }
    if (!probe_report_remarks(as))
        return;
    if (!statement->operation || statement->directive || next)
        report_error(diagnostics, (Place){line, 1},
                     "expected one instruction or a mnemonic; trias(5) describes the directives");
    else if (!statement->operation->mnemonic)
        probe_report_mismatch(as);
    else if (statement->operation->suffix || statement->operands.count)
        explain_instruction(as, line, answer);
    else
        explain_mnemonic(answer, statement->operation->mnemonic, syntaxes);
    if (!answer.out->length && !diagnostics->error_count)
        report_error(diagnostics, (Place){line, statement->column},
                     "%s syntax has no such mnemonic", syntax_title(probe_first_syntax(as)));
}

// A lone "db" is more likely a question about the directive than about that byte.
static bool is_lone_directive(Assembler *as, Line *line, Text bytes) {
    return bytes.length == 1 && parse_first(as, line)->directive;
}

static void explain_as_bytes(Assembler *as, Line *line, const Question *question, Text bytes,
                             Buffer *out) {
    Diagnostics *diagnostics = assembly_diagnostics(as);
    diagnostics_forget(diagnostics);
    out->length = 0;
    if (is_lone_directive(as, line, bytes))
        report_error(diagnostics, (Place){line, 1},
                     "trias(5) describes the directives; for the byte, write 0x%02X",
                     (uint8_t)bytes.start[0]);
    else if (!explain_bytes(out, bytes, question->cpu, question->clocks))
        report_error(diagnostics, (Place){line, 1},
                     "these bytes hold an opcode that is cut short, or unknown on %s%s",
                     question->cpu == CPU_NONE ? "every CPU" : "the ",
                     question->cpu == CPU_NONE ? "" : cpus[question->cpu].name);
}

// Whether text that is neither an instruction nor bytes was more likely meant as bytes.
static bool begins_like_bytes(Assembler *as, Line *line, Text text, Text good_bytes) {
    const Statement *statement = parse_first(as, line);
    if (statement->directive || (statement->operation && statement->operation->mnemonic))
        return false;
    return good_bytes.length || (text.length && is_one_of(text.start[0], "0123456789$#&"));
}

// "cc 10" is an instruction and could be bytes, so bytes are tried last.
void explain(Assembler *as, FileSet *files, const Question *question, Buffer *out) {
    Answer answer = {out, question->clocks};
    Text text = text_of(question->text);
    if (explain_heading(answer, text, probe_language(as)->possible_syntaxes))
        return;
    bool began_well = !assembly_diagnostics(as)->error_count;
    Line line = line_of(files, text);
    explain_line(as, &line, answer);
    Diagnostics *diagnostics = assembly_diagnostics(as);
    if (!began_well || !diagnostics->error_count)
        return;
    Buffer bytes = {0};
    if (parse_bytes(text, &bytes)) {
        explain_as_bytes(as, &line, question, buffer_text(&bytes), out);
    } else if (begins_like_bytes(as, &line, text_trim(text), buffer_text(&bytes))) {
        diagnostics_forget(diagnostics);
        report_error(diagnostics, (Place){&line, 1},
                     "these are not bytes; write two hex digits for each, as in '3E 05', or mark "
                     "each, as in '0x3E,5h'");
    }
    buffer_free(&bytes);
}
