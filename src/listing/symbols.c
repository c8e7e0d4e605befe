#include "listing/symbols.h"

static int compare_names(const void *a, const void *b) {
    return strcmp((*(const Name *const *)a)->text, (*(const Name *const *)b)->text);
}

Symbols sorted_symbols(const Program *program) {
    Symbols symbols = {0};
    size_t slot = 0;
    for (const Name *name; (name = hash_visit(&program->names->table, &slot));)
        if (is_listed(program->names, name))
            PUSH(symbols, name);
    SORT(symbols, compare_names);
    return symbols;
}

void write_symbol_value(Buffer *out, int64_t value) {
    if (value < 0)
        buffer_char(out, '-');
    buffer_hex_literal(out, value < 0 ? 0 - (uint64_t)value : (uint64_t)value, 4);
}

void write_symbol_file(Buffer *out, const Program *program) {
    Symbols symbols = sorted_symbols(program);
    for (size_t i = 0; i < symbols.count; i++) {
        buffer_append(out, name_text(symbols.items[i]));
        buffer_string(out, ": equ ");
        write_symbol_value(out, symbols.items[i]->value);
        buffer_char(out, '\n');
    }
    free(symbols.items);
}
