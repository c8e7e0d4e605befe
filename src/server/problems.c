#include "server/problems.h"

#include "server/request.h"
#include "source/render.h"

enum { SEVERITY_ERROR = 1, SEVERITY_WARNING = 2, MOST_CALLERS = 8 };

static json_t *message_of(const Project *project, const char *text, const Line *line) {
    Buffer message = {0};
    render_message(&message, assembly_diagnostics(project->as), text, line);
    return json_from_buffer(&message);
}

static void relate(json_t *related, Spot spot, json_t *message) {
    if (spot.sheet)
        json_array_append_new(related,
                              json_pack("{sosO}", "location", sheet_location(spot.sheet, spot.text),
                                        "message", message));
    json_decref(message);
}

static json_t *related_places(const Project *project, const Diagnostic *diagnostic) {
    json_t *related = json_array();
    const Line *line = diagnostic->place.line;
    for (const Note *note = diagnostic->notes; note; note = note->next)
        relate(related, spot_of_place(project, note->place), message_of(project, note->text, line));
    for (size_t i = 0; line && line->expansion && i < MOST_CALLERS; i++, line = line->parent) {
        Buffer message = {0};
        buffer_printf(&message, "in this line of '%.200s'", line->expansion);
        relate(related, spot_of_line(project, line), json_from_buffer(&message));
    }
    return related;
}

// A note without a place of its own is a part of the message.
static json_t *problem_of(const Project *project, const Diagnostic *diagnostic, Spot spot) {
    Buffer text = {0};
    buffer_string(&text, diagnostic->text);
    for (const Note *note = diagnostic->notes; note; note = note->next)
        if (!note->place.line)
            buffer_printf(&text, "; %s", note->text);
    json_t *problem = json_pack(
        "{sosisssoss*so}", "range",
        spot.sheet ? sheet_range(spot.sheet, spot.text) : json_range((Point){0}, (Point){0}),
        "severity", diagnostic->is_error ? SEVERITY_ERROR : SEVERITY_WARNING, "source", "trias",
        "message", message_of(project, buffer_terminated(&text), diagnostic->place.line), "code",
        diagnostic->warning == WARNING_COUNT ? NULL : warning_name(diagnostic->warning),
        "relatedInformation", related_places(project, diagnostic));
    buffer_free(&text);
    return problem;
}

// Each call of a macro repeats what is wrong in its body.
static void add_problem(json_t *problems, const char *uri, json_t *problem) {
    json_t *list = json_list_at(problems, uri);
    bool is_new = true;
    for (size_t i = 0; is_new && i < json_array_size(list); i++) {
        const json_t *other = json_array_get(list, i);
        is_new =
            !json_equal(json_object_get(other, "message"), json_object_get(problem, "message")) ||
            !json_equal(json_object_get(other, "range"), json_object_get(problem, "range"));
    }
    if (is_new)
        json_array_append(list, problem);
    json_decref(problem);
}

// What concerns no line is shown at the top of the document. What is wrong in a macro is shown
// at its call too, since the fault may be there.
static void add_diagnostic(json_t *problems, const Project *project, const Diagnostic *diagnostic,
                           const char *uri, bool is_first_document) {
    Spot spot = spot_of_place(project, diagnostic->place);
    if (spot.sheet && !is_first_document)
        return;
    add_problem(problems, spot.sheet ? json_string_value(spot.sheet->uri) : uri,
                problem_of(project, diagnostic, spot));
    if (!spot.sheet)
        return;
    Spot call = spot_of_line(project, line_outermost_call(diagnostic->place.line));
    if (call.sheet &&
        (call.sheet != spot.sheet || sheet_line_number(call.sheet, call.text.start) !=
                                         sheet_line_number(spot.sheet, spot.text.start)))
        add_problem(problems, json_string_value(call.sheet->uri),
                    problem_of(project, diagnostic, call));
}

static void add_complaint(json_t *problems, const Project *project, const char *uri) {
    Buffer message = {0};
    buffer_printf(&message, "%s: %s", project->recipe.flags, project->flags.complaint);
    add_problem(problems, uri,
                json_pack("{sosissso}", "range", json_range((Point){0}, (Point){0}), "severity",
                          SEVERITY_ERROR, "source", "trias", "message",
                          json_from_buffer(&message)));
}

static void add_diagnostics(json_t *problems, const Project *project, const char *uri,
                            bool is_first_document) {
    Diagnostics *diagnostics = assembly_diagnostics(project->as);
    diagnostics_sort(diagnostics);
    size_t errors = 0, warnings = 0;
    for (size_t i = 0; i < diagnostics->list.count; i++) {
        const Diagnostic *diagnostic = diagnostics->list.items[i];
        if (diagnostic->is_error ? ++errors <= ERROR_LIMIT : ++warnings <= WARNING_LIMIT)
            add_diagnostic(problems, project, diagnostic, uri, is_first_document);
    }
}

json_t *gather_problems(const Workspace *workspace) {
    json_t *problems = json_object();
    Document *const *documents = workspace->documents.items;
    for (size_t i = 0; i < workspace->documents.count; i++) {
        const char *uri = buffer_terminated(&documents[i]->uri);
        const Project *project = documents[i]->project;
        size_t first = 0;
        while (documents[first]->project != project)
            first++;
        json_list_at(problems, uri);
        if (project->flags.complaint)
            add_complaint(problems, project, uri);
        else if (project->as)
            add_diagnostics(problems, project, uri, first == i);
    }
    return problems;
}

static json_t *action_of(const Project *project, const Diagnostic *diagnostic, Spot spot) {
    Buffer title = {0};
    buffer_printf(&title, "Change '%.*s' to '%.*s'", SHOWN(spot.text),
                  SHOWN(text_trim(text_of(diagnostic->fix))));
    return json_pack(
        "{sosssbs[o]s{s{s[{soso}]}}}", "title", json_from_buffer(&title), "kind", "quickfix",
        "isPreferred", true, "diagnostics", problem_of(project, diagnostic, spot), "edit",
        "changes", json_string_value(spot.sheet->uri), "range", sheet_range(spot.sheet, spot.text),
        "newText", json_text(text_of(diagnostic->fix)));
}

// The word that a fix is for may have been put together, and then it is nowhere to be replaced.
static bool is_fixable(const Project *project, const Diagnostic *diagnostic, Spot spot) {
    Text rest = text_from(line_text(diagnostic->place.line),
                          MIN(diagnostic->place.column, diagnostic->place.line->length));
    return spot.text.length && spot.text.length <= rest.length &&
           is_same_word(project, spot.text, (Text){rest.start, spot.text.length});
}

// All the fixes for the lines of the range are offered, wherever in them the cursor is.
json_t *answer_code_action(Request *request) {
    const Diagnostics *diagnostics = assembly_diagnostics(request->project->as);
    const Sheet *sheet = request->sheet;
    uint32_t first = sheet_line_number(sheet, request->range.start),
             last = sheet_line_number(sheet, text_end(request->range));
    json_t *actions = json_array();
    const char *previous = NULL;
    for (size_t i = 0; i < diagnostics->list.count; i++) {
        const Diagnostic *diagnostic = diagnostics->list.items[i];
        Spot spot =
            diagnostic->fix ? spot_of_place(request->project, diagnostic->place) : (Spot){0};
        uint32_t line = spot.sheet == sheet ? sheet_line_number(sheet, spot.text.start) : 0;
        if (line < first || line > last || spot.text.start == previous ||
            !is_fixable(request->project, diagnostic, spot))
            continue;
        json_array_append_new(actions, action_of(request->project, diagnostic, spot));
        previous = spot.text.start;
    }
    return actions;
}
