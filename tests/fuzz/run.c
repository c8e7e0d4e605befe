// Runs a source, or any bytes as machine code, on every CPU.
#include "base/buffer.h"
#include "harness.h"

static void append_as_data(Buffer *source, Text bytes) {
    buffer_string(source, " org 100h\n nop\n");
    for (size_t i = 0; i < bytes.length; i++)
        buffer_printf(source, " db %d\n", (uint8_t)bytes.start[i]);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Text input = {(const char *)data, size};
    uint32_t choice = take_choices(&input);
    Buffer arguments = {0}, source = {0};
    buffer_string(&arguments, "t --run --max-cycles=5000 --console=1");
    add_any_value(&arguments, "--dialect=", &choice); // first, as seeds.py expects
    add_any_cpu_or_none(&arguments, &choice);
    add_one_of(&arguments, "-w -ll.lst -ll.json -ll.html", &choice);
    add_one_of(&arguments, "-w -tall --run=start", &choice);
    (choice % 2 ? append_as_data : buffer_append)(&source, input);
    run_trias(buffer_text(&arguments), buffer_text(&source));
    buffer_free(&arguments);
    buffer_free(&source);
    return 0;
}
