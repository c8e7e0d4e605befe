#include "server/spot.h"

#include "syntax/bounds.h"

bool is_same_word(const Project *project, Text a, Text b) {
    return text_equal(a, b) ||
           (project->flags.settings.dialect->words.folds_case && text_compare_folded(a, b) == 0);
}

static Text token_at(const Project *project, const char *at, Text line) {
    return text_between(at, MIN(skip_token(probe_language(project->as), at), text_end(line)));
}

static const char *skip_other_comment(const Language *language, const char *at, const char *end) {
    if (!language->lines->c_comments || at[0] != '/' || !is_one_of(at[1], "/*"))
        return at;
    const char *closer = at[1] == '/' ? "\n" : "*/";
    for (at += 2; at < end && strncmp(at, closer, strlen(closer)) != 0;)
        at++;
    return at;
}

Text next_word(const Project *project, const char *at, const char *end) {
    const Language *language = probe_language(project->as);
    for (const char *start = at, *next; at < end; at = MAX(next, at + 1)) {
        next = skip_other_comment(language, at, end);
        if (next == at && *at != '\n')
            next = (*at == ';' ? skip_comment : skip_token)(language, at);
        Text token = text_between(at, MIN(next, end));
        if (is_name(token) && !is_in_number(language, start, token))
            return token;
    }
    return (Text){end, 0};
}

static size_t distance(Text line, Text token, uint32_t column) {
    size_t start = (size_t)(token.start - line.start);
    return MAX(start, column) - MIN(start, column);
}

Spot find_in_line(const Project *project, Place place, Text word) {
    const Sheet *sheet = sheet_of_file(project, place.line->file);
    if (!sheet)
        return (Spot){0};
    Text line = sheet_line(sheet, place.line->number)->text;
    if (line.start == place.line->start && place.column <= line.length) {
        const char *at = line.start + place.column;
        Text token = word.length ? token_at(project, at, line) : (Text){at, 0};
        if (text_equal(token, word))
            return (Spot){sheet, token};
    }
    Spot best = {0};
    for (Text token = {line.start, 0};
         text_end(token) < text_end(line) && *text_end(token) != ';';) {
        token = token_at(project, text_end(token), line);
        if (is_same_word(project, token, word) &&
            (!best.sheet ||
             distance(line, token, place.column) < distance(line, best.text, place.column)))
            best = (Spot){sheet, token};
    }
    return best;
}

Place calling_place(Place place) {
    return (Place){place.line->expansion ? place.line->parent : NULL, UINT32_MAX};
}

Spot spot_of_line(const Project *project, const Line *line) {
    const Sheet *sheet = line ? sheet_of_file(project, line->file) : NULL;
    return sheet ? (Spot){sheet, text_trim(sheet_line(sheet, line->number)->text)} : (Spot){0};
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
