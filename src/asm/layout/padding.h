// The layout of a dialect that pads its gaps, as ez80asm does. `org` pads up to its address. `ds`
// and `align` only reserve, and are padded once a byte follows, so they add nothing at the end.
// `org` and `align` go by where the bytes are loaded, even within `phase`.
#ifndef TRIAS_ASM_LAYOUT_PADDING_H
#define TRIAS_ASM_LAYOUT_PADDING_H

#include "asm/layout/layout.h"

static inline int64_t load_address(const Layout *layout) {
    return layout->position.address - layout->phase_shift;
}

// Turns the room that has been reserved into fill bytes.
void pad_reservations(Layout *layout);

// Where in the image's bytes the next one will lie. One must follow, since this pads up to it.
static inline uint32_t next_index(Layout *layout) {
    if (layout->owes_padding)
        pad_reservations(layout);
    return (uint32_t)layout->program->image.bytes.length;
}

// False if `org` has only to move $, as the first one has.
bool pad_to_origin(Layout *layout, int64_t address);
uint8_t use_fill_byte(Layout *layout);
void set_fill_byte(Layout *layout);

#endif
