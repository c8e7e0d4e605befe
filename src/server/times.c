#include "server/times.h"

#include "listing/figures.h"

static const Glyphs glyphs = {"\xE2\x89\xA5 ", "\xC2\xB5s", "\xC3\x97"};

void write_row_time(Buffer *out, const Listing *listing, const TimedRow *row, size_t column) {
    const ProvedTime *figure = &row->figures[column];
    bool is_single = has_worst_case(figure) && figure->cycles.least == figure->cycles.most;
    if (!is_single)
        write_best(out, figure, &glyphs);
    buffer_string(out, has_worst_case(figure) && !is_single ? " to " : "");
    write_worst(out, figure);
    if (!has_best_case(figure))
        return;
    buffer_string(out, " cycles");
    if (listing->columns.clocks[column]) {
        buffer_string(out, " = ");
        write_time(out, &listing->columns, row->figures, column, &glyphs);
    }
}

void write_row_rounds(Buffer *out, const TimedRow *row) {
    if (!row->loop->has_rounds)
        return;
    write_rounds(out, row->loop);
    buffer_string(out, row->loop->rounds.most == 1 ? " round" : " rounds");
}

void write_row_details(Buffer *out, const Listing *listing, const TimedRow *row) {
    for (size_t column = 0; column < listing->columns.count; column++) {
        buffer_printf(out, "  %-8s ", cpus[listing->columns.cpus[column]].name);
        write_row_time(out, listing, row, column);
        Reason reason = reason_of(&row->figures[column]);
        if (reason.record) {
            buffer_string(out, "; ");
            write_reason(out, reason, row->first);
        }
        buffer_char(out, '\n');
    }
}
