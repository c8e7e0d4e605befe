// A question about a document, and the functions that answer. Each returns the result; or NULL for
// none, or with a reason for refusing.
#ifndef TRIAS_SERVER_REQUEST_H
#define TRIAS_SERVER_REQUEST_H

#include "server/spot.h"

typedef struct {
    const json_t *parameters;
    Project *project; // it has a program
    const Sheet *sheet;
    Text range; // of the sheet's text; empty for a position
    Buffer refusal;
} Request;

json_t *answer_code_action(Request *request);     // problems.c
json_t *answer_inlay_hint(Request *request);      // hints.c
json_t *answer_hover(Request *request);           // hover.c
json_t *answer_definition(Request *request);      // navigation.c
json_t *answer_references(Request *request);      // navigation.c
json_t *answer_document_symbol(Request *request); // navigation.c
json_t *answer_prepare_rename(Request *request);  // rename.c
json_t *answer_rename(Request *request);          // rename.c
json_t *answer_completion(Request *request);      // completion.c

#endif
