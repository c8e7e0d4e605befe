#include "asm/layout/part.h"

#include <inttypes.h>

#include "asm/layout/area.h"
#include "source/path.h"

void begin_part(Layout *layout) {
    int64_t address, before = current_section(layout)->start.address;
    if (!layout_value_in(layout->guesses, operand_at(layout->pass, 0), "an address",
                         (Span){-1, address_limit(layout->pass) - 1}, &address))
        return;
    if (layout->virtual.line || !layout->position.section) {
        set_origin(layout);
        return;
    }
    current_use(layout)->begins_part = true;
    if (address >= 0)
        enter_section(layout, (SectionRequest){text_of(current_section(layout)->name),
                                               .has_address = true, .address = (uint32_t)address});
    current_use(layout)->org_base += current_section(layout)->start.address - before;
}

void align_in_part(Layout *layout) {
    Pass *pass = layout->pass;
    SectionUse *use = current_use(layout);
    if (layout->program->is_object && !suits_object(layout, DIRECTIVE_ALIGN))
        return;
    int64_t boundary, offset = layout->position.address - (layout->phase.line ? 0 : use->org_base);
    if (!layout_value_in(layout->guesses, operand_at(pass, 0), "an alignment",
                         (Span){1, UINT16_MAX}, &boundary))
        return;
    begin_stretch(layout);
    int64_t count = (boundary - offset % boundary) % boundary;
    if (!offset && !layout->phase.line)
        use->alignment = (uint32_t)boundary;
    else if (operand_count(pass) > 1)
        emit_repeated(layout, fill_operand(layout, 1, 0), count);
    else
        emit_blank(layout, count);
    if (layout->position.address % boundary)
        report_warning(&pass->diagnostics, WARNING_AMBIGUOUS, operation_place(pass),
                       "this leaves $ at %04" PRIX64
                       "h: in this dialect 'align' counts from the module's first "
                       "byte in the section",
                       layout->position.address);
}

void change_phase(Layout *layout) {
    if (layout->phase.line)
        close_phase(layout);
    if (operand_count(layout->pass))
        open_phase(layout);
}

static void find_parts(Layout *layout, Parts *parts) {
    uint32_t address = 0;
    for (size_t i = 1; i < layout->program->sections.count; i++) {
        Section *section = &layout->program->sections.items[i];
        SectionUse *use = &layout->sections.uses.items[i];
        if (section->has_address) {
            address = section->start.address;
        } else if (section->size && i > 1) {
            // The padding counts as the end of the section before.
            uint32_t padding = (use->alignment - address % use->alignment) % use->alignment;
            section[-1].size += padding;
            LAST(*parts).addresses.end = address += padding;
        }
        if (i == 1 || section->has_address || use->begins_part)
            PUSH(*parts, (FilePart){i, .addresses.start = address});
        use->plan->start = address;
        address = MIN(address + section->size, ADDRESS_LIMIT);
        LAST(*parts).end = i + 1;
        LAST(*parts).addresses.end = address;
        LAST(*parts).is_stored |= section->is_stored;
    }
}

// A part that only reserves space stays out of the image, unless all do.
static void find_positions(Parts *parts) {
    bool has_values = false;
    FOR_EACH (const FilePart, part, *parts)
        has_values |= part->is_stored;
    uint32_t top = 0;
    FOR_EACH (FilePart, part, *parts) {
        Range own = part->positions = part->addresses;
        part->is_stored |= !has_values && own.start < own.end;
        for (const FilePart *other = parts->items; other < part && part->is_stored; other++)
            if (other->is_stored && own.start < other->positions.end &&
                other->positions.start < own.end)
                part->positions = (Range){top, top + own.end - own.start};
        top = part->is_stored ? MAX(top, part->positions.end) : top;
    }
}

// `overlay` counts down from the last, since phases count up from the first.
static void check_guesses_of(Layout *layout, const FilePart *part, uint16_t *overlay) {
    uint32_t shift = part->positions.start - part->addresses.start;
    *overlay = (uint16_t)(*overlay - (shift != 0));
    for (size_t i = part->first; i < part->end; i++) {
        Section *section = &layout->program->sections.items[i];
        const SectionUse *use = &layout->sections.uses.items[i];
        SectionPlan *plan = use->plan;
        plan->shift = shift;
        plan->overlay = shift ? *overlay : NO_OVERLAY;
        bool are_blanks_wrong = part->is_stored ? use->has_lost_blanks : plan->is_stored;
        if (plan->start != section->start.address || use->offset != shift ||
            use->space.overlay != plan->overlay || are_blanks_wrong)
            unsettle(layout->pass, use->named, section->name);
        plan->is_stored = section->is_stored = part->is_stored;
    }
}

// main.asm gives main.bin for what precedes the first section, and main_NAME.bin for the others.
static void add_part_file(Layout *layout, const FilePart *part, uint8_t fill) {
    Program *program = layout->program;
    Buffer *path = &layout->pass->scratch;
    path->length = 0;
    buffer_append(path, path_stem(program->main_file->path));
    buffer_printf(path, part->first > 1 ? "_%s.bin" : ".bin",
                  program->sections.items[part->first].name);
    NamedFile file = {.path = arena_text(&layout->pass->arena, buffer_text(path)).start};
    image_flatten(part->is_stored ? &program->image : &(Image){0}, part->positions, fill,
                  &file.contents);
    PUSH(program->files, file);
}

Parts place_parts(Layout *layout) {
    Parts parts = {0};
    find_parts(layout, &parts);
    find_positions(&parts);
    uint16_t overlay = LAST_OVERLAY;
    FOR_EACH (const FilePart, part, parts)
        check_guesses_of(layout, part, &overlay);
    FilePart *items = parts.items;
    parts.items = arena_copy(&layout->pass->arena, items, parts.count * sizeof *items);
    free(items);
    return parts;
}

void add_part_files(Layout *layout, Parts parts, uint8_t fill) {
    FOR_EACH (const FilePart, part, parts)
        if (parts.count > 1 && part->addresses.start < part->addresses.end)
            add_part_file(layout, part, fill);
}
