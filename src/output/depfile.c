#include "output/depfile.h"

#include "base/system.h"

// On Windows, make wants a drive's colon as it is.
static void write_path(Buffer *out, const char *path) {
    Buffer spelt = {0};
    system_spell_path(path, &spelt);
    for (size_t i = 0; i < spelt.length; i++) {
        char c = spelt.data[i];
        if (c == '$')
            buffer_char(out, '$');
        else if (is_one_of(c, " \t#:") && system_folder_of((Text){spelt.data, i + 1}).length <= i)
            buffer_char(out, '\\');
        buffer_char(out, c);
    }
    buffer_free(&spelt);
}

static void add_target(Buffer *out, const char *path, const char *first) {
    if (strcmp(path, first) == 0)
        return;
    buffer_char(out, ' ');
    write_path(out, path);
}

void write_depfile(Buffer *out, const Program *program, const char *target, bool has_named_files) {
    Buffer empty_rules = {0}; // these let make carry on when a file has been deleted
    size_t count = 0;
    write_path(out, target);
    for (size_t i = 0; has_named_files && i < program->files.count; i++)
        add_target(out, program->files.items[i].path, target);
    buffer_char(out, ':');
    for (size_t i = 0; i < program->inputs.count; i++) {
        const File *file = program->inputs.items[i];
        if (!file->is_named_on_disk)
            continue;
        buffer_string(out, count ? " \\\n " : " ");
        write_path(out, file->path);
        if (count++) {
            write_path(&empty_rules, file->path);
            buffer_string(&empty_rules, ":\n");
        }
    }
    buffer_char(out, '\n');
    buffer_append(out, buffer_text(&empty_rules));
    buffer_free(&empty_rules);
}
