#include "listing/debug_info.h"

#include "listing/sld.h"
#include "source/path.h"

// Code that is stored in a bank, but copied to addresses outside it, runs without it. A device's
// page may be in any slot.
uint16_t visible_bank(const Program *program, Location location) {
    uint16_t number = location.space.bank;
    if (number == NO_BANK || program->image.is_stream)
        return number;
    return bank_covers(program->banks.items[number], location.address) ? number : NO_BANK;
}

// What lies above 16 bits is read as the bank, so a wider value has to stay out.
static void write_noice(Buffer *out, const Program *program, Diagnostics *diagnostics) {
    (void)diagnostics;
    for (size_t i = 0; i < program->symbols.count; i++) {
        const Symbol *symbol = program->symbols.items[i];
        if (symbol->kind == SYMBOL_VARIABLE || (uint64_t)symbol->value > LAST_DEBUGGED_ADDRESS)
            continue;
        uint16_t bank =
            symbol_is_address(symbol) ? visible_bank(program, symbol_location(symbol)) : NO_BANK;
        buffer_printf(out, "DEF %s 0x", symbol->text);
        if (bank != NO_BANK)
            buffer_hex(out, bank, 2);
        buffer_hex(out, (uint64_t)symbol->value, 4);
        buffer_char(out, '\n');
    }
}

static const DebugFormat debug_formats[] = {
    {"sld", write_sld, .needs_highlights = true},
    {"noi", write_noice, .needs_highlights = false},
};

const DebugFormat *debug_format_of_path(const char *path) {
    for (size_t i = 0; i < COUNT_OF(debug_formats); i++)
        if (text_is(path_extension(path), debug_formats[i].extension))
            return &debug_formats[i];
    return NULL;
}

void write_debug_info(Buffer *out, const DebugFormat *format, const Program *program,
                      Diagnostics *diagnostics) {
    FOR_EACH (const LineRecord, record, program->records)
        if (record_instruction(record) && record->location.address > LAST_DEBUGGED_ADDRESS) {
            report_error(diagnostics, record_place(record, &diagnostics->arena),
                         "this is at %06Xh, but a .%s file has only addresses up to FFFFh; "
                         "--symbols has wider ones",
                         record->location.address, format->extension);
            return;
        }
    format->write(out, program, diagnostics);
}
