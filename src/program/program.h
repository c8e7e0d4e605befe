// What assembly produces, and all that timing and the writers see of it.
#ifndef TRIAS_PROGRAM_PROGRAM_H
#define TRIAS_PROGRAM_PROGRAM_H

#include "isa/code.h"
#include "program/claims.h"
#include "program/expectation.h"
#include "program/image.h"
#include "program/mention.h"
#include "program/object.h"
#include "program/section.h"
#include "program/symbol.h"
#include "source/line.h"

// How an operand was written, which says how likely it is to point into the program's own code.
typedef enum {
    REFERS_BY_NUMBER,
    REFERS_BY_NAME,
    REFERS_BELOW_NAME, // table-1
} Reference;

// A Code in a quarter of the room, for what is kept of every instruction.
typedef struct {
    uint16_t number; // 1 + its index in isa_instructions, or 0 for none
    uint8_t prefix;
    bool is_adl : 1, has_third_byte : 1;
} PackedCode;

static inline PackedCode packed_code(Code code) {
    return (PackedCode){code.instruction ? (uint16_t)(code.instruction - isa_instructions + 1) : 0,
                        code.prefix, code.is_adl, code.has_third_byte};
}

static inline Code unpacked_code(PackedCode code) {
    return (Code){code.number ? &isa_instructions[code.number - 1] : NULL, code.prefix, code.is_adl,
                  code.has_third_byte};
}

// What records share for as long as they can: most have neither a label nor claims.
typedef struct {
    const Line *near_line; // their own, or one shortly before it
    const Symbol *label;
    const Claims *claims;
} RecordHead;

// A statement, or a line that has none. Records are kept only if something will read them.
typedef struct {
    const RecordHead *head;
    LineDistance distance; // from the head's line
    PackedCode code;       // none for data
    Location location;
    Space target; // that of the label which it names, or else its own
    uint32_t size;
    uint32_t index; // into the image's bytes
    uint16_t section;
    uint8_t cpu;
    uint8_t reference : 2;    // of the first operand
    bool is_continuation : 1; // not the first of its line
    bool names_label : 1;     // its operand does, so `target` is no guess
    bool has_address : 1;
    bool is_passed_over : 1; // in a skipped branch, or in a body that was only collected
    bool is_bulk : 1;        // padding or an included binary, too dull to list in full
} LineRecord;

// A file that the source names, and has filled.
typedef struct {
    const char *path;
    Place place; // that first names it, if a line does
    Buffer contents;
} NamedFile;

// Positions, and the statement that is to blame for them.
typedef struct {
    Place place;
    Range range;
} PlacedRange;

typedef enum { HIGHLIGHT_SYMBOL, HIGHLIGHT_STRING, HIGHLIGHT_COMMENT } HighlightKind;

// A part of a line that a listing may set off.
typedef struct {
    Text text;
    uint32_t order; // of the line
    HighlightKind kind;
    const Symbol *symbol;
} Highlight;

// It runs at `address`, and lies at `number` times `size` in the image, unless it is a page of a
// device, whose bytes have their addresses as positions. Either way they lie at a multiple of
// `size`.
typedef struct {
    uint16_t number;
    uint32_t address, size;
} Bank;

static inline bool bank_covers(Bank bank, int64_t address) {
    return address >= bank.address && address - bank.address < bank.size;
}

// The position that one of its bytes would have if all banks lay one after another.
static inline uint32_t banked_position(Bank bank, uint32_t position) {
    return bank.number * bank.size + position % bank.size;
}

// The ZX Spectrum whose pages a device has, from the smallest.
typedef enum { ZX_MODEL_NONE, ZX_MODEL_48K, ZX_MODEL_128K, ZX_MODEL_NEXT } ZxModel;

// Addresses that the program takes without putting bytes there.
typedef struct {
    Location start;
    uint32_t size;
    uint32_t position; // in the image, unless it is virtual
    bool is_virtual;   // a piece of a `virtual` block; otherwise `rb` and its kin
} Reservation;

// What the source says that only a debugger needs.
typedef struct {
    VECTOR(Text) comment_keywords; // that mark a comment for it
    ZxModel zx_model;              // of the largest such device
} DebuggerHints;

struct Program {
    Image image;
    VECTOR(PlacedRange) blanks; // each `ds` with no value that begins a segment
    VECTOR(PlacedRange) gaps;   // what each `org` skipped between two values of a stream
    bool keeps_records;
    VECTOR(LineRecord) records;
    VECTOR(Expectation) expectations; // in the order of the records, and only with them
    VECTOR(const Symbol *) symbols;   // by name, in ASCII order; only if they were asked for
    VECTOR(Highlight) highlights;     // in the order of the records; likewise
    DebuggerHints debugger;
    Mentions mentions;
    VECTOR(Bank) banks; // by number, with NO_BANK in those that are not used
    VECTOR(Reservation) reservations;
    VECTOR(Section) sections; // in the order in which they are first named
    VECTOR(Share) shares;
    VECTOR(Module) modules;
    VECTOR(AddressCost) address_costs; // by address
    VECTOR(WaitStates) wait_states;    // in the order of the records
    bool has_cpu_costs;                // some `cost` or `costof` names a CPU
    VECTOR(const File *) inputs;       // every file read, each once
    const File *main_file;
    Cpu cpu; // of the first instruction
    uint32_t cpus_used;
    uint32_t clocks[CPU_COUNT]; // as the source or the command line set them; 0 if they did not
    bool has_entry;
    uint32_t entry;
    const char *output_name; // given by the source
    VECTOR(NamedFile) files;
    Buffer printed;
    bool is_object;
    Object object;
};

// That of the statement being assembled, or NULL if none is kept.
static inline LineRecord *current_record(Program *program) {
    return program->records.count ? &LAST(program->records) : NULL;
}

static inline Line record_line(const LineRecord *record) {
    return line_beyond(record->head->near_line, record->distance);
}

// That of its line.
static inline uint32_t record_order(const LineRecord *record) {
    return record->head->near_line->order + record->distance.lines;
}

// For a message about its line. It lasts as long as the arena.
static inline Place record_place(const LineRecord *record, Arena *arena) {
    Line line = record_line(record);
    return line_place(line_keep(&line, arena));
}

static inline Code record_code(const LineRecord *record) {
    return unpacked_code(record->code);
}

// NULL for data.
static inline const Instruction *record_instruction(const LineRecord *record) {
    return record_code(record).instruction;
}

// Gives the record a head of its own, to be changed.
static inline RecordHead *edit_head(LineRecord *record, Arena *arena) {
    RecordHead *head = arena_copy(arena, record->head, sizeof *head);
    record->head = head;
    return head;
}

static inline const uint8_t *record_bytes(const Program *program, const LineRecord *record) {
    return (const uint8_t *)program->image.bytes.data + record->index;
}

// Without a record, the latest.
static inline Waits waits_at(const Program *program, const LineRecord *record, Cpu cpu) {
    if (!program->wait_states.count)
        return (Waits){0};
    return find_waits(program, record ? (size_t)(record - program->records.items) : SIZE_MAX, cpu);
}

static inline Cycles record_cycles(const Program *program, const LineRecord *record, Cpu cpu) {
    return waited_cycles(record_code(record), cpu, waits_at(program, record, cpu));
}

static inline uint32_t program_clock(const Program *program, Cpu cpu) {
    return program->clocks[cpu] ? program->clocks[cpu] : cpus[cpu].clock;
}

// Makes room for those of a source, since growing by steps would copy them several times over.
void expect_records(Program *program, Text source);
void program_free(Program *program);

#endif
