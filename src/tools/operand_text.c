#include "tools/operand_text.h"

#include "syntax/bounds.h"

static Text value_of(const Assembler *as, const Operand *operand, Shape shape) {
    Text text = operand_text(as, operand);
    if (shape.mode == MODE_VALUE || operand->wrap == WRAP_NONE)
        return text;
    const char *start = text.start + 1, *end = text_end(text) - 1;
    if (shape.mode == MODE_AT_INDEX)
        start = skip_word(skip_blanks(start));
    else if (operand->wrap == WRAP_PAGE)
        start = strchr(start, ':') + 1;
    return text_between(start, end);
}

void written_values(const Assembler *as, Written written, const Match *match,
                    Text values[MAX_VALUES]) {
    size_t slot = 0;
    for (size_t i = 0; i < written.count; i++)
        if (mode_has_value(match->shapes[i].mode))
            values[slot++] = value_of(as, &written.operands[i], match->shapes[i]);
    while (slot < MAX_VALUES)
        values[slot++] = text_of("");
}
