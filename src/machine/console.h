// The input and output of a program that is run.
#ifndef TRIAS_MACHINE_CONSOLE_H
#define TRIAS_MACHINE_CONSOLE_H

#include <stdio.h>

#include "base/buffer.h"

typedef struct {
    FILE *input;     // NULL if there is none
    FILE *output;    // NULL to leave it all in `pending`
    Buffer *pending; // written, but not yet passed on
    bool is_typed;   // the input is a terminal, which echoes by itself
    int error;       // the errno of a write that failed
} Console;

Console console_open(FILE *input, FILE *output, Buffer *pending);
void console_write(Console *console, uint8_t byte);
void console_flush(Console *console);
// A byte, or EOF.
int console_read(Console *console);
// Whether a byte can be read. It waits to find out unless the input is typed, so that a run does
// not depend on how fast a pipe fills.
bool console_has_input(Console *console);

#endif
