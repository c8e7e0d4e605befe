// The HTML listing's tables of routines and of loops. The cells of CPU N have the class cN.
#include "listing/html_parts.h"

#include <inttypes.h>

#include "listing/figures.h"
#include "listing/measured.h"

static const Glyphs glyphs = {"&ge; ", "&micro;s", "&times;"};

typedef struct {
    Spool *spool;
    Buffer *out; // the spool's
    const Listing *listing;
    bool *is_linked;
    bool has_run;
    int64_t slowest[CPU_COUNT]; // worst case, which gets a full bar
    Buffer reason;
} Table;

static void write_heading(const Table *table, bool is_of_loops) {
    Buffer *out = table->out;
    const Columns *columns = &table->listing->columns;
    buffer_string(out, is_of_loops ? "<th>loop<th>addr<th>rounds" : "<th>routine<th>addr<th>size");
    buffer_string(out, table->has_run ? "<th class=\"run\">calls" : "");
    for (size_t i = 0; i < columns->count; i++) {
        buffer_printf(out, "<th class=\"c%zu\">%s best<th class=\"c%zu\">worst", i,
                      cpus[columns->cpus[i]].name, i);
        if (columns->clocks[i])
            buffer_printf(out, "<th class=\"c%zu\">time", i);
        if (i)
            buffer_printf(out, "<th class=\"c%zu\" title=\"%s over %s\">%s", i,
                          cpus[columns->cpus[0]].name, cpus[columns->cpus[i]].name,
                          ratio_heading(columns));
        for (CallFigure which = 0; table->has_run && which < CALL_FIGURES; which++)
            buffer_printf(out, "<th class=\"run c%zu\">%s", i, call_headings[which]);
    }
    buffer_string(out, "<th class=\"why\">why");
}

static void begin_link(const Table *table, const LineRecord *record) {
    size_t number = record_number(table->listing, record);
    table->is_linked[number] = true;
    buffer_printf(table->out, "<a href=\"#-%zu\">", number);
}

static void write_title(const Table *table, const TimedRow *row) {
    Buffer *out = table->out;
    buffer_string(out, "\n<tr><td>");
    if (row->loop)
        begin_link(table, row->first);
    else
        buffer_printf(out, "<a href=\"#%s\">", row->label->text);
    write_row_name(out, row);
    uint16_t bank = record_bank(table->listing, row->first);
    buffer_printf(out, "</a><td data-key=\"%" PRId64 "\">",
                  (bank == NO_BANK ? 0 : bank + INT64_C(1)) * ADDRESS_LIMIT +
                      row->first->location.address);
    html_address(out, table->listing, row->first);
    buffer_string(out, "<td>");
    if (row->loop)
        write_rounds(out, row->loop);
    else
        buffer_decimal(out, row->size);
    if (table->has_run)
        buffer_printf(out, "<td class=\"run\">%" PRId64,
                      routine_profile(table->listing, row->first)->calls);
}

static void write_figure(const Table *table, const TimedRow *row, size_t column) {
    Buffer *out = table->out;
    const Columns *columns = &table->listing->columns;
    const ProvedTime *figure = &row->figures[column];
    int64_t worst = has_worst_case(figure) ? figure->cycles.most : 0;
    buffer_printf(out, "<td class=\"c%zu\">", column);
    write_best(out, figure, &glyphs);
    buffer_printf(out, "<td class=\"c%zu\" style=\"--w:%d%%\">", column,
                  (int)(100 * ((double)worst / (double)MAX(table->slowest[column], 1))));
    write_worst(out, figure);
    if (columns->clocks[column]) {
        buffer_printf(out, "<td class=\"c%zu\" data-key=\"%" PRId64 "\">", column,
                      MAX(worst, figure->cycles.least));
        write_time(out, columns, row->figures, column, &glyphs);
    }
    if (column) {
        buffer_printf(out, "<td class=\"c%zu\">", column);
        write_ratio(out, columns, row->figures, column, &glyphs);
    }
    for (CallFigure which = 0; table->has_run && which < CALL_FIGURES; which++) {
        buffer_printf(out, "<td class=\"run c%zu\">", column);
        write_call_figure(out, routine_profile(table->listing, row->first), column, which);
    }
}

// A reason that does not hold for every CPU begins with those for which it does.
static void write_owners(Buffer *out, const Columns *columns, uint32_t owners) {
    if (owners == BIT(columns->count) - 1)
        return;
    uint32_t set = 0;
    for (size_t i = 0; i < columns->count; i++)
        set |= owners & BIT(i) ? BIT(columns->cpus[i]) : 0;
    cpu_list(out, set);
    buffer_string(out, ": ");
}

static void write_reasons(Table *table, const TimedRow *row) {
    Buffer *out = table->out;
    const Columns *columns = &table->listing->columns;
    buffer_string(out, "<td class=\"why\">");
    for (size_t i = 0, start = out->length; i < columns->count; i++) {
        uint32_t owners = columns_with_reason(columns, row->figures, i);
        if (!owners)
            continue;
        Reason reason = reason_of(&row->figures[i]);
        buffer_string(out, out->length > start ? "; " : "");
        write_owners(out, columns, owners);
        begin_link(table, reason.record);
        table->reason.length = 0;
        write_reason(&table->reason, reason, row->first);
        html_escape(out, buffer_text(&table->reason));
        buffer_string(out, "</a>");
    }
}

static void write_table(Table table, const TimedRows *rows, bool is_of_loops) {
    size_t count = table.listing->columns.count;
    table.has_run = table.listing->profile && !is_of_loops;
    FOR_EACH (const TimedRow, row, *rows)
        for (size_t i = 0; i < count; i++)
            if (has_worst_case(&row->figures[i]))
                table.slowest[i] = MAX(table.slowest[i], row->figures[i].cycles.most);
    buffer_string(table.out, "<div class=\"scroll\"><table class=\"times\"><thead><tr>");
    write_heading(&table, is_of_loops);
    buffer_string(table.out, "<tbody>");
    FOR_EACH (const TimedRow, row, *rows) {
        write_title(&table, row);
        for (size_t i = 0; i < count; i++)
            write_figure(&table, row, i);
        write_reasons(&table, row);
        spool_drain(table.spool);
    }
    buffer_string(table.out, "</table></div>\n");
    buffer_free(&table.reason);
}

void write_html_times(Spool *spool, const Listing *listing, bool *is_linked) {
    Buffer *out = &spool->pending;
    Table table = {spool, out, .listing = listing};
    table.is_linked = is_linked;
    buffer_string(out, "<h2 id=\"-routines\">Routines</h2>\n");
    write_table(table, &listing->outline.routines, false);
    if (!listing->outline.loops.count)
        return;
    buffer_string(out, "<h2 id=\"-loops\">Loops, by the round</h2>\n");
    write_table(table, &listing->outline.loops, true);
}
