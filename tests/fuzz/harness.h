// Runs trias on a fuzzer's input, in memory, and throws the results away.
#ifndef TRIAS_TESTS_FUZZ_HARNESS_H
#define TRIAS_TESTS_FUZZ_HARNESS_H

#include "base/buffer.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

// The first bytes of an input choose the options, and the rest is the file "t".
enum { CHOICE_BYTES = 3 };

// Appends a blank and one of the blank-separated words. `choice` is reduced for the next choice.
void add_one_of(Buffer *arguments, const char *words, uint32_t *choice);
// Likewise `option`, such as "--cpu=", with one of the values that trias offers for it.
void add_any_value(Buffer *arguments, const char *option, uint32_t *choice);
// Without a CPU, the syntax decides.
void add_any_cpu_or_none(Buffer *arguments, uint32_t *choice);
uint32_t take_choices(Text *input);
// `arguments` are separated by blanks.
void run_trias(Text arguments, Text source);

#endif
