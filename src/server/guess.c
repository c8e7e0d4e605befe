#include "server/guess.h"

#include "server/context.h"
#include "syntax/bounds.h"

typedef enum { ROLE_LABEL, ROLE_OPERATION, ROLE_OPERAND } Role;

// A word that waits until the labels of all skipped lines are known.
typedef struct {
    Spot spot;
    Context context;
    Role role;
} Stray;

typedef struct {
    Index *index;
    const Project *project;
    VECTOR(Stray) strays;

    const LineRecord *record;
    const Sheet *sheet;
    Context context;  // in skipped lines, with their own labels and modules
    char comment_end; // of a `.comment`
} Guesser;

// Enters a name that only a line which was not assembled defines.
static Entity *add_skipped(Guesser *guesser, Spot word, NameKind kind) {
    Index *index = guesser->index;
    const Context *context = &guesser->context;
    bool is_local = is_local_word(index->project, word.text);
    bool is_hidden = is_local && word.text.start[0] == '.' && context->macro;
    Text owner = is_local ? owner_of_locals(index->project, context) : text_of("");
    Text name = full_name(index, owner.length ? owner : context->module, word.text);
    Entity *entity = is_hidden ? NULL : entity_named(index, kind, context->linked_module, name);
    if (entity && entity->mention->is_definition)
        return entity;
    if (is_hidden) // as the assembler names a macro's own labels
        name = full_name(index, word.text, text_of("#"));
    Arena *arena = &index->project->arena;
    Symbol *symbol = NEW(arena, Symbol);
    *symbol = (Symbol){arena_text(arena, name).start, .module = context->linked_module,
                       .is_local = is_local, .is_hidden = is_hidden};
    Mention *mention = NEW(arena, Mention);
    *mention = (Mention){record_place(guesser->record, arena), word.text,
                         entity ? entity->mention->symbol : symbol, .kind = (uint8_t)kind,
                         .is_definition = true};
    entity = add_entity(index, mention);
    add_occurrences(index, word, entity, true);
    return entity;
}

static void take_label(Guesser *guesser, Spot word) {
    const Symbol *symbol = add_skipped(guesser, word, NAMES_SYMBOL)->mention->symbol;
    Text next = next_word(guesser->project, word.sheet, text_end(word.text),
                          text_end(sheet_line_around(word.sheet, word.text.start)));
    bool is_constant =
        *skip_blanks(text_end(word.text)) == '=' ||
        (next.length &&
         directives[operation_named(guesser->project, next)->directive].traits & NAMES_LABEL);
    if (!symbol->is_local && !guesser->context.macro &&
        (!is_constant || scope_rules(guesser->project)->equ_opens_scope))
        guesser->context.label = text_of(symbol->text);
}

static void follow_module(Guesser *guesser, Directive directive, Text name) {
    Context *context = &guesser->context;
    if (directive == DIRECTIVE_MODULE && name.length)
        context->module = text_of(add_skipped(guesser, (Spot){guesser->sheet, name}, NAMES_MODULE)
                                      ->mention->symbol->text);
    while (directive == DIRECTIVE_END_MODULE && context->module.length &&
           context->module.start[--context->module.length] != '.')
        continue;
    if (directive == DIRECTIVE_MODULE || directive == DIRECTIVE_END_MODULE)
        context->label.length = 0;
}

// Whether the rest of the statement is something other than symbols.
static bool names_no_symbols(Directive directive) {
    static const Directive others[] = {DIRECTIVE_INCLUDE, DIRECTIVE_LIBRARY, DIRECTIVE_INCBIN,
                                       DIRECTIVE_OUTPUT,  DIRECTIVE_SECTION, DIRECTIVE_COMMON,
                                       DIRECTIVE_AREA,    DIRECTIVE_CPU,     DIRECTIVE_SYNTAX,
                                       DIRECTIVE_ASSUME,  DIRECTIVE_OPTION};
    for (size_t i = 0; i < COUNT_OF(others); i++)
        if (others[i] == directive)
            return true;
    Takes takes = directives[directive].takes;
    return takes == TAKES_LINE || takes == TAKES_REMARK || takes == TAKES_DELIMITED;
}

// False if the rest of the statement is to be left alone.
static bool take_directive(Guesser *guesser, Directive directive, Text rest) {
    if (guesser->record->is_passed_over && !guesser->context.macro)
        follow_module(guesser, directive,
                      next_word(guesser->project, guesser->sheet, rest.start, text_end(rest)));
    rest = text_trim(rest);
    if (directive == DIRECTIVE_COMMENT && rest.length &&
        !text_contains(text_from(rest, 1), rest.start[0]))
        guesser->comment_end = rest.start[0];
    return !names_no_symbols(directive);
}

// In a line that was assembled, a register's name that no mention claims is the register.
static bool may_be_name(const Guesser *guesser, Text word) {
    return guesser->record->is_passed_over ||
           !register_named(text_from(word, word.start[0] == '.')) ||
           entity_named(guesser->index, NAMES_DEFINE, guesser->context.linked_module, word);
}

static bool has_separator(Text gap) {
    return text_contains(gap, ':') || text_contains(gap, '\\') || text_contains(gap, '!');
}

static bool is_label_of(Guesser *guesser, const Word *word, Text text, Text line) {
    return *text_end(text) == ':' ||
           (text.start == line.start && !word->directive && !word->mnemonic &&
            !entity_in_context(guesser->index, &guesser->context, NAMES_MACRO, text));
}

static void scan_words(Guesser *guesser, Text line) {
    bool has_operation = false, takes_names = true;
    for (Text text = {line.start, 0}, last = text;
         (text = next_word(guesser->project, guesser->sheet, text_end(text), text_end(line)))
             .length;
         last = text) {
        if (has_separator(text_between(text_end(last), text.start)) && takes_names)
            has_operation = false;
        const Occurrence *known = occurrence_starting(guesser->index, text.start);
        has_operation |= known && !known->is_definition;
        if (known || !takes_names || !may_be_name(guesser, text))
            continue;
        const Word *word = has_operation ? NULL : operation_named(guesser->project, text);
        bool is_label = word && is_label_of(guesser, word, text, line);
        Stray stray = {{guesser->sheet, text},
                       guesser->context,
                       is_label ? ROLE_LABEL
                       : word   ? ROLE_OPERATION
                                : ROLE_OPERAND};
        if (stray.role == ROLE_OPERATION && word->directive)
            takes_names = take_directive(guesser, word->directive,
                                         text_between(text_end(text), text_end(line)));
        else if (stray.role != ROLE_OPERATION || !word->mnemonic)
            PUSH(guesser->strays, stray);
        if (is_label && guesser->record->is_passed_over)
            take_label(guesser, stray.spot);
        has_operation |= !is_label;
    }
}

static void scan_line(Guesser *guesser) {
    Text line = sheet_line(guesser->sheet, record_line(guesser->record).number);
    bool is_starred = probe_language(guesser->project->as)->lines->star_comments &&
                      *skip_blanks(line.start) == '*';
    if (!guesser->comment_end && !is_starred)
        scan_words(guesser, line);
    else if (text_contains(line, guesser->comment_end))
        guesser->comment_end = '\0';
}

// A macro's own labels have no name outside it, so the word is looked for in its other lines.
static Entity *entity_in_macro(const Index *index, const Mention *macro, Spot word) {
    enum { REACH = 200 }; // lines
    uint32_t number = sheet_line_number(word.sheet, word.text.start);
    uint32_t first = MAX(macro->place.line->number + REACH, number) - REACH;
    const char *end = text_end(sheet_line(word.sheet, MIN(macro->last_line, number + REACH)));
    for (Text other = {sheet_line(word.sheet, first).start, 0};
         (other = next_word(index->project, word.sheet, text_end(other), end)).length;) {
        const Occurrence *occurrence = is_same_word(index->project, other, word.text)
                                           ? occurrence_starting(index, other.start)
                                           : NULL;
        if (occurrence && occurrence->entity->mention->symbol->is_hidden)
            return occurrence->entity;
    }
    return NULL;
}

static Entity *guess_entity(Index *index, const Stray *stray) {
    const Context *context = &stray->context;
    Text word = stray->spot.text;
    Entity *entity = entity_named(index, NAMES_DEFINE, context->linked_module, word);
    if (!entity && stray->role == ROLE_OPERATION)
        entity = entity_in_context(index, context, NAMES_MACRO, word);
    if (!entity && context->macro)
        entity = entity_in_macro(index, context->macro, stray->spot);
    return entity ? entity : entity_in_context(index, context, NAMES_SYMBOL, word);
}

// Whether "p" in a skipped line is the condition or a symbol depends on the instruction.
static bool is_doubtful(const Index *index, const Stray *stray, const Entity *entity) {
    Register reg = register_named(stray->spot.text);
    return stray->role == ROLE_OPERAND && entity->mention->kind == NAMES_SYMBOL && reg &&
           (!register_is_kc160(reg) || index->project->program->cpus_used & KC160_CPUS);
}

// Of a word such as "hero.x", the start may be known though the whole is not.
static void resolve(Index *index, Stray stray) {
    for (Text *word = &stray.spot.text; word->length && !occurrence_starting(index, word->start);) {
        Entity *entity = guess_entity(index, &stray);
        if (entity && !is_doubtful(index, &stray, entity)) {
            add_occurrences(index, stray.spot, entity, false);
            return;
        }
        size_t length = word->length;
        while (length && word->start[--length] != '.')
            continue;
        bool has_parts = length && scope_rules(index->project)->dot_locals == DOT_LOCALS_SCOPED;
        PUSH(index->unknown,
             (Spot){stray.spot.sheet, text_from(*word, has_parts ? length + 1 : 0)});
        word->length = has_parts ? length : 0;
    }
}

void guess_other_names(Index *index) {
    Guesser guesser = {index, .project = index->project};
    Walk walk = {.program = index->project->program};
    while ((guesser.record = walk_on(&walk))) {
        if (!guesser.record->is_passed_over)
            guesser.context = walk.context;
        guesser.context.macro = walk.context.macro;
        guesser.sheet = sheet_of_file(index->project, record_line(guesser.record).file);
        if (guesser.sheet)
            scan_line(&guesser);
    }
    FOR_EACH (const Stray, stray, guesser.strays)
        resolve(index, *stray);
    free(guesser.strays.items);
}
