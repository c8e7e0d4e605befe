#include "program/module.h"

#include "base/search.h"
#include "source/path.h"

const Module *module_of_record(const Program *program, const LineRecord *record) {
    if (!has_modules(program))
        return NULL;
    size_t next;
    BISECT(next, program->modules.count,
           program->records.items + program->modules.items[next].first_record <= record);
    return &program->modules.items[next ? next - 1 : 0];
}

void write_qualifier(Buffer *out, const Module *module) {
    Text stem = path_stem(module->file->path);
    buffer_string(out, !stem.length || is_digit(stem.start[0]) ? "_" : "");
    for (size_t i = 0; i < stem.length; i++)
        if (is_letter(stem.start[i]) || is_digit(stem.start[i]))
            buffer_char(out, stem.start[i]);
        else
            buffer_char(out, '_');
    buffer_char(out, '.');
}
