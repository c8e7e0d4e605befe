#include "asm/expand/asxxxx.h"

#include "syntax/bounds.h"

enum { FIRST_MADE_LABEL = 10000 };

Text take_spaced_item(Text *list) {
    *list = trim_blanks(*list);
    const char *at = list->start, *end = text_end(*list);
    const char *closed =
        list->length > 2 && *at == '^' ? memchr(at + 2, at[1], list->length - 2) : NULL;
    while (!closed && at < end && *at != ',' && !is_blank(*at))
        at++;
    Text item = closed ? text_between(list->start + 2, closed) : text_between(list->start, at);
    at = MIN(skip_blanks(closed ? closed + 1 : at), end);
    *list = text_between(at + (at < end && *at == ','), end);
    return item;
}

static Text made_label(Expander *expander, Arena *arena) {
    Buffer *text = &expander->pass->scratch;
    text->length = 0;
    buffer_printf(text, "%u$", FIRST_MADE_LABEL + expander->local_count++);
    return arena_text(arena, buffer_text(text));
}

bool bind_spaced_arguments(Expander *expander, const Macro *macro, Frame *frame) {
    Pass *pass = expander->pass;
    Text list = pass->scanner.statement.text;
    for (size_t i = 0; i < macro->parameter_count; i++) {
        Text name = macro->parameters[i].name, value = take_spaced_item(&list);
        bool makes_label = name.length && name.start[0] == '?';
        expander->reader->expanded_bytes += value.length;
        PUSH(frame->bindings,
             (Binding){text_from(name, makes_label), makes_label && !value.length
                                                         ? made_label(expander, &frame->arena)
                                                         : arena_text(&frame->arena, value)});
    }
    return !list.length ||
           error_at(pass, place_of(pass, skip_blanks(list.start)),
                    "too many arguments: '%.200s' takes %zu, and a blank ends one",
                    pass->scanner.statement.operation->text, macro->parameter_count);
}
