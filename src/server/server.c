#include "server/server.h"

#include "server/problems.h"
#include "server/request.h"

typedef enum {
    PARSE_ERROR = -32700,
    INVALID_REQUEST = -32600,
    METHOD_NOT_FOUND = -32601,
    INVALID_PARAMETERS = -32602,
    NOT_INITIALIZED = -32002,
    REQUEST_FAILED = -32803,
} ErrorCode;

typedef enum { STATE_NEW, STATE_SERVING, STATE_SHUT_DOWN } State;

typedef struct {
    FILE *out;
    State state;
    Workspace workspace;
    json_t *problems;     // as they were last published
    bool refreshes_hints; // the editor takes a request to ask for them again
    json_int_t request_count;
} Server;

typedef enum { OF_DOCUMENT, OF_POSITION, OF_RANGE } Subject;

static const struct {
    const char *method;
    json_t *(*answer)(Request *request);
    Subject subject;
    bool rereads_files; // an edit must fit the files as they are now
} questions[] = {
    {"textDocument/codeAction", answer_code_action, OF_RANGE, false},
    {"textDocument/completion", answer_completion, OF_POSITION, false},
    {"textDocument/definition", answer_definition, OF_POSITION, false},
    {"textDocument/documentSymbol", answer_document_symbol, OF_DOCUMENT, false},
    {"textDocument/hover", answer_hover, OF_POSITION, false},
    {"textDocument/inlayHint", answer_inlay_hint, OF_RANGE, false},
    {"textDocument/prepareRename", answer_prepare_rename, OF_POSITION, false},
    {"textDocument/references", answer_references, OF_POSITION, false},
    {"textDocument/rename", answer_rename, OF_POSITION, true},
};

static const char capabilities[] =
    "{\"textDocumentSync\": {\"openClose\": true, \"change\": 2, \"save\": true},"
    " \"codeActionProvider\": {\"codeActionKinds\": [\"quickfix\"]},"
    " \"completionProvider\": {\"triggerCharacters\": [\".\"]},"
    " \"definitionProvider\": true, \"documentSymbolProvider\": true, \"hoverProvider\": true,"
    " \"inlayHintProvider\": true, \"referencesProvider\": true,"
    " \"renameProvider\": {\"prepareProvider\": true}}";

static void reply(const Server *server, json_t *id, json_t *result) {
    write_message(server->out, json_pack("{sOso?}", "id", id, "result", result));
}

static void refuse(const Server *server, json_t *id, ErrorCode code, const char *reason) {
    write_message(server->out, json_pack("{sO?s{siso}}", "id", id, "error", "code", code, "message",
                                         json_text(text_of(reason))));
}

static void publish(const Server *server, const char *uri, json_t *list) {
    write_message(server->out,
                  json_pack("{sss{ssso}}", "method", "textDocument/publishDiagnostics", "params",
                            "uri", uri, "diagnostics", list ? json_incref(list) : json_array()));
}

// An edit in one document may change the times in another.
static void refresh(Server *server) {
    if (!server->workspace.is_stale)
        return;
    workspace_refresh(&server->workspace);
    json_t *problems = gather_problems(&server->workspace), *list;
    const char *uri;
    json_object_foreach(server->problems, uri, list) {
        if (!json_object_get(problems, uri))
            publish(server, uri, NULL);
    }
    json_object_foreach(problems, uri, list) {
        publish(server, uri, list);
    }
    json_decref(server->problems);
    server->problems = problems;
    if (server->refreshes_hints && server->workspace.documents.count > 1)
        write_message(server->out, json_pack("{sIss}", "id", ++server->request_count, "method",
                                             "workspace/inlayHint/refresh"));
}

// `path` is names separated by dots.
static const json_t *member(const json_t *value, const char *path) {
    for (Text rest = text_of(path); rest.length;) {
        Text name = text_split(&rest, '.');
        value = json_object_getn(value, name.start, name.length);
    }
    return value;
}

static bool read_subject(const json_t *parameters, Subject subject, Point *start, Point *end) {
    *start = *end = (Point){0};
    if (subject == OF_RANGE)
        return read_points(member(parameters, "range"), start, end);
    const json_t *position = member(parameters, "position");
    return subject == OF_DOCUMENT || (read_point(position, start) && read_point(position, end));
}

// A file that is not open may still be a part of a program.
static void find_sheet(const Workspace *workspace, Text uri, Request *request) {
    const Document *open = workspace_document(workspace, uri);
    Document *named = document_open(uri, text_of(""));
    for (size_t i = 0; !request->sheet && i < workspace->documents.count; i++) {
        request->project = (open ? open : workspace->documents.items[i])->project;
        if (request->project->as)
            request->sheet = sheet_of_path(request->project, (open ? open : named)->real_path.data);
    }
    document_close(named);
}

static void answer_question(Server *server, json_t *id, size_t row, const json_t *parameters) {
    Text uri = text_of_json(member(parameters, "textDocument.uri"));
    Point start, end;
    if (!uri.length || !read_subject(parameters, questions[row].subject, &start, &end)) {
        refuse(server, id, INVALID_PARAMETERS,
               "the document or the place in it is missing or malformed");
        return;
    }
    if (questions[row].rereads_files)
        workspace_outdate(&server->workspace, NULL);
    refresh(server);
    Request request = {.parameters = parameters};
    find_sheet(&server->workspace, uri, &request);
    json_t *result = NULL;
    if (request.sheet) {
        const char *from = sheet_at(request.sheet, start), *to = sheet_at(request.sheet, end);
        request.range = text_between(from, MAX(from, to));
        result = questions[row].answer(&request);
    }
    if (request.refusal.length)
        refuse(server, id, REQUEST_FAILED, buffer_terminated(&request.refusal));
    else
        reply(server, id, result);
    buffer_free(&request.refusal);
}

static void initialize(Server *server, json_t *id, const json_t *parameters) {
    server->state = STATE_SERVING;
    server->refreshes_hints =
        json_is_true(member(parameters, "capabilities.workspace.inlayHint.refreshSupport"));
    reply(server, id,
          json_pack("{sos{ssss}}", "capabilities", json_loads(capabilities, 0, NULL), "serverInfo",
                    "name", "trias-lsp", "version", server->workspace.host->version));
}

static void take_request(Server *server, json_t *id, const char *method, const json_t *parameters) {
    size_t row = 0;
    while (row < COUNT_OF(questions) && strcmp(method, questions[row].method) != 0)
        row++;
    bool is_start = strcmp(method, "initialize") == 0;
    if (server->state == STATE_NEW && is_start) {
        initialize(server, id, parameters);
    } else if (server->state == STATE_NEW) {
        refuse(server, id, NOT_INITIALIZED, "'initialize' must come first");
    } else if (server->state == STATE_SHUT_DOWN || is_start) {
        refuse(server, id, INVALID_REQUEST,
               is_start ? "the server has been initialized" : "the server has been shut down");
    } else if (strcmp(method, "shutdown") == 0) {
        refresh(server);
        server->state = STATE_SHUT_DOWN;
        reply(server, id, NULL);
    } else if (row < COUNT_OF(questions)) {
        answer_question(server, id, row, parameters);
    } else {
        refuse(server, id, METHOD_NOT_FOUND, "there is no such method");
    }
}

static bool change_document(Workspace *workspace, Document *document, const json_t *changes) {
    bool is_good = json_is_array(changes);
    for (size_t i = 0; is_good && i < json_array_size(changes); i++)
        is_good = document_change(document, json_array_get(changes, i));
    workspace_outdate(workspace, document);
    return is_good;
}

// False if it is malformed.
static bool take_notification(Server *server, const char *method, const json_t *parameters) {
    Workspace *workspace = &server->workspace;
    Text uri = text_of_json(member(parameters, "textDocument.uri"));
    Document *document = workspace_document(workspace, uri);
    if (strcmp(method, "textDocument/didOpen") == 0) {
        const json_t *text = member(parameters, "textDocument.text");
        if (!uri.length || text_contains(uri, '\0') || !json_is_string(text))
            return false;
        workspace_open(workspace, uri, text_of_json(text));
        refresh(server);
    } else if (strcmp(method, "textDocument/didChange") == 0) {
        return document &&
               change_document(workspace, document, member(parameters, "contentChanges"));
    } else if (strcmp(method, "textDocument/didClose") == 0 && document) {
        workspace_close(workspace, document);
    } else if (strcmp(method, "textDocument/didSave") == 0 ||
               strcmp(method, "workspace/didChangeWatchedFiles") == 0) {
        workspace_outdate(workspace, NULL);
    }
    return true;
}

// The protocol has no reply to a notification.
static void log_malformed(const Server *server, const char *method) {
    Buffer text = {0};
    buffer_printf(&text, "a '%s' was malformed, or of a document that is not open", method);
    write_message(server->out, json_pack("{sss{siso}}", "method", "window/logMessage", "params",
                                         "type", 1, "message", json_from_buffer(&text)));
}

// False for "exit".
static bool take_message(Server *server, json_t *message) {
    json_t *id = json_object_get(message, "id");
    const char *method = json_string_value(member(message, "method"));
    const json_t *parameters = member(message, "params");
    bool has_id = json_is_string(id) || json_is_number(id);
    if (!member(message, "method") && (member(message, "result") || member(message, "error")))
        return true;
    if (!method || (id && !has_id))
        refuse(server, has_id ? id : NULL, INVALID_REQUEST,
               "a message is an object with a method, and perhaps a number or string as its id");
    else if (id)
        take_request(server, id, method, parameters);
    else if (server->state == STATE_SERVING && !take_notification(server, method, parameters))
        log_malformed(server, method);
    return !method || id || strcmp(method, "exit") != 0;
}

bool serve(const Host *host, FILE *in, FILE *out) {
    Server server = {out, .workspace.host = host, .problems = json_object()};
    Buffer problem = {0};
    json_t *message;
    for (bool goes_on = true; goes_on && read_message(in, &message, &problem); problem.length = 0) {
        if (message)
            goes_on = take_message(&server, message);
        else
            refuse(&server, NULL, PARSE_ERROR, buffer_terminated(&problem));
        json_decref(message);
        if (goes_on && !host->has_input())
            refresh(&server);
    }
    buffer_free(&problem);
    json_decref(server.problems);
    workspace_free(&server.workspace);
    return server.state == STATE_SHUT_DOWN;
}
