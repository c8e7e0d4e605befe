#include "asm/expand/end.h"

#include "syntax/bounds.h"

static bool has_more_code(const Pass *pass, const Frame *frame) {
    if (frame->resume && !is_at_end(&pass->language, skip_blanks(frame->resume)))
        return true;
    for (Text rest = frame->rest; rest.length;) {
        const char *start = skip_blanks(take_line(&rest).start);
        if (!is_at_end(&pass->language, start))
            return !text_is_among(word_at(start), "end .end");
    }
    return false;
}

// Notes after `end` are usual. But code on its line, or in a file that includes this one, is not.
static void check_what_follows(Includes *includes, const Frame *last_left) {
    Pass *pass = includes->pass;
    const Frame *frame = includes->reader->frame;
    if (!pass->scanner.statement.column && !operand_count(pass) && has_more_code(pass, frame)) {
        report_warning(
            &pass->diagnostics, WARNING_AMBIGUOUS, operation_place(pass),
            "this ends the source, and what follows is ignored; if it is a label, add a colon");
        return;
    }
    bool loses_code = frame->resume && !is_at_end(&pass->language, skip_blanks(frame->resume));
    for (; frame != last_left; frame = frame->outer)
        loses_code |= frame->kind == FRAME_FILE && has_more_code(pass, frame->outer);
    if (loses_code)
        report_warning(&pass->diagnostics, WARNING_IGNORED, operation_place(pass),
                       "this ends the whole source, and the code that follows is ignored");
}

void end_source(Includes *includes) {
    Pass *pass = includes->pass;
    const Statement *statement = &pass->scanner.statement;
    int64_t entry;
    if (operand_count(pass) && !includes->program->is_object && // which has no start address
        layout_value_in(includes->guesses, operand_at(pass, 0), "the start address",
                        (Span){0, cpus[pass->language.cpu].address_limit - 1}, &entry)) {
        includes->program->has_entry = true;
        includes->program->entry = (uint32_t)entry;
    }
    if (statement->operation->text[0] == '#') // TASM's stops nothing
        return;
    const Frame *last_left = includes->reader->frame;
    while (last_left->level > 1 &&
           !(last_left->kind == FRAME_FILE && includes->rules->end_leaves_file))
        last_left = last_left->outer;
    check_what_follows(includes, last_left);
    while (includes->reader->frame != last_left->outer)
        abandon_frame(includes->reader);
}
