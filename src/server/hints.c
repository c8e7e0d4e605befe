// Inlay hints: the cycles of each line, the round of each loop, and the time of each routine.
#include "listing/measured.h"
#include "server/request.h"
#include "server/times.h"

// What one reading of a line made. That of a macro's call has all the instructions of the body.
typedef struct {
    uint32_t order;
    const LineRecord *first, *last;
} Reading;

// The label of a line. One in a macro is read at each call, and has a label only if all agree.
typedef struct {
    Reading reading; // the latest
    Buffer label;
    bool is_labelled, is_disputed;
} LineHint;

typedef struct {
    const Program *program;
    const Sheet *sheet;
    Columns columns;
    uint32_t first_line, last_line;
    LineHint *lines;
    json_t *hints;
} Hinter;

static bool is_asked_for(const Hinter *hinter, const Line *line) {
    return line->file == hinter->sheet->file && line->number >= hinter->first_line &&
           line->number <= hinter->last_line;
}

static void add_hint(const Hinter *hinter, uint32_t number, Buffer *label, Buffer *tooltip) {
    Point end = sheet_point(hinter->sheet, text_end(sheet_line(hinter->sheet, number)));
    json_array_append_new(hinter->hints,
                          json_pack("{sososbso*}", "position", json_point(end), "label",
                                    json_from_buffer(label), "paddingLeft", true, "tooltip",
                                    tooltip ? json_from_buffer(tooltip) : NULL));
}

static void write_cpu(Buffer *out, const Columns *columns, size_t column) {
    if (columns->count > 1)
        buffer_printf(out, "%s%s ", column ? ", " : "", cpus[columns->cpus[column]].name);
}

// As in a listing: "7", "12/7" for a branch taken and not, "~9", "?" or "-".
static void write_cycles(Buffer *out, const Program *program, Reading reading, Cpu cpu) {
    LineCycles cycles = line_cycles(program, reading.first, reading.last + 1, cpu);
    write_spent(out, (Spent){cycles.taken, cycles.certainty});
    if (has_figure(cycles.certainty) && cycles.is_pair) {
        buffer_char(out, '/');
        buffer_decimal(out, cycles.not_taken);
    }
}

// Cycles add up only where each instruction runs once, and straight into the next.
static bool is_straight(Reading reading) {
    for (const LineRecord *record = reading.first; record < reading.last; record++)
        if (record_instruction(record) ? record_instruction(record)->flow != FLOW_ON
                                       : record->size > 0)
            return false;
    return true;
}

// Where they do not, a line's own statements each get their figure. Those of an expansion get none.
static void write_reading(Buffer *out, const Program *program, Reading reading, Cpu cpu) {
    if (is_straight(reading)) {
        write_cycles(out, program, reading, cpu);
        return;
    }
    for (const LineRecord *record = reading.first; record <= reading.last; record++)
        if (record_instruction(record)) {
            buffer_string(out, record == reading.first ? "" : " : ");
            write_cycles(out, program, (Reading){.first = record, .last = record}, cpu);
        }
}

static void finish_reading(const Hinter *hinter, LineHint *line) {
    Reading reading = line->reading;
    if (!reading.first || line->is_disputed)
        return;
    bool has_figures = is_straight(reading) || (record_order(reading.first) == reading.order &&
                                                record_order(reading.last) == reading.order);
    Buffer label = {0};
    for (size_t i = 0; has_figures && i < hinter->columns.count; i++) {
        write_cpu(&label, &hinter->columns, i);
        write_reading(&label, hinter->program, reading, hinter->columns.cpus[i]);
    }
    line->is_disputed =
        line->is_labelled && !text_equal(buffer_text(&label), buffer_text(&line->label));
    line->is_labelled = true;
    buffer_free(&line->label);
    line->label = label;
}

// The code that trias writes for a line has that line's number, and counts as the line's own.
static void note_instruction(const Hinter *hinter, const LineRecord *record) {
    Line own = record_line(record);
    for (const Line *line = &own; line; line = line->expansion ? line->parent : NULL) {
        bool is_callers = line->expansion && line->parent && line->parent->file == line->file &&
                          line->parent->number == line->number;
        if (is_callers || !is_asked_for(hinter, line))
            continue;
        LineHint *hint = &hinter->lines[line->number - hinter->first_line];
        if (hint->reading.order != line->order) {
            finish_reading(hinter, hint);
            hint->reading = (Reading){line->order, record, record};
        }
        hint->reading.last = record;
    }
}

static void hint_lines(Hinter *hinter) {
    size_t count = hinter->last_line - hinter->first_line + 1;
    hinter->lines = allocate(count, sizeof *hinter->lines);
    FOR_EACH (const LineRecord, record, hinter->program->records)
        if (record_instruction(record))
            note_instruction(hinter, record);
    for (uint32_t i = 0; i < count; i++) {
        LineHint *line = &hinter->lines[i];
        finish_reading(hinter, line);
        if (line->label.length && !line->is_disputed)
            add_hint(hinter, hinter->first_line + i, &line->label, NULL);
        buffer_free(&line->label);
    }
    free(hinter->lines);
}

// A routine's time stands at its label, and a loop's at the branch that closes it.
static void hint_row(const Hinter *hinter, const Listing *listing, const TimedRow *row) {
    const LineRecord *record = row->loop ? row->loop->last : row->first;
    for (ptrdiff_t before = record - hinter->program->records.items;
         !row->loop && before && record->head->label != row->label; before--)
        record--;
    Line own = record_line(record);
    const Line *line = line_outermost_call(&own);
    if (!is_asked_for(hinter, line))
        return;
    Buffer label = {0}, tooltip = {0};
    if (row->loop) {
        write_row_rounds(&label, row);
        buffer_string(&label, label.length ? ", each: " : "a round: ");
    } else {
        buffer_string(&label, "routine: ");
    }
    for (size_t i = 0; i < listing->columns.count; i++) {
        write_cpu(&label, &listing->columns, i);
        write_row_time(&label, listing, row, i);
    }
    write_row_details(&tooltip, listing, row);
    add_hint(hinter, line->number, &label, &tooltip);
}

json_t *answer_inlay_hint(Request *request) {
    Project *project = request->project;
    const Sheet *sheet = request->sheet;
    Hinter hinter = {project->program,
                     sheet,
                     shown_columns(project->program, project->flags.columns),
                     sheet_line_number(sheet, request->range.start),
                     sheet_line_number(sheet, text_end(request->range)),
                     .hints = json_array()};
    hint_lines(&hinter);
    const Listing *listing = project_listing(project);
    if (!listing)
        return hinter.hints;
    FOR_EACH (const TimedRow, row, listing->outline.routines)
        hint_row(&hinter, listing, row);
    FOR_EACH (const TimedRow, row, listing->outline.loops)
        hint_row(&hinter, listing, row);
    return hinter.hints;
}
