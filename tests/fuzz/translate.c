// Translates from every dialect into every syntax, and explains the input as an instruction.
#include "base/buffer.h"
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Text input = {(const char *)data, size};
    uint32_t choice = take_choices(&input);
    Text dialect = choose("trias pasmo sjasmplus sjasm m80 dri tasm z80asm tniasm glass", &choice);
    Text cpu = choose("-Wall -m8085 -mz80 -mr800 -mkc160", &choice);
    Text syntax = choose("zilog intel r800", &choice);
    Buffer arguments = {0};
    buffer_printf(&arguments, "t -d%.*s %.*s --translate=%.*s", SHOWN(dialect), SHOWN(cpu),
                  SHOWN(syntax));
    run_trias(buffer_text(&arguments), input);

    Text line = text_split(&input, '\n');
    arguments.length = 0;
    buffer_string(&arguments, "--explain=\t");
    for (size_t i = 0; i < line.length; i++)
        buffer_char(&arguments, (char)(line.start[i] == ' ' ? '\t' : line.start[i]));
    run_trias(buffer_text(&arguments), input);
    buffer_free(&arguments);
    return 0;
}
