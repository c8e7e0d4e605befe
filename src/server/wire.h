// The protocol's framing: headers, a blank line, and as many bytes of JSON as they announce.
#ifndef TRIAS_SERVER_WIRE_H
#define TRIAS_SERVER_WIRE_H

#include <jansson.h>
#include <stdio.h>

#include "base/buffer.h"

// False at the end of the input. Otherwise `*message` is the next one, or is NULL, and `problem`
// says why.
bool read_message(FILE *in, json_t **message, Buffer *problem);
// Takes over the message.
void write_message(FILE *out, json_t *message);

// A JSON string of decoded source text, or of any bytes.
json_t *json_text(Text text);
// The same, and frees the buffer.
json_t *json_from_buffer(Buffer *buffer);
// The array that the object has under the key, which is added if there is none.
json_t *json_list_at(json_t *object, const char *key);
// Empty unless the value is a string.
Text text_of_json(const json_t *value);

#endif
