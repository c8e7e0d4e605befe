#include "server/spot.h"

#include "syntax/bounds.h"

bool is_same_word(const Project *project, Text a, Text b) {
    return text_equal(a, b) ||
           (project->flags.settings.dialect->words.folds_case && text_compare_folded(a, b) == 0);
}

static Text token_at(const Project *project, const char *at, Text line) {
    return text_between(at, MIN(skip_token(probe_language(project->as), at), text_end(line)));
}

Text next_word(const Project *project, const Sheet *sheet, const char *at, const char *end) {
    const Language *language = probe_language(project->as);
    Text code = sheet_code(sheet, text_between(at, MAX(at, end)));
    for (const char *start = code.start, *next; start < text_end(code); start = next) {
        next = *start == '\n'  ? start + 1
               : *start == ';' ? skip_comment(language, start)
                               : skip_token(language, start);
        Text token = text_between(start, MIN(next, text_end(code)));
        if (is_name(token) && !is_in_number(language, code.start, token))
            return (Text){at + (start - code.start), token.length};
    }
    return (Text){end, 0};
}

const Word *operation_named(const Project *project, Text word) {
    Words *words = probe_language(project->as)->words;
    return as_operation(words, word_of(words, word));
}

static size_t distance(size_t a, size_t b) {
    return MAX(a, b) - MIN(a, b);
}

Spot find_in_line(const Project *project, Place place, Text word) {
    const Sheet *sheet = sheet_of_file(project, place.line->file);
    if (!sheet)
        return (Spot){0};
    Text line = sheet_line(sheet, place.line->number);
    if (line.start == place.line->start && place.column <= line.length) {
        const char *at = line.start + place.column;
        Text token = word.length ? token_at(project, at, line) : (Text){at, 0};
        if (text_equal(token, word))
            return (Spot){sheet, token};
    }
    Spot best = {0};
    Text code = sheet_code(sheet, line);
    size_t nearest = SIZE_MAX;
    for (size_t column = 0; column < code.length && code.start[column] != ';';) {
        Text token = token_at(project, code.start + column, code);
        if (is_same_word(project, token, word) && distance(column, place.column) < nearest) {
            nearest = distance(column, place.column);
            best = (Spot){sheet, {line.start + column, token.length}};
        }
        column += token.length;
    }
    return best;
}

Place calling_place(Place place) {
    return (Place){place.line->expansion ? place.line->parent : NULL, UINT32_MAX};
}

Spot spot_of_line(const Project *project, const Line *line) {
    const Sheet *sheet = line ? sheet_of_file(project, line->file) : NULL;
    return sheet ? (Spot){sheet, text_trim(sheet_line(sheet, line->number))} : (Spot){0};
}

Spot spot_of_place(const Project *project, Place place) {
    if (!place.line)
        return (Spot){0};
    Text line = line_text(place.line), token = {text_end(line), 0};
    if (place.column < line.length)
        token = token_at(project, line.start + place.column, line);
    Text name = token;
    const char *local = take_local_name(assembly_diagnostics(project->as), &name);
    for (Place at = place; at.line; at = calling_place(at)) {
        Spot spot = find_in_line(project, at, local ? text_of(local) : token);
        if (spot.sheet)
            return spot;
    }
    return spot_of_line(project, place.line);
}
