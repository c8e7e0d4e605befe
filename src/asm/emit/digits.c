#include "asm/emit/digits.h"

#include "asm/emit/counter.h"
#include "asm/parse/lexical.h"

typedef struct {
    uint32_t bits; // in a digit
    uint32_t (*value)(char digit);
    const char *separators; // may stand between bytes
    const char *expected;
} Notation;

static void emit_digits(Assembler *as, const Notation *notation) {
    Text text = as->scanner.statement.text;
    const char *at = text.start;
    uint32_t byte = 0, bits = 0;
    for (; at < text_end(text); at++) {
        if (is_blank(*at) || (!bits && is_one_of(*at, notation->separators)))
            continue;
        if (notation->value(*at) >> notation->bits)
            break;
        byte = byte << notation->bits | notation->value(*at);
        bits = (bits + notation->bits) % 8;
        if (!bits)
            emit_bytes(as, (Text){&(char){(char)byte}, 1});
    }
    if (bits || at < text_end(text) || !text.length)
        error_at(as, place_of(as, at), "expected %s for each byte", notation->expected);
}

static uint32_t pixel_value(char pixel) {
    return is_quote(pixel) ? UINT32_MAX : !is_one_of(pixel, ".-_");
}

void emit_hex_digits(Assembler *as) {
    emit_digits(as, &(Notation){4, digit_value, "\",", "two hex digits"});
}

void emit_pixels(Assembler *as) {
    emit_digits(as, &(Notation){1, pixel_value, "\"", "eight pixels"});
}
