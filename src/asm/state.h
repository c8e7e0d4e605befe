// The state of one pass over the source, and the little that one pass hands to the next.
//
// Most programs take one pass: an instruction's size never depends on its operands' values, so a
// forward reference is a patch. Where layout needs a value that is not known yet, the pass guesses,
// and checks its guesses at the end. If one was wrong, the pass is thrown away and another begins.
#ifndef TRIAS_ASM_STATE_H
#define TRIAS_ASM_STATE_H

#include "asm/settings.h"
#include "asm/value/name.h"
#include "source/charset.h"
#include "syntax/scanner.h"

enum {
    PASS_LIMIT = 100,
    EXPANDED_LINE_LIMIT = 20000000 / LIMIT_DIVISOR,
    IDLE_LOOP_LIMIT = 500000 / LIMIT_DIVISOR,
    EXPANDED_TEXT_LIMIT = (1 << 30) / LIMIT_DIVISOR,
};

typedef struct {
    int64_t cycles;
    bool is_known;
} Answer;

typedef struct {
    Words words;
    Names names;
    Syntax presumed_syntax;
    bool keeps_records;      // it costs time, so only once there is a need
    VECTOR(bool) long_jumps; // for each jq in turn
    VECTOR(Answer) answers;  // for each timing function in turn
    struct {
        size_t index;
        uint8_t pass;
    } changed_answer;               // the last that differed from the one assumed
    Recoder recoder, ascii_recoder; // for strings
    size_t lines_read;
} Memory;

// An expression set aside until its symbols are known.
typedef struct Deferred {
    Line *line;
    uint32_t column, count;
    Term terms[];
} Deferred;

// How far a bank has been filled.
typedef struct {
    uint32_t resume; // the address at which it was left
    Place overflow;  // the first statement that did not fit; no line if all did
    int64_t excess;  // in bytes
} BankUse;

// Where the next byte goes.
typedef struct {
    int64_t address;  // $
    int64_t offset;   // what to add to get the position in the image
    int64_t limit;    // of the address, set by org; 0 for none
    uint32_t stretch; // changes wherever a byte more before would not move all that follows by one
    Space space;
    Bank bank;
    uint16_t overlay_count, overlay_before_phase;
    int64_t phase_shift, address_before_virtual;
    Place phase, virtual;                       // where each was opened; no line if it is closed
    bool is_known_outside, is_known_to_overlap; // reported since the last move
    PlacedRange gap;    // in a stream, until a value follows it; no line for none
    size_t placed_size; // of the stream, when `forg` last said where the next byte goes
    uint32_t virtual_start;
    VECTOR(PlacedRange) virtual_blocks;
} Counter;

// Which syntaxes the instructions so far allow.
typedef struct {
    Place excluded_by[SYNTAX_COUNT];
    Place two_readings; // the first instruction that Intel and Zilog give different meanings
    bool is_over;       // a directive or an option has named the syntax
} Detection;

typedef struct {
    const Word *word;
    const Name *name;
    Place place;
} LoneLabel;

typedef struct {
    Name *label;            // the last ordinary one, which owns the local labels
    VECTOR(Name *) modules; // the full name of each open one
    VECTOR(Place) module_places;
    size_t bare_label_count;       // those without a colon
    VECTOR(LoneLabel) lone_labels; // the first few of them that have a line to themselves
    int64_t map_address;
    VECTOR(int64_t) earlier_map_addresses;
} Scope;

// What other assemblers' directives have asked for.
typedef struct {
    bool has_device, has_switched_pages, needs_double_comma;
    Place output_end, output_size_place;
    size_t bytes_at_output_end;
    int64_t output_size; // 0 for any
} Foreign;

typedef struct Assembler {
    const Settings *settings;
    const Dialect *dialect;
    FileSet *files;
    Memory *memory;
    Words *words;
    Names *names;
    Program program;
    Diagnostics diagnostics;
    Arena arena;
    Buffer scratch; // free for use between calls

    Language language;
    Scanner scanner;
    Scanner inner_scanner; // for expressions within a statement's text
    Line *line;

    struct Frame *frames, *frame; // the stack of files and expansions, and its top
    struct Frame *highest_frame;  // the last that has been used
    size_t include_depth, expansion_depth;
    size_t expanded_lines, expanded_bytes;
    uint32_t line_order, expansion_count, local_count;
    VECTOR(struct Conditional) conditionals;
    bool is_skipping;
    VECTOR(Word *) replaceable; // the names that have been given a macro or a define
    size_t define_count;
    uint32_t define_age; // counts the changes to them
    struct Define *last_define;
    VECTOR(struct Shadowed) proc_locals;
    struct Structure *structure; // being defined

    Scope scope;
    Counter counter;
    VECTOR(BankUse) bank_uses; // by number
    bool have_banks_mixed_sizes;
    Detection detection;
    Cpu named_cpu;
    uint32_t named_clock;
    bool has_far_addresses; // some CPU so far has had
    bool has_overflow_flag; // the code just before has left overflow, not parity, in P/V
    bool has_delay;
    Claims claims; // waiting for their instruction
    Place claimed; // where they were made
    int64_t claim_address,
        next_claim_address; // of the first instruction after that, and of the next
    HashTable charmap;
    size_t longest_mapped;
    Foreign foreign;
    VECTOR(const Word *) placeholders;

    VECTOR(int64_t) stack; // for evaluation
    VECTOR(Name *) pending_symbols;
    VECTOR(struct Guess) guesses;
    VECTOR(struct Patch) patches;
    VECTOR(struct Jump) jumps;
    VECTOR(struct Question) questions;
    VECTOR(struct Message) messages;
    size_t jump_count, advice_count;

    struct {
        Place place;
        const Name *name;
    } unsettled; // the first thing found to need another pass
    bool is_unsettled;
    bool must_restart; // this pass is not worth finishing
    bool is_aborted;   // a limit was reached
    bool is_missing_a_file;
} Assembler;

static inline Place place_at(const Assembler *as, uint32_t column) {
    return (Place){as->line, column};
}

static inline Place place_of(const Assembler *as, const char *at) {
    return place_at(as, (uint32_t)(at - as->line->start));
}

static inline Place operation_place(const Assembler *as) {
    return place_at(as, as->scanner.statement.column);
}

static inline Place kept_place(Assembler *as, Place place) {
    return (Place){line_keep(place.line, &as->diagnostics.arena), place.column};
}

static inline Location here(const Assembler *as) {
    return (Location){(uint32_t)as->counter.address, as->counter.space};
}

static inline size_t operand_count(const Assembler *as) {
    return as->scanner.statement.operands.count;
}

static inline Expr operand_at(const Assembler *as, size_t index) {
    const Statement *statement = &as->scanner.statement;
    return operand_expr(statement, &statement->operands.items[index]);
}

static inline Text operand_text(const Assembler *as, const Operand *operand) {
    return (Text){as->line->start + operand->start, operand->end - operand->start};
}

// The record of the current statement, or NULL if none is kept.
static inline LineRecord *current_record(Assembler *as) {
    return as->program.records.count ? &LAST(as->program.records) : NULL;
}

// Advice takes a search, which only the errors that will be shown are worth.
static inline bool wants_advice(Assembler *as) {
    return !as->settings->is_trial && as->advice_count++ < (size_t)4 * ERROR_LIMIT;
}

// How much more text may be expanded.
static inline size_t text_allowance(const Assembler *as) {
    return EXPANDED_TEXT_LIMIT - MIN(as->expanded_bytes, EXPANDED_TEXT_LIMIT);
}

// Returns false, for the convenience of functions that fail.
bool error_at(Assembler *as, Place place, const char *format, ...) PRINTF_LIKE(3);
// Asks for another pass. `name` may be NULL.
void unsettle(Assembler *as, Place place, const Name *name);
// Appends a number as source text that means the same in the radix in force.
void write_source_number(const Assembler *as, Buffer *out, int64_t number);
// For a character that may_end_in_half has put in doubt.
void warn_of_half_character(Assembler *as, const char *at);
// Ends the pass with this one error. Returns false.
bool refuse_binary(Assembler *as, Place place, const File *file);
// Reports what the parser left in the statement. False if that was an error.
bool report_remarks(Assembler *as, const Statement *statement);
// Parses a part of the current line as operands. NULL after an error, which `is_quiet` hides.
Statement *parse_part(Assembler *as, Text part, bool is_quiet);

#endif
