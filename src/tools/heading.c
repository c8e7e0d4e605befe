#include "tools/heading.h"

#include "base/search.h"
#include "isa/code.h"

// The worst fit of its parts is the fit of a whole heading.
typedef enum { FITS_NOT, FITS_AS_PLACEHOLDER, FITS_AS_WRITTEN } Fit;

static const struct {
    const char *words, *registers;
    SlotKind value; // that it may stand for too
    bool may_be_memory;
    uint32_t foreign_to; // the syntaxes in which the words mean something else
} placeholders[] = {
    {"r r' r1 r2 reg", .registers = "a b c d e h l"},
    {"s", "a b c d e h l", SLOT_BYTE, .may_be_memory = true},
    {"m", "a b c d e h l", .may_be_memory = true, .foreign_to = BIT(SYNTAX_INTEL)},
    {"dd ss rp", .registers = "bc de hl sp"},
    {"rp", "b d h", .foreign_to = BIT(SYNTAX_ZILOG) | BIT(SYNTAX_R800)},
    {"qq", .registers = "bc de hl af"},
    {"pp", .registers = "bc de ix sp"},
    {"rr", .registers = "bc de iy sp"},
    {"cc", .registers = "nz z nc c po pe p m"},
    {"b p", "", .value = SLOT_LITERAL},
    {"e", "", .value = SLOT_RELATIVE},
};

static bool stands_for(size_t row, Shape shape, SlotKind slot) {
    Text name = text_of(registers[shape.reg].name);
    if (shape.mode == MODE_REGISTER)
        return text_is_among(name, placeholders[row].registers);
    if (shape.mode == MODE_VALUE)
        return slot == placeholders[row].value;
    return placeholders[row].may_be_memory && text_is_among(name, "hl ix iy");
}

static bool is_written_as(Text operand, Shape shape) {
    bool is_memory = operand.length > 2 && is_one_of(operand.start[0], "([");
    if (is_memory != mode_is_indirect(shape.mode))
        return false;
    Text rest = is_memory ? (Text){operand.start + 1, operand.length - 2} : operand;
    Text name = text_trim(text_split(&rest, '+'));
    name = text_from(name, name.length && name.start[0] == '.');
    return register_named(name) == shape.reg;
}

static Fit fit_operand(Text operand, Shape shape, SlotKind slot, Syntax syntax) {
    if (!operand.length || shape.mode == MODE_NONE)
        return !operand.length && shape.mode == MODE_NONE ? FITS_AS_WRITTEN : FITS_NOT;
    if (shape.reg && is_written_as(operand, shape))
        return FITS_AS_WRITTEN;
    bool is_placeholder = false;
    for (size_t row = 0; row < COUNT_OF(placeholders); row++)
        if (text_is_among(operand, placeholders[row].words) &&
            !(placeholders[row].foreign_to & BIT(syntax))) {
            if (stands_for(row, shape, slot))
                return FITS_AS_PLACEHOLDER;
            is_placeholder = true;
        }
    return !is_placeholder && is_written_as(operand, shape) ? FITS_AS_WRITTEN : FITS_NOT;
}

// Intel's book has "Jcondition" for all eight jumps.
static Fit fit_mnemonic(Text word, const Instruction *instruction, Syntax syntax) {
    const char *name = isa_mnemonics[instruction->spellings[syntax].mnemonic].name;
    if (text_is(word, name))
        return FITS_AS_WRITTEN;
    const char *form = isa_forms[instruction->form].spellings[syntax];
    return to_lower(word.start[0]) == form[0] && form[1] == '{' &&
                   text_is_among(text_from(word, 1), "cc cond condition")
               ? FITS_AS_PLACEHOLDER
               : FITS_NOT;
}

static Fit fit_heading(Text word, Text operands, const Instruction *instruction, Syntax syntax) {
    Fit fit = fit_mnemonic(word, instruction, syntax);
    bool has_refresh = false;
    for (size_t i = 0, slot = 0; fit != FITS_NOT && i < MAX_OPERANDS; i++) {
        Shape shape = instruction->spellings[syntax].operands[i];
        SlotKind kind = mode_has_value(shape.mode) ? instruction->slots[slot++].kind : SLOT_NONE;
        Fit part = fit_operand(text_trim(text_split(&operands, ',')), shape, kind, syntax);
        fit = part == FITS_AS_WRITTEN ? fit : part;
        has_refresh |= shape.reg == REG_R;
    }
    // Beside another placeholder, "r" is one too.
    return operands.length || (has_refresh && fit == FITS_AS_PLACEHOLDER) ? FITS_NOT : fit;
}

bool find_heading(Text heading, uint32_t syntaxes, bool *is_wanted) {
    Text operands = text_trim(heading), word = text_take_word(&operands, BLANKS);
    bool has_placeholder = false, is_instruction = false;
    for (size_t i = 0; word.length && i < isa_instruction_count; i++)
        for (Syntax syntax = 0; syntax < SYNTAX_COUNT; syntax++) {
            const Instruction *instruction = &isa_instructions[i];
            Fit fit = syntaxes & BIT(syntax) ? fit_heading(word, operands, instruction, syntax)
                                             : FITS_NOT;
            is_wanted[instruction->form] |= fit != FITS_NOT;
            has_placeholder |= fit == FITS_AS_PLACEHOLDER;
            is_instruction |= fit == FITS_AS_WRITTEN;
        }
    return has_placeholder && !is_instruction;
}
