#include "server/workspace.h"

#include "source/path.h"

void workspace_free(Workspace *workspace) {
    workspace_outdate(workspace, NULL);
    for (size_t i = 0; i < workspace->documents.count; i++)
        document_close(workspace->documents.items[i]);
    free(workspace->documents.items);
    free(workspace->projects.items);
}

Document *workspace_document(const Workspace *workspace, Text uri) {
    for (size_t i = 0; i < workspace->documents.count; i++)
        if (text_equal(buffer_text(&workspace->documents.items[i]->uri), uri))
            return workspace->documents.items[i];
    return NULL;
}

void workspace_open(Workspace *workspace, Text uri, Text text) {
    Document *earlier = workspace_document(workspace, uri);
    if (earlier)
        workspace_close(workspace, earlier);
    PUSH(workspace->documents, document_open(uri, text));
    workspace_outdate(workspace, NULL);
}

void workspace_close(Workspace *workspace, Document *document) {
    Documents *documents = &workspace->documents;
    size_t kept = 0;
    for (size_t i = 0; i < documents->count; i++)
        if (documents->items[i] != document)
            documents->items[kept++] = documents->items[i];
    documents->count = kept;
    document_close(document);
    workspace_outdate(workspace, NULL);
}

static bool reads(const Project *project, const Document *document) {
    return sheet_of_path(project, document->real_path.data) != NULL;
}

void workspace_outdate(Workspace *workspace, const Document *document) {
    size_t kept = 0;
    for (size_t i = 0; i < workspace->projects.count; i++) {
        Project *project = workspace->projects.items[i];
        if (!document || reads(project, document))
            project_close(project);
        else
            workspace->projects.items[kept++] = project;
    }
    workspace->projects.count = kept;
    workspace->is_stale = true;
}

static bool is_open(const Workspace *workspace, const char *path) {
    for (size_t i = 0; i < workspace->documents.count; i++)
        if (strcmp(workspace->documents.items[i]->path.data, path) == 0)
            return true;
    return false;
}

// Leaves the path of the nearest file of flags in `path`. NULL if there is none.
static const char *find_flags(const Workspace *workspace, const Document *document, Buffer *path) {
    for (Text folder = buffer_text(&document->path); document->is_file && folder.length;
         folder.length--) {
        if (folder.start[folder.length - 1] != '/')
            continue;
        path_join(path, folder, text_of("trias-flags.txt"));
        if (is_open(workspace, path->data) ||
            (!workspace->host->is_sealed && system_path_is_regular(path->data)))
            return path->data;
    }
    return NULL;
}

static bool is_same_path(const char *a, const char *b) {
    return a && b ? strcmp(a, b) == 0 : a == b;
}

static Project *project_for(Workspace *workspace, Recipe recipe) {
    for (size_t i = 0; i < workspace->projects.count; i++) {
        Project *project = workspace->projects.items[i];
        if (is_same_path(project->recipe.flags, recipe.flags) &&
            is_same_path(project->recipe.lone_source, recipe.lone_source))
            return project;
    }
    PUSH(workspace->projects, project_open(workspace->host, &workspace->documents, recipe));
    return LAST(workspace->projects);
}

// Wrong flags are reported, since any guess at the right ones would bring a flood of errors.
static Project *own_project(Workspace *workspace, const Document *document) {
    Buffer path = {0};
    const char *flags = find_flags(workspace, document, &path);
    Project *project = flags ? project_for(workspace, (Recipe){flags, NULL}) : NULL;
    if (!project || !(project->flags.complaint || reads(project, document)))
        project = project_for(workspace, (Recipe){flags, document->path.data});
    buffer_free(&path);
    return project;
}

// Of the programs that include a lone document, the one with the most files is the outermost.
static Project *including_project(const Workspace *workspace, const Document *document) {
    Project *best = document->project;
    for (size_t i = 0; document->project->recipe.lone_source && i < workspace->projects.count;
         i++) {
        Project *project = workspace->projects.items[i];
        if (project != document->project && reads(project, document) &&
            (best == document->project || project->sheets.count > best->sheets.count))
            best = project;
    }
    return best;
}

void workspace_refresh(Workspace *workspace) {
    const Documents *documents = &workspace->documents;
    for (size_t i = 0; i < documents->count; i++)
        documents->items[i]->project = own_project(workspace, documents->items[i]);
    for (size_t i = 0; i < documents->count; i++)
        documents->items[i]->project = including_project(workspace, documents->items[i]);
    workspace->is_stale = false;
}
