// Sections: each has a location counter of its own, and the layout works on that of one at a time.
// Where a section starts, and whether it holds values, may be known only when the pass is over, so
// both are guesses. placement.h checks them.
#ifndef TRIAS_ASM_LAYOUT_SECTION_H
#define TRIAS_ASM_LAYOUT_SECTION_H

#include "asm/layout/layout.h"

typedef struct {
    Text name;
    bool has_address, is_overlaid;
    uint32_t address, limit;
    uint8_t rank; // a section follows all those of a lower rank, wherever they are named
} SectionRequest;

// The plan of that name, which is made if there is none.
SectionPlan *plan_named(SectionPlans *plans, Text name);
void plans_free(SectionPlans *plans);
void sections_start(Layout *layout, SectionPlans *plans);

// False after an error.
bool enter_section(Layout *layout, SectionRequest request);
// Goes on with the code that lies outside all sections.
void leave_section(Layout *layout);
// Goes back to the start of the section in hand.
void restart_section(Layout *layout);
// Completes the sizes and shares, at the end of the pass.
void finish_sections(Layout *layout);
// What follows is the next module's, and starts outside the sections.
void begin_module_layout(Layout *layout, uint16_t module);
// Moves $ forward, for a module that is to start at this address.
void place_module(Layout *layout, uint32_t address);

// `section`
void open_section(Layout *layout);
// `org`, inside a section
void set_section_origin(Layout *layout, int64_t address);

static inline Section *current_section(const Layout *layout) {
    return &layout->program->sections.items[layout->position.section];
}

static inline SectionUse *current_use(const Layout *layout) {
    return &layout->sections.uses.items[layout->position.section];
}

#endif
