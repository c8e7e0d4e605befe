#include "asm/layout/section.h"

#include <inttypes.h>

#include "asm/layout/area.h"
#include "asm/layout/padding.h"
#include "syntax/bounds.h"

SectionPlan *plan_named(SectionPlans *plans, Text name) {
    HashSearch search = hash_search(&plans->by_name, hash_text(name));
    SectionPlan *plan;
    while ((plan = hash_next(&search)))
        if (plans->ignores_case ? !text_compare_folded(name, text_of(plan->name))
                                : text_equal(name, text_of(plan->name)))
            return plan;
    plan = NEW(&plans->arena, SectionPlan);
    plan->name = arena_text(&plans->arena, name).start;
    hash_insert(&plans->by_name, plan, hash_text(name));
    return plan;
}

void plans_free(SectionPlans *plans) {
    hash_free(&plans->by_name);
    arena_free(&plans->arena);
}

void sections_start(Layout *layout, SectionPlans *plans) {
    plans->ignores_case = layout->rules->section_names_ignore_case;
    layout->sections = (Sections){plans, .entry_address = layout->position.address};
    PUSH(layout->program->sections, (Section){"", plain_location(0), .is_stored = true});
    PUSH(layout->sections.uses, (SectionUse){0});
}

// The share of the module in hand, which begins at `address` if it is new.
static Share *current_share(Layout *layout, int64_t address) {
    Program *program = layout->program;
    SectionUse *use = current_use(layout);
    if (!use->share || program->shares.items[use->share - 1].module != layout->sections.module) {
        PUSH(program->shares,
             (Share){layout->position.section, layout->sections.module, (uint32_t)address, 0});
        use->share = program->shares.count;
    }
    return &program->shares.items[use->share - 1];
}

static void measure_plain_code(Layout *layout, size_t emitted) {
    Sections *sections = &layout->sections;
    const Image *image = &layout->program->image;
    if (layout->bank.number == NO_BANK)
        sections->plain_end = (uint32_t)load_address(layout);
    if (!emitted)
        return;
    const Segment *first = &LAST(image->segments);
    uint32_t top = first->position + first->size;
    for (; first->index > sections->entry_size; first--)
        top = MAX(top, first[-1].position + first[-1].size);
    if (!sections->has_content)
        sections->plain_top = MAX(sections->plain_top, top);
    size_t skipped = sections->entry_size - first->index;
    current_share(layout, first->start.address + (int64_t)skipped)->size += (uint32_t)emitted;
}

// Brings the size and shares of the section in hand up to date.
static void measure_section(Layout *layout) {
    Sections *sections = &layout->sections;
    size_t emitted = layout->program->image.bytes.length - sections->entry_size;
    int64_t end = load_address(layout);
    if (layout->position.section == NO_SECTION) {
        measure_plain_code(layout, emitted);
    } else if (end > sections->entry_address) {
        Section *section = current_section(layout);
        Share *share = current_share(layout, sections->entry_address);
        share->size = (uint32_t)MAX(share->size, end - share->address);
        section->size = (uint32_t)MAX(section->size, end - section->start.address);
        sections->has_content = true;
        section->is_stored |= emitted > sections->blank_size;
    }
    sections->entry_size += emitted;
    sections->blank_size = 0;
    sections->entry_address = end;
}

static void jump_to(Layout *layout, int64_t address) {
    move_to(layout, address);
    layout->sections.entry_address = address;
}

// A module's part comes after those of the modules before it.
static void begin_share(SectionUse *use, const Section *section, uint16_t module) {
    use->module = module;
    use->resume = use->org_base =
        section->start.address + (section->is_overlaid ? 0 : section->size);
}

static void switch_to(Layout *layout, uint16_t index) {
    measure_section(layout);
    SectionUse *use = current_use(layout);
    use->bank = layout->bank;
    use->space = layout->position.space;
    use->resume = layout->position.address;
    use->offset = layout->offset;
    use->org_limit = layout->limit;

    layout->position.section = index;
    layout->sections.is_in_default_area = false;
    use = current_use(layout);
    if (index != NO_SECTION && use->module != layout->sections.module)
        begin_share(use, current_section(layout), layout->sections.module);
    layout->bank = use->bank;
    layout->position.space = use->space;
    layout->offset = use->offset;
    layout->limit = use->org_limit;
    layout->sections.limit = current_section(layout)->limit;
    jump_to(layout, use->resume);
}

void leave_section(Layout *layout) {
    if (layout->position.section == NO_SECTION)
        measure_section(layout);
    else if (check_outside_blocks(layout))
        switch_to(layout, NO_SECTION);
}

void restart_section(Layout *layout) {
    measure_section(layout);
    jump_to(layout, current_section(layout)->start.address);
}

// An open `phase` may stay so.
void finish_sections(Layout *layout) {
    layout->position.address = load_address(layout);
    layout->phase_shift = 0;
    switch_to(layout, NO_SECTION);
}

// In the first pass: that nothing more will be added to the section named before it.
static uint32_t guess_start(Layout *layout) {
    measure_section(layout);
    const Section *last = &LAST(layout->program->sections);
    if (layout->program->sections.count > 1 && last->start.space.bank == layout->bank.number)
        return last->start.address + last->size;
    return (uint32_t)layout->position.address;
}

// It lies in the bank in hand, unless its address is outside that.
static void add_section(Layout *layout, SectionPlan *plan, SectionRequest request) {
    if (request.has_address && !plan->is_fixed)
        plan->start = request.address;
    else if (!plan->has_start)
        plan->start = guess_start(layout);
    plan->has_start = true;
    plan->pass = layout->guesses->values->names->pass;
    plan->index = (uint16_t)layout->program->sections.count;

    bool has_address = request.has_address || plan->is_fixed;
    bool is_banked =
        layout->bank.number != NO_BANK && (!has_address || bank_covers(layout->bank, plan->start));
    Bank bank = is_banked ? layout->bank : (Bank){.number = NO_BANK};
    Space space = {bank.number, plan->overlay};
    int64_t offset = is_banked ? layout->offset : plan->shift;
    PUSH(layout->program->sections, (Section){plan->name,
                                              {plan->start, space},
                                              .position = (uint32_t)(plan->start + offset),
                                              .has_address = has_address,
                                              .is_overlaid = request.is_overlaid});
    PUSH(layout->sections.uses,
         (SectionUse){plan, kept_place(layout->pass, operation_place(layout->pass)), .bank = bank,
                      .space = space, .resume = plan->start, .offset = offset,
                      .org_base = plan->start, .alignment = 1, .module = layout->sections.module,
                      .rank = request.rank});
    if (layout->program->is_object && !has_address && !plan->had_address)
        float_section(layout, &LAST(layout->program->sections), &LAST(layout->sections.uses));
}

// The section in hand was first named without an address. What it holds so far moves there in the
// next pass.
static void give_address(Layout *layout, uint32_t address) {
    Section *section = current_section(layout);
    SectionUse *use = current_use(layout);
    if (address != section->start.address) {
        unsettle(layout->pass, operation_place(layout->pass), section->name);
        jump_to(layout, layout->position.address + address - section->start.address);
    }
    use->plan->start = section->start.address = address;
    section->position = (uint32_t)(address + layout->offset);
    section->has_address = true;
}

static bool report_contradiction(Layout *layout, const char *what, uint32_t earlier) {
    refuse(layout->pass, "the section '%.200s' already has another %s, %04Xh",
           current_section(layout)->name, what, earlier);
    report_note(&layout->pass->diagnostics, current_use(layout)->named, "it is first named here");
    return false;
}

// Any of the statements that name a section may give its address and limit.
static bool take_bounds(Layout *layout, SectionRequest request) {
    Section *section = current_section(layout);
    if (request.limit && section->limit && request.limit != section->limit)
        return report_contradiction(layout, "limit", section->limit);
    if (request.limit)
        layout->sections.limit = section->limit = request.limit;
    if (!request.has_address || current_use(layout)->plan->is_fixed)
        return true;
    if (!section->has_address)
        give_address(layout, request.address);
    return request.address == section->start.address ||
           report_contradiction(layout, "address", section->start.address);
}

static bool check_bank_of(Layout *layout, const SectionPlan *plan) {
    uint16_t own = layout->sections.uses.items[plan->index].bank.number;
    return !layout->sections.has_new_bank || own == NO_BANK || own == layout->bank.number ||
           refuse(layout->pass,
                  "the section '%.200s' lies in bank %d; one in bank %d needs a name of its own",
                  plan->name, own, layout->bank.number);
}

bool enter_section(Layout *layout, SectionRequest request) {
    if (layout->program->image.is_stream)
        return refuse(layout->pass, "a section cannot place bytes when the output is a stream");
    if (!check_outside_blocks(layout))
        return false;
    SectionPlan *plan = plan_named(layout->sections.plans, request.name);
    bool is_new = plan->pass != layout->guesses->values->names->pass;
    if (is_new && layout->program->sections.count == SECTION_LIMIT)
        return refuse(layout->pass, "there are more than %d sections", SECTION_LIMIT - 1);
    if (is_new)
        add_section(layout, plan, request);
    else if (!check_bank_of(layout, plan))
        return false;
    layout->sections.has_new_bank = false;
    switch_to(layout, plan->index);
    return take_bounds(layout, request);
}

void open_section(Layout *layout) {
    Pass *pass = layout->pass;
    Text rest = pass->scanner.statement.text, name = take_item(&pass->language, &rest);
    if (!is_name(name)) {
        error_at(pass, place_of(pass, name.start), "expected the name of the section");
        return;
    }
    SectionRequest request = {name, .has_address = rest.length > 0};
    const Statement *bounds = rest.length ? parse_part(pass, rest, false) : NULL;
    int64_t values[2] = {0, 0};
    for (size_t i = 0; bounds && i < bounds->operands.count; i++) {
        Expr expr = operand_expr(bounds, &bounds->operands.items[i]);
        if (i == COUNT_OF(values) || !expr.count) {
            error_at(pass, place_at(pass, expr.column),
                     "expected 'section NAME[,ADDRESS[,LIMIT]]'");
            break;
        }
        layout_value_in(layout->guesses, expr, i ? "the section's limit" : "an address",
                        (Span){i ? MAX(values[0], 1) : 0, address_limit(pass) - !i}, &values[i]);
    }
    request.address = (uint32_t)values[0];
    request.limit = (uint32_t)values[1];
    enter_section(layout, request);
}

// In an object, $ is bound to a label that has no name.
static bool counts_from_here(Layout *layout) {
    const Term *first = operand_at(layout->pass, 0).terms;
    const char *text = layout->pass->line->start + first->column;
    return is_one_of(text[0], "$.") &&
           (first->kind == TERM_SYMBOL ? !is_word_character(text[1])
                                       : first->number == layout->position.address);
}

// Whether the operand, once bound, began with $ or a label.
static bool names_an_address(Layout *layout) {
    const Term *first = operand_at(layout->pass, 0).terms;
    if (first->kind != TERM_SYMBOL)
        return counts_from_here(layout);
    return first->name->symbol.kind == SYMBOL_LABEL || first->name->symbol.follows_label;
}

// $+10 only skips bytes, and to a linker a segment's 0 is wherever it puts the module's part.
static bool may_place_section(Layout *layout, int64_t address) {
    bool is_linked = layout->guesses->values->links->is_linking;
    return !current_section(layout)->size && !counts_from_here(layout) &&
           (address || !is_linked || !layout->rules->org_counts_from_module);
}

// The first in a section that is still empty places it. What a later one skips is the section's.
void set_section_origin(Layout *layout, int64_t address) {
    measure_section(layout);
    Section *section = current_section(layout);
    SectionUse *use = current_use(layout);
    bool is_relative = layout->rules->org_counts_from_module;
    bool may_place = may_place_section(layout, address);
    if (may_place && !section->has_address) {
        give_address(layout, (uint32_t)address);
        use->org_base = 0;
        return;
    }
    if (may_place && use->plan->is_fixed && !is_relative)
        return;
    // An address such as $+10 has its place already.
    if (is_relative && !names_an_address(layout))
        address += use->org_base;
    if (address < section->start.address) {
        refuse(layout->pass,
               "%04" PRIX64 "h lies before the section '%.200s', which starts at %04Xh", address,
               section->name, section->start.address);
        return;
    }
    current_share(layout, layout->position.address);
    move_to(layout, address);
    measure_section(layout);
}

void begin_module_layout(Layout *layout, uint16_t module) {
    leave_section(layout);
    layout->sections.module = module;
    layout->sections.has_new_bank = false;
}

void place_module(Layout *layout, uint32_t address) {
    if (layout->position.section && !current_section(layout)->size &&
        !current_section(layout)->has_address)
        give_address(layout, address);
    if (address < layout->position.address && layout->position.section)
        error_at(
            layout->pass, (Place){0},
            "'%s' cannot start at %04Xh: the modules before it go on for %" PRId64 " bytes more",
            LAST(layout->program->modules).file->path, address, layout->position.address - address);
    else if (current_section(layout)->is_stored && layout->position.section)
        emit_blank(layout, address - layout->position.address);
    layout->sections.entry_size = layout->program->image.bytes.length; // the gap is no module's
    layout->sections.blank_size = 0;
    jump_to(layout, address);
    current_use(layout)->org_base = address;
}
