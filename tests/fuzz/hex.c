// Reads the input as Intel HEX, or as a binary, and disassembles it.
#include "base/buffer.h"
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Text input = {(const char *)data, size};
    uint32_t choice = take_choices(&input);
    Text format = choose("-fhex -w -fhex -fbin", &choice);
    Text cpu = choose("kc160 z80 8080 8085 r800 kl5c8012 kc160z80", &choice);
    Text syntax = choose("zilog intel r800", &choice);
    Text entry = choose("-w --entry=0 --entry=256", &choice);
    Buffer arguments = {0};
    buffer_printf(&arguments, "--disassemble t %.*s -m%.*s -s%.*s %.*s", SHOWN(format), SHOWN(cpu),
                  SHOWN(syntax), SHOWN(entry));
    run_trias(buffer_text(&arguments), input);
    buffer_free(&arguments);
    return 0;
}
