#include "server/guess.h"

#include "syntax/bounds.h"

// Goes through the lines of files in the order in which they were read.
typedef struct {
    const Program *program;
    size_t next_record, next_mark, next_mention;
    Context context;
} Walk;

static Text name_or_nothing(const Symbol *symbol) {
    return text_of(symbol ? symbol->text : "");
}

static void follow_scopes(Walk *walk, const Line *line) {
    const Program *program = walk->program;
    Context *context = &walk->context;
    while (context->linked_module + 1U < program->modules.count &&
           program->modules.items[context->linked_module + 1].first_record < walk->next_record)
        context->linked_module++;
    for (; walk->next_mark < program->mentions.scopes.count; walk->next_mark++) {
        const ScopeMark *mark = &program->mentions.scopes.items[walk->next_mark];
        if (mark->order > line->order)
            break;
        context->module = name_or_nothing(mark->module);
        context->label = name_or_nothing(mark->label);
    }
}

static void follow_macros(Walk *walk, const Line *line) {
    const Mention **macro = &walk->context.macro;
    for (; walk->next_mention < walk->program->mentions.list.count; walk->next_mention++) {
        const Mention *mention = &walk->program->mentions.list.items[walk->next_mention];
        if (mention->place.line->order > line->order)
            break;
        if (mention->kind == NAMES_MACRO && mention->is_definition)
            *macro = mention;
    }
    if (*macro && ((*macro)->place.line->file != line->file || (*macro)->last_line < line->number ||
                   (*macro)->place.line->number > line->number))
        *macro = NULL;
}

// NULL after the last.
static const Line *next_line(Walk *walk) {
    while (walk->next_record < walk->program->records.count) {
        const LineRecord *record = &walk->program->records.items[walk->next_record++];
        if (record->is_continuation || record->line->expansion)
            continue;
        follow_scopes(walk, record->line);
        follow_macros(walk, record->line);
        return record->line;
    }
    return NULL;
}

Context context_of_line(const Project *project, const Sheet *sheet, uint32_t number) {
    Walk walk = {.program = project->program};
    Context context = {0};
    for (const Line *line; (line = next_line(&walk));)
        if (line->file == sheet->file) {
            context = walk.context;
            if (line->number >= number)
                break;
        }
    return context;
}

static Entity *member_named(Index *index, const Context *context, NameKind kind, Text owner,
                            Text word) {
    Buffer *name = &index->scratch;
    name->length = 0;
    buffer_append(name, owner);
    buffer_string(name, owner.length && !leading_marks(word).length ? "." : "");
    buffer_append(name, word);
    return entity_named(index, kind, context->linked_module, buffer_text(name));
}

Entity *entity_in_context(Index *index, const Context *context, NameKind kind, Text word) {
    Entity *entity = NULL;
    if (is_one_of(word.start[0], ".@_") && context->label.length)
        entity = member_named(index, context, kind, context->label, word);
    if (word.start[0] == '.' && context->label.length &&
        index->project->flags.settings.dialect->scopes.dot_locals == DOT_LOCALS_SCOPED)
        return entity;
    for (Text module = context->module; !entity && module.length; module.length--)
        if (module.length == context->module.length || *text_end(module) == '.')
            entity = member_named(index, context, kind, module, word);
    entity = entity ? entity : entity_named(index, kind, context->linked_module, word);
    return entity || word.start[0] != '@'
               ? entity
               : entity_named(index, kind, context->linked_module, text_from(word, 1));
}

// A macro's own labels have no name outside it, so the word is looked for in its other lines.
static Entity *entity_in_macro(const Index *index, const Mention *macro, Spot word) {
    enum { REACH = 200 }; // lines
    uint32_t number = sheet_line_number(word.sheet, word.text.start);
    const char *start =
                   sheet_line(word.sheet, MAX(macro->place.line->number + REACH, number) - REACH)
                       ->text.start,
               *end = text_end(sheet_line(word.sheet, MIN(macro->last_line, number + REACH))->text);
    for (Text other = {start, 0};
         (other = next_word(index->project, text_end(other), end)).length;) {
        const Occurrence *occurrence = is_same_word(index->project, other, word.text)
                                           ? occurrence_starting(index, other.start)
                                           : NULL;
        if (occurrence && occurrence->entity->mention->symbol->is_hidden)
            return occurrence->entity;
    }
    return NULL;
}

static Entity *guess_entity(Index *index, const Context *context, Spot word, bool is_operation) {
    Entity *entity = entity_named(index, NAMES_DEFINE, context->linked_module, word.text);
    if (!entity && is_operation)
        entity = entity_in_context(index, context, NAMES_MACRO, word.text);
    if (!entity && context->macro)
        entity = entity_in_macro(index, context->macro, word);
    return entity ? entity : entity_in_context(index, context, NAMES_SYMBOL, word.text);
}

// Whether the rest of the statement is something other than symbols.
static bool names_no_symbols(Directive directive) {
    static const Directive others[] = {DIRECTIVE_INCLUDE, DIRECTIVE_LIBRARY, DIRECTIVE_INCBIN,
                                       DIRECTIVE_OUTPUT,  DIRECTIVE_SECTION, DIRECTIVE_COMMON,
                                       DIRECTIVE_AREA,    DIRECTIVE_CPU,     DIRECTIVE_SYNTAX,
                                       DIRECTIVE_ASSUME,  DIRECTIVE_OPTION,  DIRECTIVE_MACRO};
    for (size_t i = 0; i < COUNT_OF(others); i++)
        if (others[i] == directive)
            return true;
    Takes takes = directives[directive].takes;
    return takes == TAKES_LINE || takes == TAKES_REMARK || takes == TAKES_DELIMITED;
}

// Only the words that a line's head may hold are taken for keywords.
static void guess_line(Index *index, const Context *context, const Sheet *sheet, Text line) {
    Words *words = probe_language(index->project->as)->words;
    bool has_operation = false;
    for (Text text = {line.start, 0};
         (text = next_word(index->project, text_end(text), text_end(line))).length;) {
        const Occurrence *known = occurrence_starting(index, text.start);
        has_operation |= known && !known->is_definition;
        if (known || register_named(text_from(text, text.start[0] == '.')))
            continue;
        const Word *word = as_operation(words, word_of(words, text));
        bool is_label = !has_operation &&
                        (*text_end(text) == ':' || (text.start == line.start && !word->directive));
        if (!has_operation && !is_label && names_no_symbols(word->directive))
            return;
        Spot spot = {sheet, text};
        Entity *entity = !is_label && !has_operation && (word->mnemonic || word->directive)
                             ? NULL
                             : guess_entity(index, context, spot, !has_operation);
        if (entity)
            add_occurrences(index, spot, entity, false);
        has_operation |= !is_label;
    }
}

void guess_other_names(Index *index) {
    Walk walk = {.program = index->project->program};
    for (const Line *line; (line = next_line(&walk));) {
        const Sheet *sheet = sheet_of_file(index->project, line->file);
        if (sheet)
            guess_line(index, &walk.context, sheet, sheet_line(sheet, line->number)->text);
    }
}
