// Runs all the source cases in one process, since Wine takes long to start one.
#include "../unit/cases.h"

#include <setjmp.h>
#include <stdio.h>

#include "asm/sjasmplus/lua_api.h"
#include "source/charset.h"

static jmp_buf next_case;

void fail_case(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    Buffer message = {0};
    buffer_vprintf(&message, format, arguments);
    va_end(arguments);
    printf("failed: %s\n", buffer_terminated(&message));
    buffer_free(&message);
    longjmp(next_case, 1);
}

static bool passes(const Case *test) {
    if (setjmp(next_case))
        return false;
    run_case(test);
    return true;
}

static bool asks_for_lua(const Case *test) {
    Buffer options = {0};
    Text heading = test->heading;
    text_split(&heading, '|');
    buffer_append(&options, heading);
    Ran ran = run_on_files(buffer_terminated(&options), test->source);
    bool is_asking = strstr(buffer_terminated(&ran.messages), "error: Lua needs its library");
    ran_free(&ran);
    buffer_free(&options);
    return is_asking;
}

// NULL if nothing that the case needs is missing here.
static const char *missing_for(const Case *test, bool has_lua) {
    if (text_matches(test->heading, "*-charset iso-2022-jp*") && !charset_exists("iso-2022-jp"))
        return "no code page for ISO-2022-JP";
    if (!has_lua && text_matches(test->source, "*[lL][uU][aA]*") && asks_for_lua(test))
        return "no DLL for Lua";
    return NULL;
}

int main(int count, char **arguments) {
    (void)count, (void)arguments;
    system_start();
    LuaApi lua = {0};
    bool has_lua = load_lua_api(&lua);
    Buffer all = read_all_cases();
    Text rest = buffer_text(&all);
    int passed = 0, failed = 0, skipped = 0;
    for (Case test; take_case(&rest, &test); fflush(stdout)) {
        const char *missing = missing_for(&test, has_lua);
        if (missing)
            printf("skipped, %s: %.*s\n", missing, SHOWN(test.heading));
        ++*(missing ? &skipped : passes(&test) ? &passed : &failed);
    }
    printf("source cases: %d passed, %d failed, %d skipped\n", passed, failed, skipped);
    buffer_free(&all);
    library_close(lua.library);
    return failed || !passed;
}
