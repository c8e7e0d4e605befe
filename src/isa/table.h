// The instruction table in memory. table.txt is the source; the build expands its rows (forms)
// into every concrete instruction, and indexes those by spelling and by first byte.
#ifndef TRIAS_ISA_TABLE_H
#define TRIAS_ISA_TABLE_H

#include "isa/cpu.h"
#include "isa/register.h"

enum {
    MAX_OPERANDS = 3,
    MAX_VALUES = 2,
    MAX_INSTRUCTION_SIZE = 5,
    PAGE_COUNT = 5,
    PREFIX_COUNT = PAGE_COUNT + 4, // the suffixes follow the pages
    INDEX_BITS = 14
};

typedef enum {
    MODE_NONE,
    MODE_REGISTER,    // hl
    MODE_VALUE,       // 5
    MODE_INDEX,       // ix+5
    MODE_AT_REGISTER, // (hl)
    MODE_AT_INDEX,    // (ix+5)
    MODE_AT_VALUE,    // (5)
    MODE_AT_RISING,   // [.hl++]
    MODE_AT_FALLING,  // [.hl--]
} Mode;

// An operand, apart from its value.
typedef struct {
    uint8_t mode, reg;
} Shape;

typedef struct {
    uint16_t mnemonic; // index into isa_mnemonics; 0 for no spelling
    Shape operands[MAX_OPERANDS];
} Spelling;

typedef enum {
    SLOT_NONE,
    SLOT_BYTE,
    SLOT_WORD,
    SLOT_TRIPLE,
    SLOT_SWAPPED, // a word with its high byte first
    SLOT_DISPLACEMENT,
    SLOT_RELATIVE,
    SLOT_LITERAL, // part of the opcode: a bit number, a restart address or an interrupt mode
} SlotKind;

// Where an operand's value goes.
typedef struct {
    uint8_t kind, offset;
} Slot;

// Where an instruction may send control, as its meaning shows.
typedef enum { FLOW_ON, FLOW_JUMP, FLOW_CALL, FLOW_RETURN, FLOW_REPEAT, FLOW_HALT } Flow;

typedef enum {
    NOTE_UNDOCUMENTED = 1,
    NOTE_UNSURE = 2,
    NOTE_COMPATIBLE_ONLY = 4,
    NOTE_FAR = 8,
    NOTE_PAGED = 16,
    NOTE_PAGED_BUT_PP = 32,
    NOTE_ONE_FETCH = 64,
} FormNote;

typedef enum { FIGURE_ABSENT, FIGURE_UNKNOWN, FIGURE_ESTIMATE, FIGURE_EXACT } Certainty;

typedef struct {
    uint8_t certainty;
    uint8_t taken, not_taken; // equal unless is_pair
    bool is_pair;
} Cycles;

// A row of table.txt.
typedef struct {
    const char *chapter, *summary, *pattern, *spellings[SYNTAX_COUNT], *flags, *bus;
    Cycles cycles[CYCLE_COLUMNS];
} Form;

// A form with its fields filled in.
typedef struct {
    Spelling spellings[SYNTAX_COUNT];
    uint16_t form, cpus;
    uint16_t next_literal; // the instruction that differs only in its literal, or 0
    uint8_t size, bytes[MAX_INSTRUCTION_SIZE];
    uint8_t opcode_mask;    // a bit for each byte that is not an operand
    Slot slots[MAX_VALUES]; // in the order of the operands
    uint8_t literal, notes;
    uint8_t flow;
    bool has_condition;
} Instruction;

// Other bytes that run as an instruction does.
typedef struct {
    uint16_t instruction, cpus;
    uint8_t size, bytes[MAX_INSTRUCTION_SIZE];
    uint8_t masks[MAX_INSTRUCTION_SIZE]; // the bits of `bytes` that count
} Twin;

typedef struct {
    char name[12];
    uint8_t syntaxes;      // those it belongs to
    uint8_t bare_syntaxes; // those in which it can stand without operands
    uint16_t cpus, bare_cpus;
    bool is_branch;
} Mnemonic;

// One way to write an instruction.
typedef struct {
    Spelling spelling;
    uint16_t instruction, cpus;
    uint8_t syntax;
    bool is_borrowed; // the syntax has no spelling of its own
} IndexEntry;

// A byte before an instruction: a page of the KC160, or a suffix of the eZ80.
typedef struct {
    uint8_t byte;
    char name[4];        // a page's letter, or a suffix without its dot
    uint8_t reg;         // of a page
    uint8_t byte_cycles; // of a suffix: what it costs, as does a third byte of NN
} Prefix;

// The cycles of a call or a return that has a suffix, and so moves a mode byte.
typedef struct {
    uint16_t form;
    Cycles cycles[2][2]; // by whether it runs in ADL mode, then by whether its suffix ends in "il"
} MixedForm;

typedef struct {
    char letter;
    const char *members;
} Field;

// Bytes that only an emulator acts on.
typedef struct {
    char name[8];
    uint8_t bytes[2], operand_count;
} Signal;

extern const Form isa_forms[];
extern const Instruction isa_instructions[];
extern const Twin isa_twins[];
extern const Mnemonic isa_mnemonics[]; // sorted; the first is empty
extern const Field isa_fields[];
extern const size_t isa_form_count, isa_instruction_count, isa_twin_count, isa_mnemonic_count,
    isa_field_count;
extern const Prefix isa_prefixes[PREFIX_COUNT + 1]; // the first stands for none
extern const MixedForm isa_mixed_forms[];
extern const Signal isa_signals[];
extern const size_t isa_mixed_form_count, isa_signal_count;
extern const size_t isa_fetch_instruction; // the one with NOTE_ONE_FETCH

// An open-addressed hash table of positions in isa_entries, whose first entry is unused. Two CPUs
// may each have an entry for one spelling.
extern const uint16_t isa_index[1 << INDEX_BITS];
extern const IndexEntry isa_entries[];

// The instructions that begin with byte B are at isa_first_byte_start[B] of isa_by_first_byte.
extern const uint16_t isa_by_first_byte[], isa_first_byte_start[257];

static inline uint64_t spelling_key(const Spelling *spelling) {
    uint64_t key = spelling->mnemonic;
    for (size_t i = 0; i < MAX_OPERANDS; i++)
        key |= ((uint64_t)spelling->operands[i].reg << 8 | spelling->operands[i].mode)
               << (16 * (i + 1));
    return key;
}

static inline size_t index_start(const Spelling *spelling, Syntax syntax) {
    uint64_t key = spelling_key(spelling) * SYNTAX_COUNT + syntax;
    return (size_t)((key ^ key >> 23) * 0x9E3779B97F4A7C15U >> (64 - INDEX_BITS));
}

static inline size_t index_next(size_t position) {
    return (position + 1) % (1U << INDEX_BITS);
}

static inline bool entry_matches(const IndexEntry *entry, const Spelling *spelling, Syntax syntax) {
    return entry->syntax == syntax && memcmp(&entry->spelling, spelling, sizeof *spelling) == 0;
}

static inline bool mode_is_indexed(Mode mode) {
    return mode == MODE_INDEX || mode == MODE_AT_INDEX;
}

static inline bool mode_has_value(Mode mode) {
    return mode == MODE_VALUE || mode == MODE_AT_VALUE || mode_is_indexed(mode);
}

// Whether the operand is written in brackets.
static inline bool mode_is_indirect(Mode mode) {
    return mode != MODE_NONE && mode != MODE_REGISTER && mode != MODE_VALUE && mode != MODE_INDEX;
}

// Whether it is written with ++ or --.
static inline bool mode_steps(Mode mode) {
    return mode == MODE_AT_RISING || mode == MODE_AT_FALLING;
}

static inline bool has_figure(Certainty certainty) {
    return certainty == FIGURE_EXACT || certainty == FIGURE_ESTIMATE;
}

// The certainty of a sum of two figures.
static inline Certainty joint_certainty(Certainty a, Certainty b) {
    if (a == FIGURE_ABSENT || b == FIGURE_ABSENT)
        return FIGURE_ABSENT;
    return a == FIGURE_UNKNOWN || b == FIGURE_EXACT ? a : b;
}

static inline int64_t swapped_word(int64_t word) {
    return (word & UINT8_MAX) << 8 | (word >> 8 & UINT8_MAX);
}

static inline size_t slot_size(SlotKind kind) {
    return kind == SLOT_TRIPLE                         ? 3
           : kind == SLOT_WORD || kind == SLOT_SWAPPED ? 2
                                                       : kind != SLOT_NONE && kind != SLOT_LITERAL;
}

#endif
