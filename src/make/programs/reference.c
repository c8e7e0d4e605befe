// The build-time program that writes trias-instructions(7): its introduction from standard input,
// and then an entry for every row of the table.
#include <stdio.h>

#include "tools/describe.h"

static void write_headings(const Form *form, const Form *previous) {
    if (!previous || strcmp(form->chapter, previous->chapter) != 0)
        printf(".Ss %s\n", form->chapter);
    else if (strcmp(form->summary, previous->summary) != 0)
        printf(".Pp\n");
    if (previous && strcmp(form->summary, previous->summary) == 0)
        return;
    // A manual page wants short lines.
    for (const char *at = form->summary, *line = at; *at; at++) {
        bool breaks = *at == ' ' && at - line > 60;
        putchar(breaks ? '\n' : *at);
        line = breaks ? at : line;
    }
    putchar('\n');
}

int main(void) {
    for (int c; (c = getchar()) != EOF;)
        putchar(c);
    const Form *previous = NULL;
    Buffer entry = {0};
    for (const Instruction *in = isa_instructions; in < isa_instructions + isa_instruction_count;
         in++) {
        if (!starts_form(in))
            continue;
        write_headings(&isa_forms[in->form], previous);
        previous = &isa_forms[in->form];
        entry.length = 0;
        describe_form(&entry, in, (Buffer){0});
        printf(".Bd -literal\n%s.Ed\n", buffer_terminated(&entry));
    }
    printf(".Sh SEE ALSO\n.Sy trias Ns (1) ,\n.Sy trias Ns (5) ,\n.Sy trias-timing Ns (7)\n");
    buffer_free(&entry);
    return fflush(stdout) != 0;
}
