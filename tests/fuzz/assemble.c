// Assembles in every dialect and syntax, for every CPU, with every kind of output.
#include "base/buffer.h"
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const choices[] = {
        "-Wall -Wuser",
        "-sauto -szilog -sintel -sr800",
        "-ll.lst -ll.json -ll.html --symbols=s -Md",
        "-tz80 -tall -tzbk,8085@3MHz",
        "--clock=4MHz --underscore-locals --input-charset=shift_jis --string-charset=cp437 -DX=2",
    };
    Text input = {(const char *)data, size};
    uint32_t choice = take_choices(&input);
    Buffer arguments = {0};
    buffer_string(&arguments, "t");
    add_any_value(&arguments, "--dialect=", &choice); // first, as seeds.py expects
    add_any_cpu_or_none(&arguments, &choice);
    add_any_value(&arguments, "--format=", &choice);
    for (size_t i = 0; i < COUNT_OF(choices); i++)
        add_one_of(&arguments, choices[i], &choice);
    run_trias(buffer_text(&arguments), input);
    buffer_free(&arguments);
    return 0;
}
