// Translates from every dialect into every syntax, and explains the input as an instruction.
#include "base/buffer.h"
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Text input = {(const char *)data, size};
    uint32_t choice = take_choices(&input);
    Buffer arguments = {0};
    buffer_string(&arguments, "t -Wall");
    add_any_value(&arguments, "--dialect=", &choice); // first, as seeds.py expects
    add_any_cpu_or_none(&arguments, &choice);
    add_any_value(&arguments, "--translate=", &choice);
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
