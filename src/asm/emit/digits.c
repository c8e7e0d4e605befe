#include "asm/emit/digits.h"

#include "asm/layout/layout.h"
#include "syntax/bounds.h"

typedef struct {
    uint32_t bits; // in a digit
    uint32_t (*value)(char digit);
    const char *separators; // may stand between bytes
    const char *expected;
} Notation;

static void emit_digits(DataWriter *data, const Notation *notation) {
    Pass *pass = data->pass;
    Text text = pass->scanner.statement.text;
    uint32_t byte = 0, bits = 0;
    Text rest = text;
    for (const char *at; (rest = trim_blanks(rest)).length;) {
        at = rest.start;
        size_t count =
            length_as_saved(take_character(&rest)); // to its author, each byte was a digit
        if (!bits && is_one_of(*at, notation->separators))
            continue;
        if (notation->value(*at) >> notation->bits) {
            rest = text_between(at, text_end(text));
            break;
        }
        while (count--) {
            byte = byte << notation->bits | notation->value(*at);
            bits = (bits + notation->bits) % 8;
            if (!bits)
                emit_bytes(data->layout, (Text){&(char){(char)byte}, 1});
        }
    }
    if (bits || rest.length || !text.length)
        error_at(pass, place_of(pass, rest.start), "expected %s for each byte", notation->expected);
}

static uint32_t pixel_value(char pixel) {
    return is_quote(pixel) ? UINT32_MAX : !is_one_of(pixel, ".-_");
}

void emit_hex_digits(DataWriter *data) {
    emit_digits(data, &(Notation){4, digit_value, "\",", "two hex digits"});
}

void emit_pixels(DataWriter *data) {
    emit_digits(data, &(Notation){1, pixel_value, "\"", "eight pixels"});
}
