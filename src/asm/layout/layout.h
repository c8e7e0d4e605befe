// The location counter: putting bytes into the image, and the directives that move it.
#ifndef TRIAS_ASM_LAYOUT_LAYOUT_H
#define TRIAS_ASM_LAYOUT_LAYOUT_H

#include "asm/layout/section_state.h"
#include "asm/value/guess.h"

// How far a bank has been filled.
typedef struct {
    uint32_t resume; // the address at which it was left
    Place overflow;  // the first statement that did not fit; no line if all did
    int64_t excess;  // in bytes
} BankUse;

typedef struct {
    Pass *pass;
    Program *program;
    Reader *reader;
    Guesses *guesses;

    const LayoutRules *rules;
    uint8_t fill;
    bool owes_padding;
    bool is_fill_named, has_used_first_fill; // by `fillbyte`, and before it

    Position position;
    int64_t offset; // what to add to the address to get the position in the image
    int64_t limit;  // of the address, set by org; 0 for none
    bool is_known_outside, is_known_to_overlap; // reported since the last move
    Bank bank;
    VECTOR(BankUse) bank_uses; // by number
    bool have_banks_mixed_sizes;
    uint16_t overlay_count, overlay_before_phase;
    Place phase, virtual; // where each was opened; no line if it is closed
    int64_t phase_shift, address_before_virtual;
    PlacedRange virtual_piece; // begun by `virtual`, or by an `org` in the block
    VECTOR(PlacedRange) virtual_blocks;
    PlacedRange gap;    // in a stream, until a value follows it; no line for none
    size_t placed_size; // of the stream, when `forg` last said where the next byte goes
    Sections sections;
} Layout;

void layout_start(Layout *layout, Guesses *guesses, const LayoutRules *rules, uint8_t fill);
void layout_free(Layout *layout);

// Makes room for `size` bytes at $ and steps past them. NULL if they are not to be written.
uint8_t *emit(Layout *layout, size_t size);
void emit_bytes(Layout *layout, Text bytes);
// The contents of a file, which a listing shortens.
void emit_bulk(Layout *layout, Text bytes);
// Padding, which it shortens too. Returns what emit does.
uint8_t *emit_repeated(Layout *layout, uint8_t byte, int64_t count);
// Padding with the fill byte, where the source wants room and gives no value.
void emit_blank(Layout *layout, int64_t count);
// Steps past `count` bytes without writing them.
void reserve(Layout *layout, int64_t count);
// Notes that what follows may not move along with what came before.
void begin_stretch(Layout *layout);
// The operand at `index` as a fill byte, or `otherwise` if the statement has no such operand.
uint8_t fill_operand(Layout *layout, size_t index, uint8_t otherwise);

void set_origin(Layout *layout);
void set_file_origin(Layout *layout);
void align(Layout *layout);
void open_phase(Layout *layout);
void close_phase(Layout *layout);
void open_virtual(Layout *layout);
void close_virtual(Layout *layout);

// For the directives that move the counter.
int64_t address_limit(const Pass *pass);
int64_t address_operand(Layout *layout, size_t index);
// False, with an error, inside `phase` or `virtual`.
bool check_outside_blocks(Layout *layout);
void move_origin(Layout *layout, int64_t address);
void move_to(Layout *layout, int64_t address);

#endif
