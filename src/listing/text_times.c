// The text listing's tables of routines and of loops, with a line for each CPU.
#include "listing/text_parts.h"

#include "listing/figures.h"
#include "listing/measured.h"
#include "source/render.h"

typedef enum {
    FIELD_NAME,
    FIELD_ADDRESS,
    FIELD_AMOUNT, // a routine's size, or a loop's rounds
    FIELD_CPU,
    FIELD_CALLS,
    FIELD_LEAST,
    FIELD_MEAN,
    FIELD_MOST,
    FIELD_BEST,
    FIELD_WORST,
    FIELD_TIME,
    FIELD_RATIO,
    FIELD_REASON,
    FIELD_COUNT
} TableField;

enum {
    LEFT_FIELDS =
        BIT(FIELD_NAME) | BIT(FIELD_ADDRESS) | BIT(FIELD_CPU) | BIT(FIELD_TIME) | BIT(FIELD_REASON),
    RUN_FIELDS = BIT(FIELD_CALLS) | BIT(FIELD_LEAST) | BIT(FIELD_MEAN) | BIT(FIELD_MOST),
};

// The cells are gathered first, to find how wide each field must be.
typedef struct {
    const Listing *listing;
    uint32_t fields; // the set of those that are shown
    size_t widths[FIELD_COUNT];
    Buffer cells; // each ends with a NUL
    Buffer reason;
} Table;

static void write_title(Buffer *out, const Listing *listing, const TimedRow *row,
                        TableField field) {
    if (field == FIELD_NAME)
        write_row_name(out, row);
    else if (field == FIELD_ADDRESS)
        write_address(out, listing, row->first, 0);
    else if (row->loop)
        write_rounds(out, row->loop);
    else
        buffer_decimal(out, row->size);
}

static void write_new_reason(Table *table, const TimedRow *row, size_t column) {
    if (!columns_with_reason(&table->listing->columns, row->figures, column))
        return;
    table->reason.length = 0;
    write_reason(&table->reason, reason_of(&row->figures[column]), row->first);
    render_safely(&table->cells, buffer_text(&table->reason));
}

static void write_cell(Table *table, const TimedRow *row, size_t column, TableField field) {
    Buffer *out = &table->cells;
    const Listing *listing = table->listing;
    const Columns *columns = &listing->columns;
    switch (field) {
    case FIELD_CPU: buffer_string(out, cpus[columns->cpus[column]].name); break;
    case FIELD_CALLS: buffer_decimal(out, routine_profile(listing, row->first)->calls); break;
    case FIELD_LEAST:
    case FIELD_MEAN:
    case FIELD_MOST:
        write_call_figure(out, routine_profile(listing, row->first), column,
                          (CallFigure)(field - FIELD_LEAST));
        break;
    case FIELD_BEST: write_best(out, &row->figures[column], &ascii_glyphs); break;
    case FIELD_WORST: write_worst(out, &row->figures[column]); break;
    case FIELD_TIME: write_time(out, columns, row->figures, column, &ascii_glyphs); break;
    case FIELD_RATIO: write_ratio(out, columns, row->figures, column, &ascii_glyphs); break;
    case FIELD_REASON: write_new_reason(table, row, column); break;
    default:
        if (!column)
            write_title(out, listing, row, field);
    }
}

static void end_cell(Table *table, TableField field, size_t start) {
    table->widths[field] = MAX(table->widths[field], table->cells.length - start);
    buffer_char(&table->cells, '\0');
}

static void add_heading(Table *table, bool is_of_loops) {
    const char *const headings[FIELD_COUNT] = {is_of_loops ? "loop" : "routine",
                                               "addr",
                                               is_of_loops ? "rounds" : "size",
                                               "cpu",
                                               "calls",
                                               call_headings[CALL_LEAST],
                                               call_headings[CALL_MEAN],
                                               call_headings[CALL_MOST],
                                               "best",
                                               "worst",
                                               is_of_loops ? "time a round" : "time",
                                               ratio_heading(&table->listing->columns),
                                               ""};
    for (TableField field = 0; field < FIELD_COUNT; field++) {
        size_t start = table->cells.length;
        buffer_string(&table->cells, headings[field]);
        end_cell(table, field, start);
    }
}

static void add_line(Table *table, const TimedRow *row, size_t column) {
    for (TableField field = 0; field < FIELD_COUNT; field++) {
        size_t start = table->cells.length;
        if (table->fields & BIT(field))
            write_cell(table, row, column, field);
        end_cell(table, field, start);
    }
}

// Returns the cell after the line's last.
static const char *write_line(Buffer *out, const Table *table, const char *cell) {
    for (TableField field = 0; field < FIELD_COUNT; field++, cell += strlen(cell) + 1) {
        if (!(table->fields & BIT(field)))
            continue;
        size_t end = out->length + table->widths[field];
        write_right(out, cell, LEFT_FIELDS & BIT(field) ? 0 : table->widths[field]);
        pad_to(out, end);
        buffer_string(out, "  ");
    }
    end_row(out);
    return cell;
}

static void write_table(Spool *spool, const Listing *listing, const TimedRows *rows,
                        size_t name_width) {
    if (!rows->count)
        return;
    bool is_of_loops = rows->items->loop != NULL;
    uint32_t hidden = (listing->profile && !is_of_loops ? 0 : RUN_FIELDS) |
                      (listing->columns.count > 1 ? 0 : BIT(FIELD_RATIO));
    Table table = {.listing = listing,
                   .fields = ~hidden,
                   .widths = {[FIELD_NAME] = name_width,
                              [FIELD_AMOUNT] = 5,
                              [FIELD_CPU] = 8,
                              [FIELD_BEST] = 10,
                              [FIELD_WORST] = 9}};
    add_heading(&table, is_of_loops);
    FOR_EACH (const TimedRow, row, *rows)
        for (size_t column = 0; column < listing->columns.count; column++)
            add_line(&table, row, column);
    table.widths[FIELD_NAME] = MIN(table.widths[FIELD_NAME], NAME_WIDTH_LIMIT);
    table.widths[FIELD_REASON] = 0;
    buffer_char(&spool->pending, '\n');
    for (const char *cell = table.cells.data; cell < table.cells.data + table.cells.length;) {
        cell = write_line(&spool->pending, &table, cell);
        spool_drain(spool);
    }
    buffer_free(&table.cells);
    buffer_free(&table.reason);
}

void write_text_times(Spool *spool, const Listing *listing, size_t name_width) {
    write_table(spool, listing, &listing->outline.routines, name_width);
    write_table(spool, listing, &listing->outline.loops, name_width);
}
