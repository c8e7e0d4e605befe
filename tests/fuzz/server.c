// Feeds the language server, after a proper start: the input as it is, or as the body of a message,
// or as a document of which every question is then asked.
#include "server/server.h"
#include "cli/server_host.h"
#include "harness.h"
#include "server/wire.h"

static const char uri[] = "file:///t.asm";

static void add_message(Buffer *stream, Text body) {
    buffer_printf(stream, "Content-Length: %zu\r\n\r\n", body.length);
    buffer_append(stream, body);
}

static void add_document(Buffer *stream, const char *name, Text text) {
    json_t *message = json_pack("{sss{s{ssso}}}", "method", "textDocument/didOpen", "params",
                                "textDocument", "uri", name, "text", json_text(text));
    char *body = json_dumps(message, 0);
    add_message(stream, text_of(body));
    free(body);
    json_decref(message);
}

static void add_questions(Buffer *stream, uint32_t line, uint32_t column) {
    Text methods = text_of("codeAction completion definition documentSymbol hover inlayHint "
                           "prepareRename references rename");
    for (Buffer body = {0}; methods.length; buffer_free(&body)) {
        Text method = text_split(&methods, ' ');
        buffer_printf(
            &body,
            "{\"id\":1,\"method\":\"textDocument/%.*s\",\"params\":{\"newName\":\"x\","
            "\"textDocument\":{\"uri\":\"%s\"},\"position\":{\"line\":%u,\"character\":%u},"
            "\"range\":{\"start\":{\"line\":0,\"character\":0},"
            "\"end\":{\"line\":999,\"character\":0}}}}",
            SHOWN(method), uri, line, column);
        add_message(stream, buffer_text(&body));
    }
}

static bool has_no_input(void) {
    return false;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Text input = {(const char *)data, size};
    uint32_t choice = take_choices(&input), kind = choice >> 16 & 3;
    Buffer stream = {0}, flags = {0};
    add_message(&stream, text_of("{\"id\":1,\"method\":\"initialize\"}"));
    add_any_value(&flags, "--dialect=", &(uint32_t){choice & UINT8_MAX});
    add_document(&stream, "file:///trias-flags.txt", buffer_text(&flags));
    add_document(&stream, uri, kind == 1 || kind == 2 ? text_of("a: jr a\n") : input);
    if (kind == 1)
        buffer_append(&stream, input);
    else if (kind == 2)
        add_message(&stream, input);
    add_questions(&stream, choice >> 8 & 15, choice >> 12 & 15);

    Host host = server_host();
    host.is_sealed = true;
    host.has_input = has_no_input;
    FILE *in = fmemopen(stream.data, stream.length, "r"), *out = fopen("/dev/null", "w");
    serve(&host, in, out);
    fclose(in);
    fclose(out);
    buffer_free(&stream);
    buffer_free(&flags);
    return 0;
}
