// Assembles in every dialect and syntax, for every CPU, with every kind of output.
#include "base/buffer.h"
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const choices[] = {
        "-dtrias -dpasmo -dsjasmplus -dsjasm -dm80 -ddri -dtasm -dz80asm -dtniasm -dglass",
        "-Wall -m8080 -m8085 -mz80 -mmsx -mr800 -mturbor -mkl5c8012 -mzbk -mkc160z80 -mkc160",
        "-sauto -szilog -sintel -sr800",
        "-ll.lst -ll.json -ll.html --symbols=s -Md",
        "-fbin -fhex -fsrec -fmsx -ftap",
        "-tz80 -tall -tzbk,8085@3MHz",
        "--clock=4MHz --underscore-locals --input-charset=shift_jis --string-charset=cp437 -DX=2",
    };
    Text input = {(const char *)data, size};
    uint32_t choice = take_choices(&input);
    Buffer arguments = {0};
    buffer_string(&arguments, "t");
    for (size_t i = 0; i < COUNT_OF(choices); i++) {
        buffer_char(&arguments, ' ');
        buffer_append(&arguments, choose(choices[i], &choice));
    }
    run_trias(buffer_text(&arguments), input);
    buffer_free(&arguments);
    return 0;
}
