// The open documents, and the programs that they belong to: the one that the nearest
// trias-flags.txt describes, or else another open one that includes the document, or else the
// document alone.
#ifndef TRIAS_SERVER_WORKSPACE_H
#define TRIAS_SERVER_WORKSPACE_H

#include "server/project.h"

typedef struct {
    const Host *host;
    Documents documents;
    VECTOR(Project *) projects;
    bool is_stale; // some document may lack its project
} Workspace;

void workspace_free(Workspace *workspace);

// NULL if it is not open.
Document *workspace_document(const Workspace *workspace, Text uri);
void workspace_open(Workspace *workspace, Text uri, Text text);
void workspace_close(Workspace *workspace, Document *document);

// Drops the programs that have read the document, or all of them for NULL.
void workspace_outdate(Workspace *workspace, const Document *document);
// Gives each document its project again.
void workspace_refresh(Workspace *workspace);

#endif
