// Reads table.txt on standard input and writes its C on standard output.
#include <stdio.h>

#include "isa/generator/model.h"

int main(void) {
    Buffer text = {0};
    for (int c; (c = getchar()) != EOF;)
        buffer_char(&text, (char)c);
    Model model = {0};
    read_table(&model, text_of(buffer_terminated(&text)));
    expand_rows(&model);
    build_index(&model);
    write_table(&model);
    exit(fflush(stdout) != 0);
}
