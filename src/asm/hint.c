#include "asm/hint.h"

#include <fnmatch.h>

#include "asm/assemble.h"
#include "syntax/bounds.h"
#include "syntax/signs.h"

enum {
    COMMON_WEIGHT = 1,
    SPELLING_WEIGHT = 3,
    OWN_WEIGHT = 5,
    LEAST_SCORE = 2,
    MOST_FAULTY_LINES = 500,
    LONGEST_OUTLINE = 120,
};

typedef struct {
    size_t score;
    size_t best_weight; // of the strongest sign,
    Line line;          // and where it first is
    uint32_t column;
} Evidence;

typedef struct {
    Assembler *as;
    HashTable operations; // each counts once
    Evidence evidence[SIGNS_COUNT];
} Survey;

static void add_evidence(Evidence *evidence, size_t weight, Place place) {
    evidence->score += weight;
    if (weight > evidence->best_weight)
        *evidence = (Evidence){evidence->score, weight, *place.line, place.column};
}

static bool is_new(Survey *survey, Name *name) {
    uint32_t hash = hash_text(name_text(name));
    HashSearch search = hash_search(&survey->operations, hash);
    for (const Name *seen; (seen = hash_next(&search));)
        if (seen == name)
            return false;
    hash_insert(&survey->operations, name, hash);
    return true;
}

static void weigh_operation(Survey *survey, Line *line, Text word) {
    Name *name = name_intern(survey->as->names, word);
    if (name->macro || name->define || !is_new(survey, name))
        return;
    Place place = {line, (uint32_t)(word.start - line->start)};
    for (size_t i = 0; i < SIGNS_COUNT; i++)
        if (text_is_among(word, assembler_signs[i].own))
            add_evidence(&survey->evidence[i], OWN_WEIGHT, place);
        else if (text_is_among(word, assembler_signs[i].common))
            add_evidence(&survey->evidence[i], COMMON_WEIGHT, place);
}

static Text prefixed_word_at(const char *at) {
    return text_between(at, skip_word(at + is_one_of(*at, "#%")));
}

static bool is_operation(Assembler *as, Text word) {
    const Name *name = as_operation(as->names, name_intern(as->names, word));
    return name->mnemonic || name->directive || name->macro;
}

// A word in column 0 is a label, unless what follows it can only be an operand.
static Text operation_of(Assembler *as, const Line *line) {
    Text first = prefixed_word_at(skip_blanks(line->start));
    const char *after = skip_blanks(text_end(first));
    if (*after == ':')
        return prefixed_word_at(skip_blanks(after + 1 + (after[1] == ':')));
    if (first.start > line->start || !first.length || first.start[0] == '#')
        return first;
    Text second = prefixed_word_at(after);
    return is_one_of(*after, ";=.\n") || (second.length && is_operation(as, second)) ? second
                                                                                     : first;
}

static void survey_file(Survey *survey, const File *file) {
    Line line = {.file = file};
    for (Text rest = file->text; rest.length;) {
        Text text = take_line(&rest);
        line.start = text.start;
        line.length = (uint32_t)text.length;
        line.number++;
        Text word = operation_of(survey->as, &line);
        if (word.length)
            weigh_operation(survey, &line, word);
    }
}

// The line as the patterns of Signs see it.
static const char *outline(const Assembler *as, const Line *line, Buffer *out) {
    out->length = 0;
    for (const char *at = line->start; out->length < LONGEST_OUTLINE;) {
        const char *start = skip_blanks(at);
        if (*start == ';' || *start == '\n')
            break;
        buffer_repeat(out, ' ', start > at);
        at = skip_token(&as->language, start);
        for (Text token = is_quote(*start) ? text_of("\"") : text_between(start, at); token.length;
             token = text_from(token, 1))
            buffer_char(out, to_lower(token.start[0]));
    }
    return buffer_terminated(out);
}

static void survey_faulty_lines(Survey *survey) {
    Assembler *as = survey->as;
    bool is_counted[SIGNS_COUNT][MOST_SPELLINGS] = {{0}};
    for (size_t e = 0; e < MIN(as->diagnostics.list.count, MOST_FAULTY_LINES); e++) {
        const Diagnostic *error = as->diagnostics.list.items[e];
        if (error->warning != WARNING_COUNT || !error->place.line)
            continue;
        const char *text = outline(as, error->place.line, &as->scratch);
        for (size_t i = 0; i < SIGNS_COUNT; i++)
            for (size_t k = 0; k < MOST_SPELLINGS && assembler_signs[i].spellings[k]; k++)
                if (!is_counted[i][k] && fnmatch(assembler_signs[i].spellings[k], text, 0) == 0) {
                    is_counted[i][k] = true;
                    add_evidence(&survey->evidence[i], SPELLING_WEIGHT, error->place);
                }
    }
}

// Whether the dialect does away with most of the errors. Turning them into warnings is no cure.
static bool is_cure(const Assembler *failed, const char *dialect) {
    Settings settings = *failed->settings;
    settings.dialect = dialect_named(text_of(dialect));
    settings.keeps_records = false;
    settings.is_trial = true;
    settings.warnings = (WarningPolicy){
        BIT(WARNING_TRUNCATION) | BIT(WARNING_PARENTHESES) | BIT(WARNING_OVERWRITE), true};
    Assembler *as = assemble(&settings, failed->files);
    bool is_better =
        !as->is_aborted && 2 * as->diagnostics.error_count < failed->diagnostics.error_count;
    assembler_free(as);
    return is_better;
}

// Common directives prove little, so a dialect that has only those must also pass a trial.
static bool is_convincing(const Survey *survey, size_t row) {
    const Assembler *as = survey->as;
    const char *dialect = assembler_signs[row].dialect;
    if (survey->evidence[row].best_weight > COMMON_WEIGHT)
        return true;
    return dialect && !as->is_aborted && as->diagnostics.list.count > 1 && is_cure(as, dialect);
}

// The first convincing one of the rows that score highest; SIGNS_COUNT if there is none.
static size_t likeliest_row(const Survey *survey) {
    size_t best = LEAST_SCORE, row = 0;
    for (size_t i = 0; i < SIGNS_COUNT; i++)
        best = MAX(best, survey->evidence[i].score);
    while (row < SIGNS_COUNT && (survey->evidence[row].score < best || !is_convincing(survey, row)))
        row++;
    return row;
}

static void add_hint(Diagnostics *diagnostics, const Signs *signs, Evidence *evidence) {
    Place place = {&evidence->line, evidence->column};
    for (size_t i = diagnostics->list.count; i--;)
        if (diagnostics->list.items[i]->is_error)
            diagnostics->latest = diagnostics->list.items[i];
    if (signs->dialect)
        report_note(diagnostics, place, "this looks like a source for %s; try --dialect %s",
                    signs->title, signs->dialect);
    else
        report_note(diagnostics, place,
                    "this looks like a source for %s, whose dialect trias does not read",
                    signs->title);
}

void suggest_dialects(Assembler *failed) {
    if (failed->dialect != &dialects[0])
        return;
    diagnostics_sort(&failed->diagnostics);
    Survey survey = {.as = failed};
    for (size_t i = 0; i < failed->program.inputs.count; i++)
        survey_file(&survey, failed->program.inputs.items[i]);
    survey_faulty_lines(&survey);
    size_t row = likeliest_row(&survey);
    if (row < SIGNS_COUNT)
        add_hint(&failed->diagnostics, &assembler_signs[row], &survey.evidence[row]);
    hash_free(&survey.operations);
}
