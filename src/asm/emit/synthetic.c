#include "asm/emit/synthetic.h"

#include "syntax/bounds.h"

enum {
    INTEL = BIT(CPU_8080) | BIT(CPU_8085),
    WIDE = EZ80_CPUS | BIT(CPU_KC160), // they load pairs through pointers themselves
    ADL = BIT(CPU_EZ80_ADL),
    NEXT = BIT(CPU_Z80N),
    ONLY_Z80 = INTEL | WIDE,
    LONGEST_OUTLINE = 15,
};

#define PAIR "bc de hl"
#define SINGLE "a b c d e h l"
#define STEPPED "(hl+) (hl-) (de+) (de-) (bc+) (bc-)"
#define INDEXED "(ix* (iy*"
#define ALU "add adc sub sbc and or xor cp"

// Each list has patterns for text_matches, or NULL for no operand. The first row that fits counts.
// In an expansion, 0 is the mnemonic and 1 and 2 are the operands, if a % or a letter is before
// them. The letter picks a part: H and L the halves of a pair, R the register in brackets,
// S the instruction that steps it, N the byte after (ix+d), D what follows "sp", and X the
// operand's name after "ex de,hl".
// clang-format off
static const struct {
    const char *mnemonics, *first, *second;
    uint32_t unless; // the CPUs that have no such form, or another
    const char *expansion;
} synthetics[] = {
    {"ld",  "bc de",   PAIR,      ADL,           "ld H1,H2 : ld L1,L2"},
    {"ld",  "hl",      "bc de",   ADL,           "ld H1,H2 : ld L1,L2"},
    {"ld",  "bc de",   "ix iy",   ADL | BIT(CPU_Z180) | BIT(CPU_KC160), "ld H1,H2 : ld L1,L2"},
    {"ld",  "ix iy",   "bc de",   ADL | BIT(CPU_Z180) | BIT(CPU_KC160), "ld H1,H2 : ld L1,L2"},
    {"ld",  "hl ix iy", "hl ix iy", BIT(CPU_KC160), "push %2 : pop %1"},
    {"ld",  "bc de",   "(hl)",    WIDE,          "ld L1,(hl) : inc hl : ld H1,(hl) : dec hl"},
    {"ld",  "(hl)",    "bc de",   WIDE,          "ld (hl),L2 : inc hl : ld (hl),H2 : dec hl"},
    {"ld",  "bc de",   "(hl+)",   WIDE,          "ld L1,(hl+) : ld H1,(hl+)"},
    {"ld",  "(hl+)",   "bc de",   WIDE,          "ld (hl+),L2 : ld (hl+),H2"},
    {"ld",  "hl",      "(hl)",    WIDE,          "push af : ld a,(hl+) : ld h,(hl) : ld l,a : pop af"},
    {"ld",  "hl",      "(de)",    ONLY_Z80,      "ex de,hl : ld de,(hl) : ex de,hl"},
    {"ld",  "(de)",    "hl",      ONLY_Z80,      "ex de,hl : ld (hl),de : ex de,hl"},
    {"ld",  PAIR,      INDEXED,   WIDE,          "ld L1,%2 : ld H1,N2"},
    {"ld",  INDEXED,   PAIR,      WIDE,          "ld %1,L2 : ld N1,H2"},
    {"ld",  "hl",      "sp sp[+-]*", BIT(CPU_KC160) | BIT(CPU_8085), "ld hl,D2 : add hl,sp"},
    {"ld",  "de",      "sp sp[+-]*", BIT(CPU_KC160) | BIT(CPU_8085), "ex de,hl : ld hl,%2 : ex de,hl"},
    {"ld",  "b c d e h l", "(de)", 0,            "ex de,hl : ld X1,(hl) : ex de,hl"},
    {"ld",  "(de)",    "b c d e h l [0-9$%']*", 0, "ex de,hl : ld (hl),X2 : ex de,hl"},
    {"ld",  SINGLE,    "(hli)",   0,             "ldi %1,(hl)"},
    {"ld",  SINGLE,    "(hld)",   0,             "ldd %1,(hl)"},
    {"ld",  "(hli)",   SINGLE,    0,             "ldi (hl),%2"},
    {"ld",  "(hld)",   SINGLE,    0,             "ldd (hl),%2"},
    {"ld",  PAIR " ix iy", STEPPED, 0,           NULL},
    {"ld",  STEPPED,   PAIR " ix iy", 0,         NULL},
    {"ld " ALU, SINGLE, STEPPED,  0,             "%0 %1,(R2) : S2 R2"},
    {"ld",  STEPPED,   "*",       0,             "ld (R1),%2 : S1 R1"},
    {"inc dec " ALU, STEPPED, NULL, 0,           "%0 (R1) : S1 R1"},
    {"ldi", "(hl) (de) (bc)", "*", 0,            "ld (R1+),%2"},
    {"ldd", "(hl) (de) (bc)", "*", 0,            "ld (R1-),%2"},
    {"ldi", "*", "(hl) (de) (bc)", 0,            "ld %1,(R2+)"},
    {"ldd", "*", "(hl) (de) (bc)", 0,            "ld %1,(R2-)"},

    {"add", "bc de hl", "a bc de hl sp ix iy", 0, NULL},
    {"add", "hl",      "*",       NEXT,          "push de : ld de,+%2 : add hl,de : pop de"},
    {"add", "bc de",   "*",       NEXT | ADL,    "push hl : ld hl,+%2 : add hl,%1 : ld %1,hl : pop hl"},
    {"and or xor", "hl", "bc de", WIDE,          "push af : ld a,h : %0 H2 : ld h,a : "
                                                 "ld a,l : %0 L2 : ld l,a : pop af"},
    {"neg", PAIR,      NULL,      WIDE,          "push af : ld a,H1 : cpl : ld H1,a : "
                                                 "ld a,L1 : cpl : ld L1,a : inc %1 : pop af"},
    {"neg cpl", "a",   NULL,      0,             "%0"},
    {"rl",  PAIR,      NULL,      ADL | INTEL,   "rl L1 : rl H1"},
    {"rr",  PAIR,      NULL,      ADL | INTEL,   "rr H1 : rr L1"},
    {"sra", PAIR,      NULL,      ADL | INTEL,   "sra H1 : rr L1"},
    {"clr", "*",       NULL,      0,             "ld %1,0"},
    {"cmp", "a",       "*",       0,             "cp %2"},
    {"cmp", "m",       NULL,      0,             NULL},
    {"cmp", "*",       NULL,      0,             "cp %1"},
    {"ex",  "hl",      "de",      0,             "ex de,hl"},
    {"ex",  "bc",      "hl",      0,             "push hl : push bc : pop hl : pop bc"},
    {"jmp", "*",       "*",       0,             "jp %1,%2"},
    {"jmp", "(hl) (ix) (iy) (bc) (de)", NULL, 0, "jp %1"},
    {"jp",  "(bc) (de)", NULL,    0,             "push R1 : ret"},
    {"jp jr call", "eq", "*",     0,             "%0 z,%2"},
    {"jp jr call", "ne", "*",     0,             "%0 nz,%2"},
    {"jp jr call", "ltu", "*",    0,             "%0 c,%2"},
    {"jp jr call", "geu", "*",    0,             "%0 nc,%2"},
};
// clang-format on

typedef struct {
    Text text;
    char outline[LONGEST_OUTLINE + 1]; // its start, in lower case and without blanks
} Piece;

static Piece piece_of(Text text) {
    Piece piece = {text, {0}};
    for (size_t i = 0, length = 0; i < text.length && length < LONGEST_OUTLINE; i++)
        if (!is_blank(text.start[i]))
            piece.outline[length++] = to_lower(text.start[i]);
    return piece;
}

static bool fits(const Piece *piece, const char *patterns) {
    if (!patterns || !piece->text.length)
        return !patterns && !piece->text.length;
    if (strcmp(patterns, INDEXED) == 0 && is_word_character(piece->outline[strlen("(ix")]))
        return false;
    for (Text rest = text_of(patterns); rest.length;) {
        Text pattern = text_split(&rest, ' ');
        char terminated[LONGEST_OUTLINE + 1] = {0};
        memcpy(terminated, pattern.start, pattern.length);
        if (text_matches(text_of(piece->outline), terminated))
            return true;
    }
    return false;
}

static void write_piece(Buffer *source, char letter, const Piece *piece) {
    static const char before[] = "dehl", after[] = "hlde";
    Text name = word_at(skip_blanks(piece->text.start + (piece->outline[0] == '(')));
    Text rest = text_between(text_end(name), text_end(piece->text));
    const char *swapped = piece->outline[1] ? NULL : strchr(before, piece->outline[0]);
    if (letter == 'H' || letter == 'L')
        buffer_string(source, registers[letter == 'H' ? registers[register_named(name)].high
                                                      : registers[register_named(name)].low]
                                  .name);
    else if (letter == 'R')
        buffer_append(source, name);
    else if (letter == 'S')
        buffer_string(source, strchr(piece->outline, '+') ? "inc" : "dec");
    else if (letter == 'N')
        buffer_printf(source, "(%.*s+1+(0%.*s)", (int)name.length, name.start, (int)rest.length,
                      rest.start);
    else if (letter == 'D')
        buffer_printf(source, "0%.*s", (int)rest.length, rest.start);
    else if (letter == 'X' && swapped)
        buffer_char(source, after[swapped - before]);
    else
        buffer_append(source, piece->text);
}

static void push_expansion(Reader *reader, const char *expansion, const Piece pieces[]) {
    Buffer source = {0};
    for (const char *at = expansion; *at; at++)
        if (*at == '%' || is_upper(*at)) {
            write_piece(&source, at[0], &pieces[at[1] - '0']);
            at++;
        } else {
            buffer_char(&source, (char)(*at == ':' ? '\n' : *at));
        }
    buffer_char(&source, '\n');
    push_generated(reader, FRAME_GENERATED, buffer_text(&source));
    buffer_free(&source);
}

static const char *find_expansion(Cpu cpu, const Piece pieces[]) {
    for (size_t i = 0; i < COUNT_OF(synthetics); i++)
        if (!(synthetics[i].unless & BIT(cpu)) &&
            text_is_among(pieces[0].text, synthetics[i].mnemonics) &&
            fits(&pieces[1], synthetics[i].first) && fits(&pieces[2], synthetics[i].second))
            return synthetics[i].expansion;
    return NULL;
}

// $ would move from one instruction to the next.
static bool uses_location(const Language *language, Text text) {
    for (const char *at = text.start; at < text_end(text); at = skip_token(language, at))
        if (text_is_among(word_at(at), "$ asmpc"))
            return true;
    return false;
}

bool expand_synthetic(Reader *reader, Definitions *definitions, uint32_t column) {
    Pass *pass = reader->pass;
    const Statement *statement = &pass->scanner.statement;
    parse_head(&pass->scanner, pass->line->start, column);
    if (!statement->operation || statement->directive ||
        (statement->operation->macro && !pass->language.is_generated))
        return false;
    Text list = statement->text;
    Text first = take_item(&pass->language, &list), second = take_item(&pass->language, &list);
    Piece pieces[] = {piece_of(word_text(statement->operation)), piece_of(first), piece_of(second)};
    const char *expansion = list.length ? NULL : find_expansion(pass->language.cpu, pieces);
    if (!expansion)
        return false;
    reader->frame->resume = pass->scanner.next;
    if (statement->label)
        define_label(definitions);
    if (strchr(expansion, ':') && uses_location(&pass->language, statement->text))
        refuse(pass, "this is several instructions, so use a label in place of $");
    else
        push_expansion(reader, expansion, pieces);
    return true;
}
