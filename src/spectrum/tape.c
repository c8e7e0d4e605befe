#include "spectrum/tape.h"

void write_tape_block(Buffer *out, uint8_t flag, Text bytes) {
    buffer_word(out, (uint32_t)bytes.length + 2);
    buffer_char(out, (char)flag);
    buffer_append(out, bytes);
    for (size_t i = 0; i < bytes.length; i++)
        flag ^= (uint8_t)bytes.start[i];
    buffer_char(out, (char)flag);
}

void write_tape_file(Buffer *out, TapeHeader header, Text bytes) {
    Buffer fields = {0};
    header.title.length = MIN(header.title.length, TITLE_SIZE);
    buffer_char(&fields, (char)header.type);
    buffer_append(&fields, header.title);
    buffer_repeat(&fields, ' ', TITLE_SIZE - header.title.length);
    buffer_word(&fields, (uint32_t)bytes.length);
    buffer_word(&fields, header.parameters[0]);
    buffer_word(&fields, header.parameters[1]);
    write_tape_block(out, HEADER_FLAG, buffer_text(&fields));
    write_tape_block(out, DATA_FLAG, bytes);
    buffer_free(&fields);
}
