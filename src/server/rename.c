// Renaming. The edits are first made in copies of the files, and refused unless the program then
// assembles to the same bytes.
#include "server/clash.h"
#include "server/request.h"
#include "syntax/bounds.h"

static bool has_unknown_bytes_before(Spot spot) {
    const char *at = sheet_line_around(spot.sheet, spot.text.start).start;
    while (at < spot.text.start && !is_lone_byte(*at))
        at++;
    return at < spot.text.start;
}

// Why the word cannot be replaced, or NULL.
static const char *obstacle(const Project *project, const Occurrence *occurrence) {
    Text word = occurrence->spot.text;
    if (is_digit(word.start[0]) || text_is(word, "@@") ||
        !is_same_word(project, without_marks(word), without_marks(occurrence->entity->own_name)))
        return "is not spelt as its definition is";
    return has_unknown_bytes_before(occurrence->spot)
               ? "follows text in an unknown encoding; open that file, or give --input-charset"
               : NULL;
}

static int compare_spots(const void *left, const void *right) {
    return ORDER((uintptr_t)((const Spot *)left)->text.start,
                 (uintptr_t)((const Spot *)right)->text.start);
}

static bool refuse_at(Request *request, Spot spot, const char *reason) {
    if (spot.sheet)
        buffer_printf(&request->refusal, "'%.*s' in line %u of %s %s", SHOWN(spot.text),
                      sheet_line_number(spot.sheet, spot.text.start), spot.sheet->file->path,
                      reason);
    return spot.sheet != NULL;
}

// The words to replace. Returns the one under the cursor; NULL for none, or after refusing.
static const Occurrence *find_spots(Request *request, Spots *spots) {
    const Index *index = project_index(request->project);
    const Occurrence *asked = occurrence_at(index, request->sheet, request->range.start);
    bool is_defined = false;
    for (size_t i = 0; asked && i < index->occurrences.count; i++) {
        const Occurrence *other = index->occurrences.items[i];
        if (!is_same_group(other->entity, asked->entity))
            continue;
        const char *reason = obstacle(request->project, other);
        if (reason && refuse_at(request, other->spot, reason))
            return NULL;
        is_defined |= other->is_definition;
        PUSH(*spots, other->spot);
    }
    if (is_defined && refuse_at(request, find_unknown_namesake(index, asked->entity),
                                "may mean this too, but that line is not assembled"))
        return NULL;
    if (asked && !is_defined)
        buffer_printf(&request->refusal, "no file of the program spells out a definition of '%.*s'",
                      SHOWN(asked->spot.text));
    SORT(*spots, compare_spots);
    return is_defined ? asked : NULL;
}

json_t *answer_prepare_rename(Request *request) {
    Spots spots = {0};
    const Occurrence *asked = find_spots(request, &spots);
    free(spots.items);
    return asked ? sheet_range(request->sheet, asked->spot.text) : NULL;
}

// Each word keeps the dot or @ that says in which scope it is meant.
static void write_renamed(Buffer *out, Spot spot, Text name) {
    buffer_append(out, leading_marks(spot.text));
    buffer_append(out, name);
}

static void add_edited_file(FileSet *files, const Sheet *sheet, const Spots *spots, Text name) {
    Buffer text = {0}, bytes = {0};
    const char *copied = sheet->file->text.start;
    FOR_EACH (const Spot, spot, *spots)
        if (spot->sheet == sheet) {
            buffer_append(&text, text_between(copied, spot->text.start));
            write_renamed(&text, *spot, name);
            copied = text_end(spot->text);
        }
    buffer_append(&text, text_between(copied, text_end(sheet->file->text)));
    file_encode(sheet->file, buffer_text(&text), &bytes);
    files_add(files, sheet->file->path, buffer_text(&bytes));
    buffer_free(&text);
    buffer_free(&bytes);
}

static const char *first_report(Diagnostics *diagnostics, const Diagnostics *earlier) {
    for (size_t i = 0; i < diagnostics->list.count; i++)
        if (i >= earlier->list.count || diagnostics->list.items[i]->place.line == NULL ||
            !earlier->list.items[i]->place.line ||
            diagnostics->list.items[i]->place.line->order !=
                earlier->list.items[i]->place.line->order)
            return diagnostics->list.items[i]->text;
    return "";
}

static bool keeps_program(Request *request, const Spots *spots, Text name) {
    Project *project = request->project;
    FileSet files = {0};
    for (size_t i = 0; i < project->sheets.count; i++)
        add_edited_file(&files, project->sheets.items[i], spots, name);
    Assembler *trial = project_assemble(project, &files);
    Diagnostics *before = assembly_diagnostics(project->as), *after = assembly_diagnostics(trial);
    diagnostics_sort(before);
    diagnostics_sort(after);
    if (after->error_count > before->error_count || after->list.count > before->list.count)
        buffer_printf(&request->refusal, "after this renaming: %s", first_report(after, before));
    else if (!text_equal(buffer_text(&assembled_program(trial)->image.bytes),
                         buffer_text(&project->program->image.bytes)))
        buffer_string(&request->refusal, "this renaming would change the program's bytes");
    assembler_free(trial);
    files_free(&files);
    return !request->refusal.length;
}

// A file that is read by two paths has two sheets, and must be edited once.
static json_t *edits_of(const Project *project, const Spots *spots, Text name) {
    json_t *changes = json_object(), *seen = json_object();
    FOR_EACH (const Spot, spot, *spots) {
        const Sheet *sheet = sheet_of_path(project, spot->sheet->real_path);
        const char *uri = json_string_value(sheet->uri);
        Buffer key = {0}, text = {0};
        buffer_printf(&key, "%td %s", spot->text.start - spot->sheet->file->text.start, uri);
        if (!json_object_get(seen, buffer_terminated(&key))) {
            write_renamed(&text, *spot, name);
            json_array_append_new(json_list_at(changes, uri),
                                  json_pack("{soso}", "range", sheet_range(spot->sheet, spot->text),
                                            "newText", json_from_buffer(&text)));
        }
        json_object_set_new(seen, buffer_terminated(&key), json_true());
        buffer_free(&key);
    }
    json_decref(seen);
    return json_pack("{so}", "changes", changes);
}

static bool is_free(Request *request, const Occurrence *asked, const Spots *spots, Text name) {
    const Project *project = request->project;
    if (!leading_marks(asked->entity->mention->word).length &&
        registers[register_named(name)].reserved_in & BIT(probe_language(project->as)->syntax))
        buffer_printf(&request->refusal, "'%.*s' is a register or a condition", SHOWN(name));
    else
        refuse_at(request, find_clash(project->index, asked, spots, name), "has that name already");
    return !request->refusal.length;
}

json_t *answer_rename(Request *request) {
    Project *project = request->project;
    Text name =
        arena_line(&project->arena, text_of_json(json_object_get(request->parameters, "newName")));
    if (!is_name(name)) {
        buffer_printf(&request->refusal, "'%.*s' is not a name", SHOWN(name));
        return NULL;
    }
    Spots spots = {0};
    const Occurrence *asked = find_spots(request, &spots);
    if (asked &&
        leading_marks(asked->entity->mention->word).length + leading_marks(asked->spot.text).length)
        name = without_marks(name);
    json_t *edits =
        asked && is_free(request, asked, &spots, name) && keeps_program(request, &spots, name)
            ? edits_of(project, &spots, name)
            : NULL;
    free(spots.items);
    return edits;
}
