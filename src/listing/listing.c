#include "listing/listing.h"

Columns shown_columns(const Program *program, Columns columns) {
    bool is_given = columns.count > 0;
    // One column serves both modes of the eZ80.
    uint32_t used = program->cpus_used & ~BIT(CPU_EZ80_ADL);
    used |= program->cpus_used & EZ80_CPUS ? BIT(CPU_EZ80) : 0;
    for (Cpu cpu = 0; !is_given && cpu < CPU_COUNT; cpu++)
        if (used & BIT(cpu))
            columns.cpus[columns.count++] = cpu;
    for (size_t i = 0; i < columns.count; i++)
        if (!columns.clocks[i])
            columns.clocks[i] = program_clock(program, columns.cpus[i]);
    return columns;
}

void listing_open(Listing *listing, const Program *program, Columns columns,
                  const Profile *profile) {
    columns = shown_columns(program, columns);
    *listing = (Listing){program,
                         columns,
                         time_routines(program, columns.cpus, columns.count),
                         .map = map_program(program),
                         .addresses = address_style(program),
                         .profile = profile};
    listing->outline = outline_program(program, &listing->routines, profile);
}

void listing_close(Listing *listing) {
    outline_free(&listing->outline);
    routines_free(&listing->routines);
    map_free(&listing->map);
    buffer_free(&listing->recoded);
}

uint16_t symbol_bank(const Listing *listing, const Symbol *symbol) {
    return symbol->kind == SYMBOL_LABEL && !symbol->is_virtual
               ? holding_bank(&listing->map, symbol_location(symbol))
               : NO_BANK;
}

Text listed_source(Listing *listing, const Line *line) {
    Text text = line_text(line);
    listing->recoded.length = 0;
    if (line->file->decoded.data || line->expansion) {
        append_as_read(&listing->recoded, text);
        text = buffer_text(&listing->recoded);
    }
    return text;
}

LineCycles line_cycles(const Program *program, const LineRecord *first, const LineRecord *end,
                       Cpu cpu) {
    LineCycles total = {.certainty = FIGURE_EXACT};
    for (const LineRecord *record = first; record < end; record++)
        if (record_instruction(record)) {
            Cycles own = record_cycles(program, record, cpu);
            total = (LineCycles){total.not_taken + own.taken, total.not_taken + own.not_taken,
                                 joint_certainty(total.certainty, own.certainty), own.is_pair};
        }
    return total;
}

void update_sums(const Listing *listing, const LineRecord *record, Sum *sums) {
    for (size_t i = 0; i < listing->columns.count; i++) {
        if (record->head->label && record->head->label->kind == SYMBOL_LABEL)
            sums[i] = (Sum){0};
        if (!record_instruction(record))
            continue;
        Cycles cycles = record_cycles(listing->program, record, listing->columns.cpus[i]);
        sums[i].cycles += cycles.not_taken;
        sums[i].has_estimate |= cycles.certainty == FIGURE_ESTIMATE;
        sums[i].has_gap |= !has_figure(cycles.certainty);
    }
}

void write_sum(Buffer *out, Sum sum) {
    if (sum.has_estimate)
        buffer_char(out, '~');
    buffer_decimal(out, sum.cycles);
    if (sum.has_gap)
        buffer_char(out, '?');
}
