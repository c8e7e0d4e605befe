#include "server/context.h"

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
    if (*macro && !macro_holds(*macro, line->file, line->number))
        *macro = NULL;
}

const LineRecord *walk_on(Walk *walk) {
    while (walk->next_record < walk->program->records.count) {
        const LineRecord *record = &walk->program->records.items[walk->next_record++];
        Line line = record_line(record);
        if (record->is_continuation || line.expansion)
            continue;
        follow_scopes(walk, &line);
        follow_macros(walk, &line);
        return record;
    }
    return NULL;
}

Context context_of_line(const Project *project, const Sheet *sheet, uint32_t number) {
    Walk walk = {.program = project->program};
    Context context = {0};
    for (const LineRecord *record; (record = walk_on(&walk));)
        if (record_line(record).file == sheet->file) {
            context = walk.context;
            if (record_line(record).number >= number)
                break;
        }
    return context;
}

Text full_name(Index *index, Text owner, Text word) {
    Buffer *name = &index->scratch;
    name->length = 0;
    buffer_append(name, owner);
    buffer_string(name,
                  owner.length && is_joined_by_dot(scope_rules(index->project), word) ? "." : "");
    buffer_append(name, word);
    return buffer_text(name);
}

static Entity *member_named(Index *index, const Context *context, NameKind kind, Text owner,
                            Text word) {
    return entity_named(index, kind, context->linked_module, full_name(index, owner, word));
}

Entity *entity_in_context(Index *index, const Context *context, NameKind kind, Text word) {
    Text owner = owner_of_locals(index->project, context);
    Entity *entity = NULL;
    if (owner.length && is_one_of(word.start[0], ".@_"))
        entity = member_named(index, context, kind, owner, word);
    if (owner.length && kind == NAMES_SYMBOL && is_local_word(index->project, word))
        return entity;
    for (Text module = context->module; !entity && module.length; module.length--)
        if (module.length == context->module.length || *text_end(module) == '.')
            entity = member_named(index, context, kind, module, word);
    entity = entity ? entity : entity_named(index, kind, context->linked_module, word);
    return entity || word.start[0] != '@'
               ? entity
               : entity_named(index, kind, context->linked_module, text_from(word, 1));
}
