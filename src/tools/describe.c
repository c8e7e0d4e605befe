#include "tools/describe.h"

enum { INDENT = 10, WIDTH = 72 };

static void begin_line(Buffer *out, const char *heading) {
    buffer_printf(out, "  %-*s", INDENT - 2, heading);
}

// Breaks the text after commas, to fit a terminal.
void describe_line(Buffer *out, const char *heading, Buffer *text) {
    if (!text->length)
        return;
    size_t column = INDENT;
    begin_line(out, heading);
    for (Text rest = buffer_text(text); rest.length;) {
        Text part = text_split(&rest, ',');
        if (column > INDENT && column + part.length >= WIDTH) {
            buffer_char(out, '\n');
            begin_line(out, "");
            column = INDENT;
            part = text_trim(part);
        }
        buffer_append(out, part);
        buffer_string(out, rest.length ? "," : "");
        column += part.length + 1;
    }
    buffer_char(out, '\n');
    text->length = 0;
}

void describe_note(Buffer *out, const char *note) {
    begin_line(out, "note");
    buffer_printf(out, "%s\n", note);
}

static void list_cycles(Buffer *text, Code code) {
    for (Cpu cpu = 0; cpu < CPU_COUNT; cpu++)
        if (code_cpus(code) & BIT(cpu)) {
            buffer_printf(text, "%s%s ", text->length ? ", " : "", cpus[cpu].name);
            spell_cycles(text, code_cycles(code_on(code.instruction, code.prefix, cpu), cpu));
        }
}

static void list_flags(Buffer *text, const char *flags) {
    static const char *const names[] = {"S", "Z", "H", "P/V", "N", "C"};
    static const char marks[] = "*01PV?";
    static const char *const meanings[] = {"by the result", "cleared",     "set",
                                           "is parity",     "is overflow", "undefined"};
    for (size_t mark = 0; marks[mark]; mark++) {
        if (!strchr(flags, marks[mark]))
            continue;
        buffer_string(text, text->length ? ", " : "");
        for (size_t i = 0; flags[i]; i++)
            if (flags[i] == marks[mark])
                buffer_printf(text, "%s ", names[i]);
        buffer_string(text, meanings[mark]);
    }
    buffer_string(text, text->length ? "" : "unchanged");
}

static void write_notes(Buffer *out, Code code) {
    static const struct {
        FormNote note;
        const char *text;
    } notes[] = {
        {NOTE_UNDOCUMENTED, "undocumented on the Z80 or 8085"},
        {NOTE_UNSURE, "the R800's maker does not guarantee the result"},
        {NOTE_PAGED, "on the kc160 it takes the page prefixes x, y, z, a and p"},
        {NOTE_PAGED_BUT_PP, "on the kc160 it takes the page prefixes x, y, z and a"},
    };
    for (size_t i = 0; i < COUNT_OF(notes); i++)
        if (code.instruction->notes & notes[i].note && !code.prefix)
            describe_note(out, notes[i].text);
}

void describe(Buffer *out, Code code, Particulars *particulars) {
    const Form *form = &isa_forms[code.instruction->form];
    for (Syntax syntax = 0; syntax < SYNTAX_COUNT; syntax++) {
        begin_line(out, syntax_title(syntax));
        Syntax style = wording_of(code, syntax).style;
        if (style == syntax)
            buffer_printf(out, "%s\n", buffer_terminated(&particulars->spellings[syntax]));
        else
            buffer_printf(out, "none; write the %s form\n", syntax_title(style));
        buffer_free(&particulars->spellings[syntax]);
    }
    Buffer *text = &particulars->bytes;
    describe_line(out, "bytes", text);
    list_cycles(text, code);
    describe_line(out, "cycles", text);
    if (form->flags[0]) {
        list_flags(text, form->flags);
        describe_line(out, "flags", text);
    }
    if (form->bus[0] && code_cpus(code) & BIT(CPU_Z80)) {
        spell_bus(text, form);
        describe_line(out, "Z80 bus", text);
    }
    describe_line(out, "time", &particulars->times);
    write_notes(out, code);
    buffer_free(&particulars->times);
    buffer_free(text);
}

void describe_form(Buffer *out, const Instruction *first, Buffer times) {
    const Form *form = &isa_forms[first->form];
    Particulars particulars = {.times = times};
    for (Syntax syntax = 0; syntax < SYNTAX_COUNT; syntax++)
        spell_form(&particulars.spellings[syntax], form, syntax);
    buffer_string(&particulars.bytes, form->pattern);
    describe(out, (Code){.instruction = first}, &particulars);
    Buffer text = {0};
    for (const Field *field = isa_fields; field < isa_fields + isa_field_count; field++)
        if (strchr(form->pattern, field->letter)) {
            spell_field_codes(&text, field);
            describe_line(out, "where", &text);
        }
    buffer_free(&text);
}

bool starts_form(const Instruction *instruction) {
    return instruction == isa_instructions || instruction[-1].form != instruction->form;
}
