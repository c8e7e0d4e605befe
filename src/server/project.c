#include "server/project.h"

#include <errno.h>

#include "server/index.h"
#include "source/path.h"

static const Document *document_at(const Project *project, const char *real_path) {
    for (size_t i = 0; i < project->documents->count; i++)
        if (strcmp(project->documents->items[i]->real_path.data, real_path) == 0)
            return project->documents->items[i];
    return NULL;
}

// The bytes that saving would give, since strings have those. Where the named encoding lacks a
// character, a byte-order mark overrides it.
static void append_as_if_saved(Buffer *bytes, Text text, const char *charset) {
    Recoder recoder = {0};
    bool needs_recoding = charset && !is_ascii(text) && charset_extends_ascii(charset) &&
                          recoder_open(&recoder, "UTF-8", charset);
    if (!needs_recoding || !recode(&recoder, text, bytes)) {
        bytes->length = 0;
        buffer_string(bytes, needs_recoding && !has_byte_order_mark(text) ? BYTE_ORDER_MARK : "");
        buffer_append(bytes, text);
    }
    recoder_close(&recoder);
}

// A pipe would hang the server.
static int copy_from_disk(const char *path, Buffer *bytes) {
    return system_path_is_regular(path)
               ? system_read_file(path, FILE_SIZE_LIMIT, bytes, &(FileOrigin){0})
               : ENOENT;
}

static int supply_file(void *owner, const char *name, File *file) {
    const Project *project = owner;
    Buffer path = {0}, real = {0};
    path_join(&path, text_of(project->folder), text_of(name));
    find_real_path(path.data, &real);
    const Document *document = document_at(project, buffer_terminated(&real));
    int error = document                   ? 0
                : project->host->is_sealed ? ENOENT
                                           : copy_from_disk(path.data, &file->bytes);
    if (document)
        append_as_if_saved(&file->bytes, buffer_text(&document->text), project->charset);
    buffer_terminated(&file->bytes);
    file->is_named_on_disk = true;
    buffer_free(&path);
    buffer_free(&real);
    return error;
}

static uint32_t hash_file(const File *file) {
    return hash_mix(0, (uintptr_t)file);
}

static void add_sheet(Project *project, const File *file) {
    Buffer path = {0}, real = {0}, uri = {0};
    path_join(&path, text_of(project->folder), text_of(file->path));
    find_real_path(path.data, &real);
    path_simplify(&path);
    Sheet *sheet = NEW(&project->arena, Sheet);
    *sheet = (Sheet){file, .real_path = arena_text(&project->arena, buffer_text(&real)).start};
    const Document *document = document_at(project, sheet->real_path);
    if (document)
        buffer_append(&uri, buffer_text(&document->uri));
    else
        write_uri(&uri, path.data);
    sheet->uri = json_from_buffer(&uri);
    sheet->shows_mark = document && has_byte_order_mark(buffer_text(&document->text));
    sheet_find_lines(sheet);
    if (project->as)
        sheet_blank_comments(sheet, probe_language(project->as));
    PUSH(project->sheets, sheet);
    hash_insert(&project->sheets_by_file, sheet, hash_file(file));
    buffer_free(&path);
    buffer_free(&real);
}

// A last source is always given, so that flags which name none are not wrong.
static void read_flags(Project *project) {
    Recipe recipe = project->recipe;
    Buffer argument_file = {0};
    buffer_printf(&argument_file, "@%s", recipe.flags ? recipe.flags : "");
    const char *source = recipe.lone_source ? recipe.lone_source : "-";
    size_t folder_length = strlen(project->folder);
    source += strncmp(source, project->folder, folder_length) == 0 ? folder_length : 0;
    const char *const arguments[] = {arena_text(&project->arena, buffer_text(&argument_file)).start,
                                     "--", source};
    size_t skipped = !recipe.flags;
    project->flags = project->host->read_flags(
        &project->files, (Strings){arguments + skipped, COUNT_OF(arguments) - skipped});
    buffer_free(&argument_file);
    if (project->flags.complaint)
        return;
    Settings *settings = &project->flags.settings;
    settings->sources.count--;
    if (recipe.lone_source)
        settings->sources = (Strings){settings->sources.items + settings->sources.count, 1};
    settings->keeps_records = settings->keeps_mentions = true;
    settings->keeps_symbols = settings->keeps_highlights = false;
    project->charset = settings->input_charset;
}

static void enter_folder(const Project *project) {
    if (!project->host->is_sealed)
        system_change_folder(project->folder);
}

Assembler *project_assemble(Project *project, FileSet *files) {
    files->supplier = project->files.supplier;
    files->is_sealed = project->host->is_sealed;
    enter_folder(project);
    return assemble(&project->flags.settings, files);
}

static const char *kept(Project *project, const char *path) {
    return path ? arena_text(&project->arena, text_of(path)).start : NULL;
}

Project *project_open(const Host *host, const Documents *documents, Recipe recipe) {
    Project *project = allocate(1, sizeof *project);
    *project = (Project){host, documents, .files.supplier = {project, supply_file}};
    project->recipe = (Recipe){kept(project, recipe.flags), kept(project, recipe.lone_source)};
    project->folder =
        arena_text(&project->arena, path_folder(recipe.flags ? recipe.flags : recipe.lone_source))
            .start;
    enter_folder(project);
    read_flags(project);
    if (!project->flags.complaint && project->flags.settings.sources.count) {
        project->as = project_assemble(project, &project->files);
        project->program = assembled_program(project->as);
        if (!project_is_sound(project))
            suggest_dialects(project->as);
    }
    for (size_t i = 0; i < project->files.files.count; i++) {
        const File *file = project->files.files.items[i];
        if (file->text.start && file->is_named_on_disk)
            add_sheet(project, file);
    }
    return project;
}

void project_close(Project *project) {
    index_free(project->index);
    if (project->listing)
        listing_close(project->listing);
    if (project->as)
        assembler_free(project->as);
    for (size_t i = 0; i < project->sheets.count; i++)
        sheet_free(project->sheets.items[i]);
    free(project->sheets.items);
    hash_free(&project->sheets_by_file);
    project->host->free_flags(&project->flags);
    files_free(&project->files);
    arena_free(&project->arena);
    free(project);
}

const Sheet *sheet_of_file(const Project *project, const File *file) {
    HashSearch search = hash_search(&project->sheets_by_file, hash_file(file));
    const Sheet *sheet;
    while ((sheet = hash_next(&search)) && sheet->file != file)
        continue;
    return sheet;
}

const Sheet *sheet_of_path(const Project *project, const char *real_path) {
    for (size_t i = 0; i < project->sheets.count; i++)
        if (strcmp(project->sheets.items[i]->real_path, real_path) == 0)
            return project->sheets.items[i];
    return NULL;
}

const Listing *project_listing(Project *project) {
    if (!project->listing && project_is_sound(project)) {
        project->listing = NEW(&project->arena, Listing);
        listing_open(project->listing, project->program, project->flags.columns, NULL);
    }
    return project->listing;
}
