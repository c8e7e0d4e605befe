// Reads the input as Intel HEX, or as a binary, and disassembles it.
#include "base/buffer.h"
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Text input = {(const char *)data, size};
    uint32_t choice = take_choices(&input);
    Buffer arguments = {0};
    buffer_string(&arguments, "--disassemble t");
    add_one_of(&arguments, "-fhex -w -fhex -fbin", &choice);
    add_any_value(&arguments, "--cpu=", &choice);
    add_any_value(&arguments, "--syntax=", &choice);
    add_one_of(&arguments, "-w --entry=0 --entry=256", &choice);
    run_trias(buffer_text(&arguments), input);
    buffer_free(&arguments);
    return 0;
}
