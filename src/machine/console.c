#include "machine/console.h"

#include <errno.h>

#include "base/system.h"

Console console_open(FILE *input, FILE *output, Buffer *pending) {
    bool is_typed = input == stdin && system_input_is_terminal();
    // The system cannot tell of what waits in a buffer of ours.
    if (is_typed)
        setvbuf(input, NULL, _IONBF, 0);
    return (Console){input, output, pending, is_typed, 0};
}

void console_write(Console *console, uint8_t byte) {
    buffer_char(console->pending, (char)byte);
    if (console->pending->length >= BUFSIZ)
        console_flush(console);
}

void console_flush(Console *console) {
    Buffer *pending = console->pending;
    if (!console->output || !pending->length)
        return;
    if (fwrite(pending->data, 1, pending->length, console->output) != pending->length ||
        fflush(console->output) != 0)
        console->error = errno;
    pending->length = 0;
}

int console_read(Console *console) {
    console_flush(console);
    return console->input ? getc(console->input) : EOF;
}

bool console_has_input(Console *console) {
    console_flush(console);
    if (console->is_typed)
        return !feof(console->input) && system_input_is_ready();
    int byte = console_read(console);
    return byte != EOF && ungetc(byte, console->input) != EOF;
}
