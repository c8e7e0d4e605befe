#include "asm/layout/segment.h"

#include "asm/layout/area.h"
#include "syntax/bounds.h"

// The order of Digital Research's LINK.
enum { RANK_OF_CODE, RANK_OF_COMMON, RANK_OF_DATA };

void open_first_section(Layout *layout) {
    if (layout->program->is_object)
        enter_default_area(layout);
    else if (layout->rules->first_section)
        enter_section(layout, (SectionRequest){.name = text_of(layout->rules->first_section)});
}

void open_segment(Layout *layout) {
    const char *word = layout->pass->scanner.statement.operation->text;
    bool is_code = to_lower(word[!is_letter(word[0])]) == 'c';
    static const char *const names[2][2] = {{"dseg", "cseg"}, {"_DATA", "_CODE"}};
    enter_section(layout, (SectionRequest){text_of(names[layout->program->is_object][is_code]),
                                           .rank = is_code ? RANK_OF_CODE : RANK_OF_DATA});
}

// Each statement goes back to the start of the block. "//" is the block with no name.
void open_common(Layout *layout) {
    Pass *pass = layout->pass;
    Text text = pass->scanner.statement.text;
    if (text.length < 2 || text.start[0] != '/' || text_end(text)[-1] != '/') {
        refuse(pass, "expected 'common /NAME/'");
        return;
    }
    Text name = trim_blanks(text_between(text.start + 1, text_end(text) - 1));
    pass->scratch.length = 0;
    for (size_t i = 0; i < name.length; i++)
        buffer_char(&pass->scratch, to_lower(name.start[i]));
    SectionRequest request = {name.length ? buffer_text(&pass->scratch) : text_of("common"),
                              .is_overlaid = true, .rank = RANK_OF_COMMON};
    if (enter_section(layout, request))
        restart_section(layout);
}

// An absolute area lies outside the sections, and goes back to 0 each time that it is named.
static void enter_absolute_area(Layout *layout, SectionPlan *plan) {
    leave_section(layout);
    move_to(layout, 0);
    plan->absolute_pass = layout->guesses->values->names->pass;
}

void open_area(Layout *layout) {
    Pass *pass = layout->pass;
    Text rest = pass->scanner.statement.text, name = trim_blanks(text_split(&rest, '('));
    SectionRequest request = {.name = name};
    SectionPlan *plan = plan_named(layout->sections.plans, name);
    bool is_absolute = plan->absolute_pass == layout->guesses->values->names->pass,
         is_good = is_name(name);
    for (Text list = text_split(&rest, ')'); list.length;) {
        Text attribute = trim_blanks(text_split(&list, ','));
        is_absolute |= text_is(attribute, "abs");
        request.is_overlaid |= text_is(attribute, "ovr");
        is_good &= text_is_among(attribute, "abs rel con ovr nopag code data cseg dseg");
    }
    if (!is_good || rest.length)
        refuse(pass,
               "expected '.area NAME', and perhaps some of ABS, REL, CON and OVR in brackets");
    else if (is_absolute)
        enter_absolute_area(layout, plan);
    else if (enter_section(layout, request) && current_section(layout)->is_overlaid)
        restart_section(layout);
}

// sdas does not know where the linker will put the module's part of an area, and counts from there.
static void skip_to_remainder(Layout *layout, int64_t boundary, int64_t remainder) {
    int64_t offset = layout->position.address - current_use(layout)->org_base;
    begin_stretch(layout);
    reserve(layout, ((remainder - offset) % boundary + boundary) % boundary);
}

void align_in_area(Layout *layout) {
    int64_t boundary;
    if (layout_value_in(layout->guesses, operand_at(layout->pass, 0), "an alignment",
                        (Span){1, address_limit(layout->pass)}, &boundary))
        skip_to_remainder(layout, boundary, 0);
}

void align_to_parity(Layout *layout) {
    bool wants_odd =
        to_lower(text_end(word_text(layout->pass->scanner.statement.operation))[-1]) == 'd';
    skip_to_remainder(layout, 2, wants_odd);
}
