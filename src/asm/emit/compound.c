#include "asm/emit/compound.h"

#include "asm/parse/lexical.h"

typedef enum {
    ABSENT = 1,
    BYTE = 2, // a register or a value
    BC_DE = 4,
    HL = 8,
    IX_IY = 16,
    AT_HL = 32,
    AT_BC_DE = 64,
    AT_INDEX = 128,
    PAIR = BC_DE | HL,
    AT_ANY = AT_HL | AT_BC_DE | AT_INDEX,
} Kind;

// In an expansion, 1 and 2 are the operands as written. A letter before one picks a part of it:
// H and L the halves of a pair, R the register in brackets, N the byte after the one it points to.
// clang-format off
static const struct {
    const char *mnemonic;
    uint8_t first, second;
    const char *expansion;
} compounds[] = {
    {"ld",  BC_DE,    PAIR | IX_IY, "ld H1,H2 : ld L1,L2"},
    {"ld",  HL,       PAIR,         "ld H1,H2 : ld L1,L2"},
    {"ld",  IX_IY,    BC_DE,        "ld H1,H2 : ld L1,L2"},
    {"ld",  HL,       IX_IY,        "push 2 : pop 1"},
    {"ld",  IX_IY,    HL | IX_IY,   "push 2 : pop 1"},
    {"ld",  BC_DE,    AT_HL,        "ld L1,2 : inc hl : ld H1,2 : dec hl"},
    {"ld",  AT_HL,    BC_DE,        "ld 1,L2 : inc hl : ld 1,H2 : dec hl"},
    {"ld",  PAIR,     AT_INDEX,     "ld L1,2 : ld H1,N2"},
    {"ld",  AT_INDEX, PAIR,         "ld 1,L2 : ld N1,H2"},
    {"ldi", BYTE,     AT_ANY,       "ld 1,2 : inc R2"},
    {"ldi", AT_ANY,   BYTE,         "ld 1,2 : inc R1"},
    {"ldd", BYTE,     AT_ANY,       "ld 1,2 : dec R2"},
    {"ldd", AT_ANY,   BYTE,         "ld 1,2 : dec R1"},
    {"ldi", BC_DE,    AT_HL,        "ld L1,2 : inc hl : ld H1,2 : inc hl"},
    {"ldi", AT_HL,    BC_DE,        "ld 1,L2 : inc hl : ld 1,H2 : inc hl"},
    {"ldi", PAIR,     AT_INDEX,     "ld L1,2 : inc R2 : ld H1,2 : inc R2"},
    {"ldi", AT_INDEX, PAIR,         "ld 1,L2 : inc R1 : ld 1,H2 : inc R1"},
    {"sub", HL,       PAIR,         "or a : sbc 1,2"},
    {"rl",  PAIR,     ABSENT,       "rl L1 : rl H1"},
    {"rr",  PAIR,     ABSENT,       "rr H1 : rr L1"},
    {"sla", HL,       ABSENT,       "add hl,hl"},
    {"sla", BC_DE,    ABSENT,       "sla L1 : rl H1"},
    {"sll", PAIR,     ABSENT,       "sll L1 : rl H1"},
    {"sra", PAIR,     ABSENT,       "sra H1 : rr L1"},
    {"srl", PAIR,     ABSENT,       "srl H1 : rr L1"},
};
// clang-format on

static uint32_t kind_of(Shape shape) {
    bool is_index = shape.reg == REG_IX || shape.reg == REG_IY,
         is_bc_de = shape.reg == REG_BC || shape.reg == REG_DE;
    switch (shape.mode) {
    case MODE_VALUE: return BYTE;
    case MODE_REGISTER:
        return is_index              ? IX_IY
               : is_bc_de            ? BC_DE
               : shape.reg == REG_HL ? HL
               : shape.reg <= REG_L  ? BYTE
                                     : 0;
    case MODE_AT_REGISTER:
        return is_index ? AT_INDEX : is_bc_de ? AT_BC_DE : shape.reg == REG_HL ? AT_HL : 0;
    case MODE_AT_INDEX: return is_index ? AT_INDEX : 0;
    default: return 0;
    }
}

static void write_part(Buffer *source, char part, Text text, Register reg) {
    Text offset = part == 'N'
                      ? text_between(skip_word(skip_blanks(text.start + 1)), text_end(text) - 1)
                      : text;
    if (part == 'N')
        buffer_printf(source, "(%s+(0%.*s)+1)", registers[reg].name, (int)offset.length,
                      offset.start);
    else if (part)
        buffer_string(source, registers[part == 'H'   ? registers[reg].high
                                        : part == 'L' ? registers[reg].low
                                                      : reg]
                                  .name);
    else
        buffer_append(source, text);
}

static void expand(Assembler *as, const char *expansion, Written written, const Shape shapes[],
                   Buffer *source) {
    buffer_char(source, ' ');
    for (const char *at = expansion; *at; at++) {
        char part = (char)(is_upper(*at) ? *at++ : 0);
        if (*at == '1' || *at == '2')
            write_part(source, part, operand_text(as, &written.operands[*at - '1']),
                       shapes[*at - '1'].reg);
        else
            buffer_char(source, *at);
    }
    buffer_char(source, '\n');
}

bool write_compound(Assembler *as, Written written, Buffer *source) {
    if (!written.count || written.count > 2 || as->language.syntax != SYNTAX_ZILOG)
        return false;
    Shape shapes[2] = {{0}};
    for (size_t i = 0; i < written.count; i++)
        shapes[i] = operand_shape(as, &written.operands[i], SYNTAX_ZILOG);
    uint32_t first = kind_of(shapes[0]), second = written.count == 2 ? kind_of(shapes[1]) : ABSENT;
    for (size_t i = 0; i < COUNT_OF(compounds); i++)
        if (compounds[i].first & first && compounds[i].second & second &&
            strcmp(compounds[i].mnemonic, isa_mnemonics[written.mnemonic].name) == 0) {
            expand(as, compounds[i].expansion, written, shapes, source);
            return true;
        }
    return false;
}
