// Mapping a device's pages into its slots, and keeping its memory and the layout in step.
#ifndef TRIAS_ASM_SJASMPLUS_PAGING_H
#define TRIAS_ASM_SJASMPLUS_PAGING_H

#include "asm/expand/structure.h"
#include "asm/sjasmplus/device.h"
#include "asm/value/define.h"

// After each statement, while there is a device.
void follow_statement(Room *room);
// page, slot and mmu
void map_pages(Room *room);
// org and disp, which may have a page as their second operand
void set_paged_origin(Room *room);
void open_paged_phase(Room *room);
// $$, $$$ and $$$$. The owner is the room.
void bind_place(void *owner, Term *place);
// equ VALUE[,PAGE]
void define_paged_constant(Room *room, Definitions *definitions);
// A struct's instance. One that is placed with = has the pages at its addresses.
void emit_paged_instance(Room *room, const Structure *structure, Name *label);

#endif
