// Runs trias within the test's own process, on files that are only in memory.
#ifndef TRIAS_TESTS_UNIT_SUPPORT_H
#define TRIAS_TESTS_UNIT_SUPPORT_H

#include "base/buffer.h"

#ifdef _WIN32
// There is no Check for Windows, and tests/windows/cases.c stands in for this much of it.
typedef struct TCase TCase;
#define ck_assert_msg(holds, ...) ((holds) ? (void)0 : fail_case(__VA_ARGS__))
_Noreturn void fail_case(const char *format, ...) PRINTF_LIKE(1);
#else
#include <check.h>
#endif

typedef struct {
    bool is_good;
    Buffer output;   // all the outputs, one after another
    Buffer messages; // what the source printed, then standard error
} Ran;

// `arguments` are separated by blanks, and "<20>" within one is a blank. `text` is that of
// "t.asm", in which a line "@@ name" starts another file.
Ran run_on_files(const char *arguments, Text text);
// The same for one file, which may hold any bytes.
Ran run_on(const char *arguments, Text contents);
void ran_free(Ran *ran);

// A file of the repository. Tests run from its top.
Buffer read_whole_file(const char *path);
// Appends the text with each <XX> turned into that byte.
void append_unescaped(Buffer *out, Text text);
void assert_same_bytes(Text actual, Text expected, const char *context);
// A seeded sequence: the same on every machine.
uint32_t next_random(uint64_t *state);

TCase *base_tests(void);
TCase *source_tests(void);
TCase *plain_tests(void);
TCase *fact_tests(void);
TCase *round_trip_tests(void);
TCase *delay_tests(void);
TCase *value_tests(void);

#endif
