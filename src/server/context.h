// The scopes around a line, and what a word would mean in them.
#ifndef TRIAS_SERVER_CONTEXT_H
#define TRIAS_SERVER_CONTEXT_H

#include "server/index.h"
#include "syntax/locals.h"

typedef struct {
    uint16_t linked_module;
    Text module, label;   // full names; either may be empty
    const Mention *macro; // the definition of the one whose body this is, or NULL
} Context;

// Goes through the lines of files in the order in which they were read. Start with just `program`.
typedef struct {
    const Program *program;
    size_t next_record, next_mark, next_mention;
    Context context;
} Walk;

// The first record of the next line, or NULL.
const LineRecord *walk_on(Walk *walk);
Context context_of_line(const Project *project, const Sheet *sheet, uint32_t number);

// NULL if it means nothing.
Entity *entity_in_context(Index *index, const Context *context, NameKind kind, Text word);
// Valid until the next search.
Text full_name(Index *index, Text owner, Text word);

static inline bool is_local_word(const Project *project, Text word) {
    return is_spelt_as_local(scope_rules(project), project->flags.settings.underscore_is_local,
                             word.start);
}

// The full name of what a local name would be a member of here; empty if there is nothing.
static inline Text owner_of_locals(const Project *project, const Context *context) {
    return scope_rules(project)->underscore_is_local ? context->module : context->label;
}

static inline bool macro_holds(const Mention *macro, const File *file, uint32_t line_number) {
    return macro && macro->place.line->file == file && line_number >= macro->place.line->number &&
           line_number <= macro->last_line;
}

#endif
