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
