#include "isa/spell.h"

Wording wording_of(Code code, Syntax syntax) {
    const Spelling *spellings = code.instruction->spellings;
    if (code_page(code) || !spellings[syntax].mnemonic)
        syntax = spellings[SYNTAX_ZILOG].mnemonic ? SYNTAX_ZILOG : SYNTAX_INTEL;
    Wording wording = {spellings[syntax], syntax, code_page(code),
                       is_conditional(code.instruction)};
    // rld and rrd have no operand to show the page on, so they take the R800's.
    if (code_page(code) && wording.spelling.operands[0].mode == MODE_NONE)
        wording.spelling.operands[0] = spellings[SYNTAX_R800].operands[0];
    return wording;
}

void spell_operand(Buffer *out, const Wording *wording, size_t operand, Text value) {
    Shape shape = wording->spelling.operands[operand];
    const char *brackets = wording->style == SYNTAX_R800 ? "[]" : "()";
    if (mode_is_indirect(shape.mode))
        buffer_char(out, brackets[0]);
    if (wording->page && operand == paged_operand(&wording->spelling)) {
        const Prefix *page = &isa_prefixes[wording->page];
        if (shape.reg)
            buffer_string(out, page->name);
        else
            buffer_printf(out, "%s:", registers[page->reg].name);
    }
    if (shape.reg && wording->style == SYNTAX_R800 && !wording->has_condition)
        buffer_char(out, '.');
    buffer_string(out, registers[shape.reg].name);
    if (mode_has_value(shape.mode))
        buffer_append(out, value);
    if (mode_steps(shape.mode))
        buffer_string(out, shape.mode == MODE_AT_RISING ? "++" : "--");
    if (mode_is_indirect(shape.mode))
        buffer_char(out, brackets[1]);
}

void spell_literal(Buffer *out, const Instruction *instruction, Syntax syntax) {
    if (instruction->flow != FLOW_CALL)
        buffer_decimal(out, instruction->literal);
    else if (syntax == SYNTAX_INTEL)
        buffer_decimal(out, instruction->literal / 8);
    else
        buffer_hex_literal(out, instruction->literal, 2);
}

void spell_code(Buffer *out, Code code, Syntax syntax, const Text values[MAX_VALUES],
                size_t width) {
    Wording wording = wording_of(code, syntax);
    const Shape *operands = wording.spelling.operands;
    size_t start = out->length;
    buffer_string(out, isa_mnemonics[wording.spelling.mnemonic].name);
    if (code_suffix(code))
        buffer_printf(out, ".%s", code_suffix(code));
    size_t length = out->length - start;
    for (size_t i = 0, slot = 0; i < MAX_OPERANDS && operands[i].mode != MODE_NONE; i++) {
        buffer_repeat(out, i ? ',' : ' ', i || width <= length ? 1 : width - length);
        bool has_value = mode_has_value(operands[i].mode);
        if (has_value && code.instruction->slots[slot].kind == SLOT_LITERAL)
            spell_literal(out, code.instruction, syntax);
        else
            spell_operand(out, &wording, i, has_value ? values[slot] : text_of(""));
        slot += has_value;
    }
}

const char *slot_name(SlotKind kind) {
    static const char *const names[] = {
        [SLOT_NONE] = "",      [SLOT_BYTE] = "N",         [SLOT_WORD] = "NN",
        [SLOT_TRIPLE] = "NNN", [SLOT_DISPLACEMENT] = "D", [SLOT_RELATIVE] = "E",
        [SLOT_LITERAL] = "",   [SLOT_SWAPPED] = "NN",
    };
    return names[kind];
}

void spell_pattern(Buffer *out, Code code, Syntax syntax) {
    Text values[MAX_VALUES];
    for (size_t i = 0; i < MAX_VALUES; i++) {
        SlotKind kind = code_slot_kind(code, i);
        values[i] = text_of(kind == SLOT_DISPLACEMENT ? "+D" : slot_name(kind));
    }
    spell_code(out, code, syntax, values, 0);
}

void spell_form(Buffer *out, const Form *form, Syntax syntax) {
    if (!form->spellings[syntax][0])
        syntax = form->spellings[SYNTAX_ZILOG][0] ? SYNTAX_ZILOG : SYNTAX_INTEL;
    buffer_string(out, form->spellings[syntax]);
}

void spell_field_codes(Buffer *out, const Field *field) {
    size_t count = 1;
    for (const char *c = field->members; *c; c++)
        count += *c == ' ';
    buffer_char(out, field->letter);
    const char *separator = ": ";
    Text rest = text_of(field->members);
    for (size_t code = 0; code < count; code++) {
        Text member = text_split(&rest, ' ');
        if (text_is(member, "-"))
            continue;
        buffer_string(out, separator);
        for (size_t bit = count / 2; bit; bit /= 2)
            buffer_char(out, code & bit ? '1' : '0');
        buffer_printf(out, " %.*s", SHOWN(member));
        separator = ", ";
    }
}

void spell_cycles(Buffer *out, Cycles cycles) {
    if (cycles.certainty != FIGURE_EXACT)
        buffer_char(out, certainty_mark(cycles.certainty));
    if (has_figure(cycles.certainty))
        buffer_decimal(out, cycles.taken);
    if (cycles.is_pair) {
        buffer_char(out, '/');
        buffer_decimal(out, cycles.not_taken);
    }
}

void spell_bus(Buffer *out, const Form *form) {
    static const char letters[] = "FRWIOX";
    static const char *const names[] = {"fetch", "read", "write", "in", "out", "internal"};
    for (const char *c = form->bus; *c; c++)
        if (is_digit(*c))
            buffer_printf(out, " %c%s", *c, is_letter(c[1]) ? ", " : "");
        else
            buffer_string(out, *c == '/' ? "; otherwise " : names[strchr(letters, *c) - letters]);
}
