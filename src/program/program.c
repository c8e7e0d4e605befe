#include "program/program.h"

// The room that is never used costs nothing.
void expect_records(Program *program, Text source) {
    enum { SHORT_LINE = 16, MOST_EXPECTED = 1 << 20 };
    size_t expected = MIN(source.length / SHORT_LINE + 1, MOST_EXPECTED);
    if (!program->records.items) {
        program->records.items = allocate_untouched(expected * sizeof(LineRecord));
        program->records.capacity = expected;
    }
    RESERVE(program->records, program->records.count + expected);
}

void program_free(Program *program) {
    FOR_EACH (NamedFile, file, program->files)
        buffer_free(&file->contents);
    void *const arrays[] = {program->files.items,
                            program->blanks.items,
                            program->gaps.items,
                            program->records.items,
                            program->symbols.items,
                            program->highlights.items,
                            program->banks.items,
                            program->reservations.items,
                            program->inputs.items,
                            program->printed.data,
                            program->expectations.items,
                            program->address_costs.items,
                            program->wait_states.items,
                            program->sections.items,
                            program->shares.items,
                            program->modules.items,
                            program->mentions.list.items,
                            program->mentions.scopes.items,
                            program->debugger.comment_keywords.items};
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        free(arrays[i]);
    image_free(&program->image);
    object_free(&program->object);
}
