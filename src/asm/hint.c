// When the default dialect fails, looks in the source for the signs of another assembler.
#include "asm/stages.h"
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
    const Signs *signs;
    const Dialect *dialect; // NULL if trias does not read it
    bool has_spelling[MOST_SPELLINGS];
    size_t score;
    size_t best_weight; // of the strongest sign,
    Line line;          // and where it first is
    uint32_t column;
} Candidate;

typedef struct {
    Assembler *as;
    HashTable operations; // each counts once
    VECTOR(Candidate) candidates;
} Survey;

static void add_evidence(Candidate *candidate, size_t weight, Place place) {
    candidate->score += weight;
    if (weight <= candidate->best_weight)
        return;
    candidate->best_weight = weight;
    candidate->line = *place.line;
    candidate->column = place.column;
}

static bool is_new(Survey *survey, Word *name) {
    uint32_t hash = hash_text(word_text(name));
    HashSearch search = hash_search(&survey->operations, hash);
    for (const Word *seen; (seen = hash_next(&search));)
        if (seen == name)
            return false;
    hash_insert(&survey->operations, name, hash);
    return true;
}

static void weigh_operation(Survey *survey, Line *line, Text word) {
    Word *name = word_intern(survey->as->pass.words, word);
    if (name->macro || name->define || !is_new(survey, name))
        return;
    Place place = {line, (uint32_t)(word.start - line->start)};
    FOR_EACH (Candidate, candidate, survey->candidates)
        if (text_is_among(word, candidate->signs->own))
            add_evidence(candidate, OWN_WEIGHT, place);
        else if (text_is_among(word, candidate->signs->common))
            add_evidence(candidate, COMMON_WEIGHT, place);
}

static Text prefixed_word_at(const char *at) {
    return text_between(at, skip_word(at + is_one_of(*at, "#%")));
}

static bool is_operation(Assembler *as, Text word) {
    const Word *name = as_operation(as->pass.words, word_intern(as->pass.words, word));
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
        at = skip_token(&as->pass.language, start);
        for (Text token = is_quote(*start) ? text_of("\"") : text_between(start, at); token.length;
             token = text_from(token, 1))
            buffer_char(out, to_lower(token.start[0]));
    }
    return buffer_terminated(out);
}

static void survey_faulty_lines(Survey *survey) {
    Assembler *as = survey->as;
    for (size_t e = 0; e < MIN(as->pass.diagnostics.list.count, MOST_FAULTY_LINES); e++) {
        const Diagnostic *error = as->pass.diagnostics.list.items[e];
        if (error->warning != WARNING_COUNT || !error->place.line)
            continue;
        const char *text = outline(as, error->place.line, &as->pass.scratch);
        FOR_EACH (Candidate, candidate, survey->candidates)
            for (size_t k = 0; k < MOST_SPELLINGS && candidate->signs->spellings[k]; k++)
                if (!candidate->has_spelling[k] &&
                    text_matches(text_of(text), candidate->signs->spellings[k])) {
                    candidate->has_spelling[k] = true;
                    add_evidence(candidate, SPELLING_WEIGHT, error->place);
                }
    }
}

// Whether the dialect does away with most of the errors. Turning them into warnings is no cure.
static bool is_cure(const Assembler *failed, const Dialect *dialect) {
    Settings settings = *failed->settings;
    settings.dialect = dialect;
    settings.keeps_records = settings.keeps_symbols = settings.keeps_highlights =
        settings.keeps_mentions = false;
    settings.is_trial = true;
    settings.warnings = (WarningPolicy){
        BIT(WARNING_TRUNCATION) | BIT(WARNING_PARENTHESES) | BIT(WARNING_OVERWRITE), true};
    Assembler *as = assemble(&settings, failed->includes.files);
    bool is_better = !as->pass.is_aborted &&
                     2 * as->pass.diagnostics.error_count < failed->pass.diagnostics.error_count;
    assembler_free(as);
    return is_better;
}

// Common directives prove little, so a dialect that has only those must also pass a trial.
static bool is_convincing(const Assembler *as, const Candidate *candidate) {
    if (candidate->best_weight > COMMON_WEIGHT)
        return true;
    return candidate->dialect && !as->pass.is_aborted && as->pass.diagnostics.list.count > 1 &&
           is_cure(as, candidate->dialect);
}

// The first convincing one of those that score highest; NULL if there is none.
static Candidate *likeliest(const Survey *survey) {
    size_t best = LEAST_SCORE;
    FOR_EACH (const Candidate, candidate, survey->candidates)
        best = MAX(best, candidate->score);
    FOR_EACH (Candidate, candidate, survey->candidates)
        if (candidate->score == best && is_convincing(survey->as, candidate))
            return candidate;
    return NULL;
}

static void add_hint(Diagnostics *diagnostics, Candidate *candidate) {
    Place place = {&candidate->line, candidate->column};
    for (size_t i = diagnostics->list.count; i--;)
        if (diagnostics->list.items[i]->is_error)
            diagnostics->latest = diagnostics->list.items[i];
    if (candidate->dialect)
        report_note(diagnostics, place, "this looks like a source for %s; try --dialect %s",
                    candidate->signs->title, candidate->dialect->name);
    else
        report_note(diagnostics, place,
                    "this looks like a source for %s, whose dialect trias does not read",
                    candidate->signs->title);
}

void suggest_dialects(Assembler *failed) {
    if (failed->settings->dialect != &dialects[0])
        return;
    diagnostics_sort(&failed->pass.diagnostics);
    Survey survey = {.as = failed};
    for (const Dialect *dialect = dialects; dialect < dialects + dialect_count; dialect++)
        if (dialect->signs.title)
            PUSH(survey.candidates, (Candidate){.signs = &dialect->signs, .dialect = dialect});
    for (size_t i = 0; i < unread_assembler_count; i++)
        PUSH(survey.candidates, (Candidate){.signs = &unread_assemblers[i]});
    for (size_t i = 0; i < failed->program.inputs.count; i++)
        survey_file(&survey, failed->program.inputs.items[i]);
    survey_faulty_lines(&survey);
    Candidate *candidate = likeliest(&survey);
    if (candidate)
        add_hint(&failed->pass.diagnostics, candidate);
    hash_free(&survey.operations);
    free(survey.candidates.items);
}
