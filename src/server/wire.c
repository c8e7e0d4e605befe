#include "server/wire.h"

#include "source/character.h"
#include "source/charset.h"

enum { MESSAGE_LIMIT = 64 << 20, HEADER_ROOM = 256, CHUNK = 1 << 16 };

// Only the end of a long line is kept: after a wrong length, the next header follows stray text.
static bool read_header(FILE *in, Buffer *line) {
    line->length = 0;
    for (int c; (c = getc(in)) != '\n'; buffer_char(line, (char)c)) {
        if (c == EOF)
            return false;
        if (line->length == (size_t)2 * HEADER_ROOM)
            memmove(line->data, line->data + HEADER_ROOM, line->length = HEADER_ROOM);
    }
    return true;
}

// Leaves `*length` as it is unless the line gives one.
static void take_length(Text line, int64_t *length) {
    const Text name = text_of("content-length:");
    for (; line.length > name.length; line = text_from(line, 1))
        if (text_compare_folded((Text){line.start, name.length}, name) == 0) {
            Text digits = text_trim(text_from(line, name.length));
            bool is_number = digits.length && text_count_digits(digits, 0, 10) == digits.length;
            *length = is_number ? 0 : -1;
            for (size_t i = 0; is_number && i < digits.length && *length <= MESSAGE_LIMIT; i++)
                *length = 10 * *length + digit_value(digits.start[i]);
        }
}

// `*length` is -1 if they give none.
static bool read_headers(FILE *in, int64_t *length) {
    Buffer line = {0};
    bool has_any = false, is_open;
    *length = -1;
    while ((is_open = read_header(in, &line))) {
        Text header = text_trim(buffer_text(&line));
        if (!header.length && has_any)
            break;
        has_any = header.length > 0;
        take_length(header, length);
    }
    buffer_free(&line);
    return is_open;
}

static bool read_body(FILE *in, size_t length, Buffer *body) {
    while (body->length < length) {
        size_t count = MIN(length - body->length, CHUNK);
        if (fread(buffer_extend(body, count), 1, count, in) != count)
            return false;
    }
    return true;
}

// `second` has the digits that can follow the D.
static bool is_surrogate_escape(Text body, size_t at, const char *second) {
    return at + 6 <= body.length && memcmp(body.start + at, "\\u", 2) == 0 &&
           to_lower(body.start[at + 2]) == 'd' && is_one_of(to_lower(body.start[at + 3]), second);
}

// An editor's text may hold half a character. The JSON library would refuse the whole message, and
// every later position in that document would be wrong.
static void replace_lone_surrogates(Buffer *body) {
    Text text = buffer_text(body);
    for (size_t at = 0; at < text.length; at++) {
        if (text.start[at] != '\\')
            continue;
        if (is_surrogate_escape(text, at, "89ab") && is_surrogate_escape(text, at + 6, "cdef"))
            at += 6;
        else if (is_surrogate_escape(text, at, "89abcdef"))
            memcpy(body->data + at + 2, "FFFD", 4);
        at++;
    }
}

static json_t *parse_body(Buffer *body, Buffer *problem) {
    replace_lone_surrogates(body);
    json_error_t error;
    json_t *message =
        json_loadb(buffer_text(body).start, body->length, JSON_DECODE_ANY | JSON_ALLOW_NUL, &error);
    if (!message)
        buffer_printf(problem, "this is not JSON: %s", error.text);
    return message;
}

bool read_message(FILE *in, json_t **message, Buffer *problem) {
    int64_t length;
    *message = NULL;
    if (!read_headers(in, &length))
        return false;
    if (length < 0 || length > MESSAGE_LIMIT) {
        buffer_string(problem, length < 0 ? "the headers give no Content-Length"
                                          : "the message is larger than the limit of 64 MiB");
        return true;
    }
    Buffer body = {0};
    bool is_whole = read_body(in, (size_t)length, &body);
    if (is_whole)
        *message = parse_body(&body, problem);
    buffer_free(&body);
    return is_whole;
}

void write_message(FILE *out, json_t *message) {
    json_object_set_new(message, "jsonrpc", json_string("2.0"));
    char *body = json_dumps(message, JSON_COMPACT);
    if (body)
        fprintf(out, "Content-Length: %zu\r\n\r\n%s", strlen(body), body);
    fflush(out);
    free(body);
    json_decref(message);
}

json_t *json_text(Text text) {
    Buffer valid = {0};
    while (text.length) {
        Text character = take_character(&text);
        utf8_append(&valid, utf8_take(&character));
    }
    json_t *string = json_stringn(buffer_text(&valid).start, valid.length);
    buffer_free(&valid);
    return string;
}

json_t *json_from_buffer(Buffer *buffer) {
    json_t *string = json_text(buffer_text(buffer));
    buffer_free(buffer);
    return string;
}

json_t *json_list_at(json_t *object, const char *key) {
    if (!json_object_get(object, key))
        json_object_set_new(object, key, json_array());
    return json_object_get(object, key);
}

Text text_of_json(const json_t *value) {
    return json_is_string(value) ? (Text){json_string_value(value), json_string_length(value)}
                                 : text_of("");
}
