#include "asm/emit/compound.h"

#include "syntax/bounds.h"

typedef enum {
    ABSENT = 1,
    VALUE = 2,
    SINGLE = 4, // an 8-bit register
    BC = 8,
    DE = 16,
    HL = 32,
    SP = 64,
    IX = 128,
    IY = 256,
    AT_HL = 512,
    AT_BC_DE = 1024,
    AT_INDEX = 2048,
    AT_VALUE = 4096,
    LONG_CONDITION = 8192, // one that no relative jump has
    BYTE = VALUE | SINGLE,
    BC_DE = BC | DE,
    PAIR = BC_DE | HL,
    IX_IY = IX | IY,
    AT_ANY = AT_HL | AT_BC_DE | AT_INDEX,
    MEMORY = AT_ANY | AT_VALUE,
} Kind;

typedef enum {
    ALWAYS,       // a dialect without compounds suggests the expansion
    IF_ACCEPTED,  // it would be poor advice
    IF_LOW_FIRST, // see Dialect
    IF_ADL,
    AS_ADVICE, // no dialect accepts it, since it may not be what was meant
} Condition;

// In an expansion, 1 and 2 are the operands as written. A letter before one picks a part of it:
// H and L the halves of a pair, R the register in brackets, N the byte after the one it points to,
// X where its value is after "ex de,hl".
// clang-format off
static const struct {
    const char *mnemonic;
    uint16_t first, second;
    uint8_t condition;
    const char *expansion;
} compounds[] = {
    {"ld",  PAIR | IX_IY, PAIR | IX_IY, IF_ADL,   "push 2 : pop 1"},
    {"ld",  BC_DE,    PAIR | IX_IY, ALWAYS,       "ld H1,H2 : ld L1,L2"},
    {"ld",  HL,       PAIR,         ALWAYS,       "ld H1,H2 : ld L1,L2"},
    {"ld",  IX,       BC_DE | IX,   IF_LOW_FIRST, "ld L1,L2 : ld H1,H2"},
    {"ld",  IY,       BC_DE | IY,   IF_LOW_FIRST, "ld L1,L2 : ld H1,H2"},
    {"ld",  IX,       BC_DE | IX,   ALWAYS,       "ld H1,H2 : ld L1,L2"},
    {"ld",  IY,       BC_DE | IY,   ALWAYS,       "ld H1,H2 : ld L1,L2"},
    {"ld",  HL,       IX_IY,        ALWAYS,       "push 2 : pop 1"},
    {"ld",  IX_IY,    HL | IX_IY,   ALWAYS,       "push 2 : pop 1"},
    {"ld",  BC_DE,    AT_HL,        ALWAYS,       "ld L1,2 : inc hl : ld H1,2 : dec hl"},
    {"ld",  AT_HL,    BC_DE,        ALWAYS,       "ld 1,L2 : inc hl : ld 1,H2 : dec hl"},
    {"ld",  PAIR,     AT_INDEX,     ALWAYS,       "ld L1,2 : ld H1,N2"},
    {"ld",  AT_INDEX, PAIR,         ALWAYS,       "ld 1,L2 : ld N1,H2"},
    {"ldi", BYTE,     AT_ANY,       ALWAYS,       "ld 1,2 : inc R2"},
    {"ldi", AT_ANY,   BYTE,         ALWAYS,       "ld 1,2 : inc R1"},
    {"ldd", BYTE,     AT_ANY,       ALWAYS,       "ld 1,2 : dec R2"},
    {"ldd", AT_ANY,   BYTE,         ALWAYS,       "ld 1,2 : dec R1"},
    {"ldi", BC_DE,    AT_HL,        ALWAYS,       "ld L1,2 : inc hl : ld H1,2 : inc hl"},
    {"ldi", AT_HL,    BC_DE,        ALWAYS,       "ld 1,L2 : inc hl : ld 1,H2 : inc hl"},
    {"ldi", PAIR,     AT_INDEX,     ALWAYS,       "ld L1,2 : inc R2 : ld H1,2 : inc R2"},
    {"ldi", AT_INDEX, PAIR,         ALWAYS,       "ld 1,L2 : inc R1 : ld 1,H2 : inc R1"},
    {"sub", HL,       PAIR | SP,    ALWAYS,       "or a : sbc 1,2"},
    {"sub", DE,       PAIR | SP,    IF_ACCEPTED,  "or a : ex de,hl : sbc hl,X2 : ex de,hl"},
    {"add", DE,       PAIR | SP,    IF_ACCEPTED,  "ex de,hl : add hl,X2 : ex de,hl"},
    {"adc", DE,       PAIR | SP,    IF_ACCEPTED,  "ex de,hl : adc hl,X2 : ex de,hl"},
    {"sbc", DE,       PAIR | SP,    IF_ACCEPTED,  "ex de,hl : sbc hl,X2 : ex de,hl"},
    {"rl",  PAIR,     ABSENT,       ALWAYS,       "rl L1 : rl H1"},
    {"rr",  PAIR,     ABSENT,       ALWAYS,       "rr H1 : rr L1"},
    {"sla", HL,       ABSENT,       ALWAYS,       "add hl,hl"},
    {"sla", BC_DE,    ABSENT,       ALWAYS,       "sla L1 : rl H1"},
    {"sll", PAIR,     ABSENT,       ALWAYS,       "sll L1 : rl H1"},
    {"sli", PAIR,     ABSENT,       ALWAYS,       "sll L1 : rl H1"},
    {"sra", PAIR,     ABSENT,       ALWAYS,       "sra H1 : rr L1"},
    {"srl", PAIR,     ABSENT,       ALWAYS,       "srl H1 : rr L1"},
    {"in",  SINGLE,   VALUE,        IF_ACCEPTED,  "in 1,(2)"},
    {"out", VALUE,    SINGLE,       IF_ACCEPTED,  "out (1),2"},

    {"ld",  SINGLE,   MEMORY,       AS_ADVICE,    "ld a,2 : ld 1,a"},
    {"ld",  MEMORY,   BYTE | MEMORY, AS_ADVICE,   "ld a,2 : ld 1,a"},
    {"ld",  HL,       AT_HL,        AS_ADVICE,    "ld a,2 : inc hl : ld h,2 : ld l,a"},
    {"ld",  PAIR,     SINGLE,       AS_ADVICE,    "ld L1,2 : ld H1,0"},
    {"ld",  HL | IX_IY, SP,         AS_ADVICE,    "ld 1,0 : add 1,2"},
    {"ld",  SP,       BC_DE,        AS_ADVICE,    "ld h,H2 : ld l,L2 : ld sp,hl"},
    {"add", HL | IX_IY, VALUE,      AS_ADVICE,    "ld de,2 : add 1,de"},
    {"add", HL | IX_IY, SINGLE,     AS_ADVICE,    "ld e,2 : ld d,0 : add 1,de"},
    {"cp",  HL,       BC_DE,        AS_ADVICE,    "or a : sbc 1,2 : add 1,2"},
    {"ex",  PAIR | IX_IY, PAIR | IX_IY, AS_ADVICE, "push 1 : push 2 : pop 1 : pop 2"},
    {"jr",  LONG_CONDITION, VALUE,  AS_ADVICE,    "jp 1,2"},
    {"in",  SINGLE,   AT_VALUE,     AS_ADVICE,    "in a,2 : ld 1,a"},
    {"out", AT_VALUE, BYTE,         AS_ADVICE,    "ld a,2 : out 1,a"},
};
// clang-format on

static uint32_t register_kind(Register reg) {
    switch (reg) {
    case REG_BC: return BC;
    case REG_DE: return DE;
    case REG_HL: return HL;
    case REG_SP: return SP;
    case REG_IX: return IX;
    case REG_IY: return IY;
    case REG_PO:
    case REG_PE:
    case REG_P:
    case REG_M: return LONG_CONDITION;
    default: return register_is_single(reg) ? SINGLE : 0;
    }
}

static uint32_t kind_of(Shape shape) {
    uint32_t kind = register_kind(shape.reg);
    switch (shape.mode) {
    case MODE_VALUE: return VALUE;
    case MODE_AT_VALUE: return AT_VALUE;
    case MODE_REGISTER: return kind;
    case MODE_AT_REGISTER:
        return kind & IX_IY ? AT_INDEX : kind & BC_DE ? AT_BC_DE : kind & HL ? AT_HL : 0;
    case MODE_AT_INDEX: return kind & IX_IY ? AT_INDEX : 0;
    default: return 0;
    }
}

static bool holds(const Matcher *matcher, size_t row, bool is_advice) {
    const InstructionRules *rules = matcher->rules;
    bool is_adl = matcher->pass->language.cpu == CPU_EZ80_ADL;
    // In ADL mode a pair is more than its halves.
    if (is_adl && strpbrk(compounds[row].expansion, "HL"))
        return false;
    switch (compounds[row].condition) {
    case IF_ADL: return is_adl;
    case IF_ACCEPTED: return rules->has_compounds;
    case IF_LOW_FIRST: return rules->loads_index_low_first;
    case AS_ADVICE: return is_advice && !is_adl;
    default: return true;
    }
}

static Register register_for(char part, Register reg) {
    switch (part) {
    case 'H': return registers[reg].high;
    case 'L': return registers[reg].low;
    case 'X': return reg == REG_DE ? REG_HL : reg == REG_HL ? REG_DE : reg;
    default: return reg;
    }
}

// The byte after (ix+d). The displacement is bracketed, except that advice leaves one word plain.
static void write_next_byte(Buffer *source, Text text, Register reg, bool is_advice) {
    Text written = text_between(skip_word(skip_blanks(text.start + 1)), text_end(text) - 1);
    Text offset = is_advice ? text_trim(written) : written;
    bool is_plain = !offset.length || skip_word(skip_blanks(offset.start + 1)) == text_end(offset);
    buffer_printf(source, is_advice && is_plain ? "(%s%.*s+1)" : "(%s+(0%.*s)+1)",
                  registers[reg].name, (int)offset.length, offset.start);
}

static void write_part(Buffer *source, char part, Text text, Register reg, bool is_advice) {
    if (part == 'N')
        write_next_byte(source, text, reg, is_advice);
    else if (part)
        buffer_string(source, registers[register_for(part, reg)].name);
    else
        buffer_append(source, text);
}

static void expand(Pass *pass, const char *expansion, Written written, const Shape shapes[],
                   bool is_advice, Buffer *source) {
    buffer_char(source, ' ');
    for (const char *at = expansion; *at; at++) {
        char part = (char)(is_upper(*at) ? *at++ : 0);
        if (*at == '1' || *at == '2')
            write_part(source, part, operand_text(pass, &written.operands[*at - '1']),
                       shapes[*at - '1'].reg, is_advice);
        else
            buffer_char(source, *at);
    }
    buffer_char(source, '\n');
}

bool write_stack_list(Matcher *matcher, Written written, Buffer *source) {
    const char *mnemonic = isa_mnemonics[written.mnemonic].name;
    bool is_pop = strcmp(mnemonic, "pop") == 0;
    if (written.count < 2 || (!is_pop && strcmp(mnemonic, "push") != 0))
        return false;
    bool is_backwards = is_pop && matcher->rules->pops_backwards;
    for (size_t i = 0; i < written.count; i++) {
        Text pair = operand_text(matcher->pass,
                                 &written.operands[is_backwards ? written.count - 1 - i : i]);
        buffer_printf(source, " %s%.*s %.*s\n", mnemonic,
                      SHOWN(word_suffix(matcher->pass->scanner.statement.operation)),
                      (int)pair.length, pair.start);
    }
    return true;
}

// The displacement is read by two instructions, and $ would move from one to the next.
static void check_displacement(Pass *pass, const Operand *operand) {
    Expr expr = operand_expr(&pass->scanner.statement, operand);
    for (const Term *term = expr.terms; term < expr.terms + expr.count; term++)
        if (term->kind == TERM_HERE)
            error_at(pass, place_at(pass, term->column),
                     "this is several instructions, so use a label in place of $");
}

static bool write_row(Matcher *matcher, Written written, bool is_advice, Buffer *source) {
    if (matcher->rules->has_synthetics) // which are others
        return false;
    if (!written.count || written.count > 2 || matcher->pass->language.syntax != SYNTAX_ZILOG ||
        matcher->pass->scanner.statement.operation->suffix)
        return false;
    Shape shapes[2] = {{0}};
    for (size_t i = 0; i < written.count; i++)
        shapes[i] = operand_shape(matcher, &written.operands[i], SYNTAX_ZILOG);
    uint32_t first = kind_of(shapes[0]), second = written.count == 2 ? kind_of(shapes[1]) : ABSENT;
    for (size_t i = 0; i < COUNT_OF(compounds); i++)
        if (compounds[i].first & first && compounds[i].second & second &&
            holds(matcher, i, is_advice) &&
            strcmp(compounds[i].mnemonic, isa_mnemonics[written.mnemonic].name) == 0) {
            if (!is_advice && matcher->rules->has_compounds && (first | second) & PAIR &&
                (first | second) & AT_INDEX)
                check_displacement(matcher->pass, &written.operands[second == AT_INDEX]);
            expand(matcher->pass, compounds[i].expansion, written, shapes,
                   is_advice || !matcher->rules->has_compounds, source);
            return true;
        }
    return false;
}

bool write_compound(Matcher *matcher, Written written, Buffer *source) {
    return write_row(matcher, written, false, source);
}

bool write_detour(Matcher *matcher, Written written, Buffer *source) {
    return write_row(matcher, written, true, source);
}
