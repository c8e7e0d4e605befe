#include "listing/symbols.h"

void write_symbol_value(Buffer *out, int64_t value) {
    if (value < 0)
        buffer_char(out, '-');
    buffer_hex_literal(out, value < 0 ? 0 - (uint64_t)value : (uint64_t)value, 4);
}

void write_symbol_file(Buffer *out, const Program *program) {
    for (size_t i = 0; i < program->symbols.count; i++) {
        buffer_string(out, program->symbols.items[i]->text);
        buffer_string(out, ": equ ");
        write_symbol_value(out, program->symbols.items[i]->value);
        buffer_char(out, '\n');
    }
}
