#include "asm/emit/option.h"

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
