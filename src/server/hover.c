// Hover: a name's value and times, or else what --explain says of the line's instructions.
#include <inttypes.h>

#include "server/kinds.h"
#include "server/request.h"
#include "server/times.h"
#include "syntax/bounds.h"
#include "tools/explain_bytes.h"

static void write_rows(Buffer *out, const Listing *listing, const Symbol *label) {
    FOR_EACH (const TimedRow, row, listing->outline.routines)
        if (row->label == label) {
            buffer_printf(out, "routine of %u byte%s\n", row->size, row->size == 1 ? "" : "s");
            write_row_details(out, listing, row);
        }
    FOR_EACH (const TimedRow, row, listing->outline.loops)
        if (row->label == label && row->first->location.address == label->value) {
            buffer_string(out, row->loop->has_rounds ? "loop of " : "loop");
            write_row_rounds(out, row);
            buffer_string(out, "; a round takes\n");
            write_row_details(out, listing, row);
        }
}

static void write_value(Buffer *out, Project *project, const Occurrence *occurrence) {
    const Symbol *symbol = occurrence->entity->mention->symbol;
    const Listing *listing = symbol->kind == SYMBOL_LABEL ? project_listing(project) : NULL;
    buffer_string(out, symbol->kind == SYMBOL_VARIABLE ? ", in the end " : " = ");
    write_symbol_value(out, symbol->value);
    buffer_printf(out, " (%" PRId64 ")", symbol->value);
    uint16_t bank = listing ? symbol_bank(listing, symbol) : symbol->space.bank;
    if (bank != NO_BANK && symbol_is_address(symbol))
        buffer_printf(out, " in bank %u", bank);
    buffer_string(out, symbol->relation.base ? ", from where the linker places it\n" : "\n");
    if (occurrence->is_shared)
        buffer_string(out, "This is the first of several symbols that the word stands for.\n");
    if (!project_is_sound(project))
        buffer_string(out, "The program has errors, so the value may be off.\n");
    if (listing)
        write_rows(out, listing, symbol);
}

static void write_entity(Buffer *out, Project *project, const Occurrence *occurrence) {
    const Mention *mention = occurrence->entity->mention;
    buffer_printf(out, "%s ", kinds_of(occurrence->entity).name);
    buffer_append(out,
                  is_macros_own(mention) ? occurrence->spot.text : text_of(mention->symbol->text));
    if (mention->has_value)
        write_value(out, project, occurrence);
    else
        buffer_char(out, '\n');
    Spot defined = mention->is_definition ? spot_of_line(project, mention->place.line) : (Spot){0};
    if (defined.sheet)
        buffer_printf(out, "\n%s:%u: %.*s\n", defined.sheet->file->path,
                      mention->place.line->number, SHOWN(defined.text));
}

static bool stems_from(const LineRecord *record, const File *file, uint32_t number,
                       uint32_t *order) {
    Line own = record_line(record);
    for (const Line *line = &own; line; line = line->expansion ? line->parent : NULL)
        if (line->file == file && line->number == number) {
            while (line->expansion && line->parent && line->parent->file == file &&
                   line->parent->number == number)
                line = line->parent;
            *order = *order ? *order : line->order;
            return *order == line->order;
        }
    return false;
}

// Those of the line's first reading.
static void write_instructions(Buffer *out, const Request *request) {
    enum { MOST_SHOWN = 4 };
    const Program *program = request->project->program;
    Columns columns = shown_columns(program, request->project->flags.columns);
    uint32_t clocks[CPU_COUNT], number = sheet_line_number(request->sheet, request->range.start),
                                order = 0, count = 0;
    memcpy(clocks, program->clocks, sizeof clocks);
    for (size_t i = 0; i < columns.count; i++)
        clocks[columns.cpus[i]] = columns.clocks[i];
    FOR_EACH (const LineRecord, record, program->records)
        if (record_instruction(record) &&
            stems_from(record, request->sheet->file, number, &order) && ++count <= MOST_SHOWN)
            explain_code(out, record_code(record), record_bytes(program, record), clocks);
    if (count > MOST_SHOWN)
        buffer_printf(out, "\n%u more instructions follow.\n", count - MOST_SHOWN);
    if (count && !project_is_sound(request->project))
        buffer_string(out, "The program has errors, so an operand may be off.\n");
}

static bool is_in_code(const Request *request) {
    const char *at = request->range.start;
    Text line = sheet_line_around(request->sheet, at);
    const char *end = find_text_end(probe_language(request->project->as), line.start, TO_COMMENT);
    return at <= end && at >= text_trim(line).start && *at != ';' &&
           !ends_in_comment(request->sheet, text_between(line.start, MIN(at + 1, text_end(line))));
}

json_t *answer_hover(Request *request) {
    const Occurrence *occurrence =
        occurrence_at(project_index(request->project), request->sheet, request->range.start);
    Buffer text = {0}, fenced = {0};
    if (occurrence)
        write_entity(&text, request->project, occurrence);
    else if (is_in_code(request))
        write_instructions(&text, request);
    if (text.length)
        buffer_printf(&fenced, "```text\n%s```", buffer_terminated(&text));
    buffer_free(&text);
    return !fenced.length
               ? NULL
               : json_pack("{s{ssso}so*}", "contents", "kind", "markdown", "value",
                           json_from_buffer(&fenced), "range",
                           occurrence ? sheet_range(request->sheet, occurrence->spot.text) : NULL);
}
