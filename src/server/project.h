// One program, assembled from the editor's documents and the disk. It is made anew after each edit,
// and works out the costly things only when they are asked for.
#ifndef TRIAS_SERVER_PROJECT_H
#define TRIAS_SERVER_PROJECT_H

#include "asm/probe.h"
#include "server/host.h"
#include "server/sheet.h"

// Absolute paths. There is a file of flags, or a source to take alone, or both.
typedef struct {
    const char *flags, *lone_source;
} Recipe;

typedef struct Project {
    const Host *host;
    const Documents *documents;
    Recipe recipe;
    const char *folder; // that relative paths start from
    const char *charset;
    FileSet files;
    Flags flags;
    Assembler *as;          // NULL if the flags are wrong, or name no source
    const Program *program; // likewise
    VECTOR(Sheet *) sheets; // for the files that were read as text
    HashTable sheets_by_file;
    Listing *listing;
    struct Index *index;
    Arena arena;
} Project;

Project *project_open(const Host *host, const Documents *documents, Recipe recipe);
void project_close(Project *project);

// Assembles it again, with those already in `files` in place of its own. Free the result first.
Assembler *project_assemble(Project *project, FileSet *files);

// NULL if the program has no such text.
const Sheet *sheet_of_file(const Project *project, const File *file);
const Sheet *sheet_of_path(const Project *project, const char *real_path);

static inline const ScopeRules *scope_rules(const Project *project) {
    return &project->flags.settings.dialect->scopes;
}

static inline bool project_is_sound(const Project *project) {
    return !assembly_diagnostics(project->as)->error_count;
}

// With its proofs. NULL if there are errors, since its figures could then be wrong.
const Listing *project_listing(Project *project);

#endif
