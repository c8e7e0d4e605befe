#include "asm/emit/option.h"

#include "syntax/bounds.h"

// Removes all up to the first blank.
static Text take_unbroken(Text *text) {
    const char *start = text->start;
    while (text->length && skip_blanks(text->start) == text->start)
        take_character(text);
    return text_between(start, text->start);
}

// Of sjasmplus's options, these change the bytes.
void set_options(Encoder *encoder) {
    Pass *pass = encoder->pass;
    for (Text rest = pass->scanner.statement.text; rest.length; rest = trim_blanks(rest)) {
        Text option = take_unbroken(&rest), letters = option, key = text_split(&letters, '=');
        if (text_is(key, "--syntax"))
            encoder->needs_double_comma |= text_contains(letters, 'a');
        else if (text_is(key, "--dirbol"))
            pass->language.allows_directives_in_column_0 = true;
        else if (text_is(key, "reset"))
            encoder->needs_double_comma = false;
        else if (text_is(key, "--zxnext"))
            name_cpu(encoder->target, CPU_Z80N);
        else if (text_is(key, "--reversepop"))
            error_at(pass, place_of(pass, option.start), "trias does not support the option '%.*s'",
                     SHOWN(option));
        else if (option.start[0] != '-' &&
                 !text_is_among(option, "push pop listoff liston listall listact listmc"))
            report_warning(&pass->diagnostics, WARNING_IGNORED, place_of(pass, option.start),
                           "this is not an option, and is ignored");
    }
}

void set_radix(Encoder *encoder) {
    Pass *pass = encoder->pass;
    Text text = pass->scanner.statement.text;
    int64_t radix;
    pass->language.radix = 10;
    if (!layout_value_of_text(encoder->guesses, text, &radix))
        return;
    if (radix >= 2 && radix <= 16)
        pass->language.radix = (uint8_t)radix;
    else
        error_at(pass, place_of(pass, text.start), "a radix must be from 2 to 16");
}
