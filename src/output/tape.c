#include "output/tape.h"

enum { LINE_NUMBER = 10, CODE_PARAMETER = 0x8000 };
// CLEAR fails with an address that would leave BASIC no room.
enum { LOWEST_CLEAR = 24000 };

static void write_block(Buffer *out, uint8_t flag, Text bytes) {
    buffer_word(out, (uint32_t)bytes.length + 2);
    buffer_char(out, (char)flag);
    buffer_append(out, bytes);
    for (size_t i = 0; i < bytes.length; i++)
        flag ^= (uint8_t)bytes.start[i];
    buffer_char(out, (char)flag);
}

static void write_file(Buffer *out, uint8_t type, Text title, Text bytes, uint32_t first_parameter,
                       uint32_t second_parameter) {
    Buffer header = {0};
    buffer_char(&header, (char)type);
    for (size_t i = 0; i < TITLE_SIZE; i++)
        buffer_char(&header,
                    (char)(i < title.length && title.start[i] >= ' ' && title.start[i] < 0x7F
                               ? title.start[i]
                               : ' '));
    buffer_word(&header, (uint32_t)bytes.length);
    buffer_word(&header, first_parameter);
    buffer_word(&header, second_parameter);
    write_block(out, HEADER_FLAG, buffer_text(&header));
    write_block(out, DATA_FLAG, bytes);
    buffer_free(&header);
}

static void write_loader(Buffer *out, Text title, uint32_t start, uint32_t entry) {
    Buffer statements = {0}, line = {0};
    if (start >= LOWEST_CLEAR)
        buffer_printf(&statements, CLEAR VAL "\"%u\":", start - 1);
    buffer_printf(&statements, LOAD "\"\"" CODE ":" RANDOMIZE USR VAL "\"%u\"\r", entry);
    buffer_char(&line, 0); // a line's number has its high byte first
    buffer_char(&line, LINE_NUMBER);
    buffer_word(&line, (uint32_t)statements.length);
    buffer_append(&line, buffer_text(&statements));
    write_file(out, BASIC_FILE, title, buffer_text(&line), LINE_NUMBER, (uint32_t)line.length);
    buffer_free(&statements);
    buffer_free(&line);
}

bool write_tape(Buffer *out, Text title, Text code, uint32_t start, const uint32_t *entry) {
    if (code.length + 2 > UINT16_MAX)
        return false;
    if (entry)
        write_loader(out, title, start, *entry);
    write_file(out, CODE_FILE, title, code, start, CODE_PARAMETER);
    return true;
}

const char *tape_obstacle(Range code, bool has_loader) {
    static const struct {
        Range range;
        bool needs_loader;
        const char *name;
    } areas[] = {
        {{0x0000, 0x4000}, false, "the ROM"},
        {{0x5C00, 0x5CCB}, false, "the system variables"},
        {{0x5CCB, 0x5D20}, true, "its own BASIC loader"},
        {{0xFF40, 0xFF58}, true, "BASIC's stack"},
    };
    // The loader's CLEAR puts all of BASIC below such code.
    for (size_t i = 0; code.start < LOWEST_CLEAR && i < COUNT_OF(areas); i++)
        if (code.start < areas[i].range.end && code.end > areas[i].range.start &&
            (has_loader || !areas[i].needs_loader))
            return areas[i].name;
    return NULL;
}
