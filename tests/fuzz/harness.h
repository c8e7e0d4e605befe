// Runs trias on a fuzzer's input, in memory, and throws the results away.
#ifndef TRIAS_TESTS_FUZZ_HARNESS_H
#define TRIAS_TESTS_FUZZ_HARNESS_H

#include "base/text.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

// The first bytes of an input choose the options, and the rest is the file "t".
enum { CHOICE_BYTES = 3 };

// One of the blank-separated words, chosen by `choice`, which is then reduced for the next choice.
Text choose(const char *words, uint32_t *choice);
uint32_t take_choices(Text *input);
// `arguments` are separated by blanks.
void run_trias(Text arguments, Text source);

#endif
