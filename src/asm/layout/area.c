#include "asm/layout/area.h"

void enter_default_area(Layout *layout) {
    enter_section(layout, (SectionRequest){.name = text_of("_CODE")});
    layout->sections.is_in_default_area = true;
}

void float_section(Layout *layout, Section *section, SectionUse *use) {
    if (use->plan->index >= AREA_LIMIT) {
        refuse(layout->pass, "an object may have %d sections", AREA_LIMIT - 1);
        layout->pass->is_aborted = true;
        return;
    }
    uint16_t base = (uint16_t)(FIRST_FLOATING + use->plan->index);
    section->start = (Location){0, base_space(base)};
    use->space = section->start.space;
    use->offset = section->position = area_position(base);
    use->resume = use->org_base = use->plan->start = 0;
}

// In a section that is still empty, it gives that its address.
bool prepare_origin(Layout *layout) {
    if (layout->virtual.line || !layout->position.section)
        return true;
    if (layout->sections.is_in_default_area)
        leave_section(layout);
    if (!is_in_area(layout) || !layout->position.address || layout->rules->org_counts_from_module)
        return true;
    return refuse(layout->pass,
                  "the linker places '%.200s', so 'org' cannot; give the section an "
                  "address, or use 'ds' to skip bytes",
                  current_section(layout)->name);
}

bool suits_object(Layout *layout, Directive directive) {
    const char *name = layout->pass->scanner.statement.operation->text;
    switch (directive) {
    case DIRECTIVE_DEFAULT_ALIGN:
    case DIRECTIVE_ALIGN:
        return !(position_base(&layout->position) ||
                 (layout->rules->pads_gaps && is_in_area(layout))) ||
               refuse(layout->pass,
                      "'%s' depends on where the linker puts the code; give the section an address",
                      name);
    case DIRECTIVE_BANK:
    case DIRECTIVE_FILE_ORG:
    case DIRECTIVE_OUTPUT:
    case DIRECTIVE_SIZE:
    case DIRECTIVE_SAVE_BINARY:
        return refuse(layout->pass, "'%s' shapes an image, and an object is not one", name);
    default: return true;
    }
}
