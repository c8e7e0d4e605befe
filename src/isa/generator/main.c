// Reads table.txt on standard input and writes its C on standard output: the table, or with any
// argument the interpreter.
#include <stdio.h>

#include "isa/generator/model.h"

int main(int count, char **arguments) {
    (void)arguments;
    Buffer text = {0};
    for (int c; (c = getchar()) != EOF;)
        buffer_char(&text, (char)c);
    Model model = {0};
    read_table(&model, text_of(buffer_terminated(&text)));
    derive_cycles(&model);
    expand_rows(&model);
    compile_meanings(&model);
    build_index(&model);
    (count > 1 ? write_interpreter : write_table)(&model);
    exit(fflush(stdout) != 0);
}
