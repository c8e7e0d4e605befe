#include "asm/sjasmplus/lua_session.h"

enum {
    SHOWN_NAME_LIMIT = 59, // Lua cuts a file's name to this in a message
    MESSAGE_LIMIT = 1000,
    DEEPEST_CALL = 20, // that is asked where it is
};

const ScriptFile *script_file(Lua *lua, const File *file) {
    FOR_EACH (const ScriptFile, known, lua->files)
        if (known->file == file)
            return known;
    ScriptFile added = {.file = file};
    for (Text rest = file->text; rest.length;)
        PUSH(added.lines, take_line(&rest));
    PUSH(lua->files, added);
    return &LAST(lua->files);
}

void remember_input(Lua *lua, const File *file) {
    for (size_t i = 0; i < lua->inputs.count; i++)
        if (lua->inputs.items[i] == file)
            return;
    PUSH(lua->inputs, file);
}

ScriptPlace running_place(const Lua *lua) {
    const char *name;
    int line;
    for (int level = 0; level < DEEPEST_CALL && engine_caller(lua->engine, level, &name, &line);
         level++)
        FOR_EACH (const ScriptFile, known, lua->files)
            if (line > 0 && strcmp(known->file->path, name) == 0)
                return (ScriptPlace){known->file, (uint32_t)line};
    return (ScriptPlace){lua->script.place.line->file, lua->script.place.line->number};
}

static Line file_line(Lua *lua, ScriptPlace place) {
    const ScriptFile *known = script_file(lua, place.file);
    uint32_t number = (uint32_t)MIN(place.line, known->lines.count);
    Text text = number ? known->lines.items[number - 1] : (Text){"\n", 0};
    return (Line){text.start, place.file, .length = (uint32_t)text.length, .number = number};
}

Line script_line(Lua *lua, ScriptPlace place) {
    Line line = file_line(lua, place), *opener = lua->script.place.line;
    bool is_inside = place.file == opener->file && place.line >= opener->number &&
                     place.line <= lua->script.last_line;
    line.order = lua->room->reader->line_order;
    line.parent = is_inside ? opener->parent : opener;
    line.expansion = is_inside ? opener->expansion : "lua";
    return line;
}

static void report_at(Lua *lua, Line line, bool is_error, const char *text) {
    Pass *pass = lua->room->pass;
    Place place = kept_place(pass, line_place(&line));
    if (is_error)
        error_at(pass, place, "%s", text);
    else
        report_warning(&pass->diagnostics, WARNING_USER, place, "%s", text);
}

void report_from_script(Lua *lua, ScriptPlace place, bool is_error, Text text) {
    Buffer message = {0};
    buffer_append(&message, (Text){text.start, MIN(text.length, MESSAGE_LIMIT)});
    report_at(lua, script_line(lua, place), is_error, buffer_terminated(&message));
    size_t of_its_kind = 0;
    FOR_EACH (EarlyReport, early, lua->early_reports) {
        of_its_kind += early->is_error == is_error;
        if (!early->text || early->place.file != place.file || early->place.line != place.line ||
            early->is_error != is_error || strcmp(early->text, message.data) != 0)
            continue;
        if (lua->stage == LAST_STAGE) {
            free(early->text);
            early->text = NULL;
        }
        buffer_free(&message);
        return;
    }
    if (lua->stage < LAST_STAGE && of_its_kind < WARNING_LIMIT)
        PUSH(lua->early_reports, (EarlyReport){place, message.data, is_error});
    else
        buffer_free(&message);
}

// Removes "name:12: " from the message, and returns that line. 0 if it does not start so.
static uint32_t take_position(Text *message, Text name) {
    name.length = MIN(name.length, SHOWN_NAME_LIMIT);
    if (message->length <= name.length || !text_equal(name, (Text){message->start, name.length}) ||
        message->start[name.length] != ':')
        return 0;
    char *end;
    uint32_t line = (uint32_t)strtoul(message->start + name.length + 1, &end, 10);
    if (!line || strncmp(end, ": ", 2) != 0)
        return 0;
    *message = text_between(end + 2, text_end(*message));
    return line;
}

// As in sjasmplus, a script for all passes may fail until the last, for want of a label's value.
void report_lua_error(void *owner, Text message) {
    Lua *lua = owner;
    if (lua->script.stage == EVERY_STAGE && lua->stage != LAST_STAGE)
        return;
    ScriptPlace place = running_place(lua);
    take_position(&message, text_of("prelude"));
    uint32_t line = take_position(&message, text_of(place.file->path));
    for (size_t i = 0; !line && i < lua->files.count; i++)
        if ((line = take_position(&message, text_of(lua->files.items[i].file->path))))
            place.file = lua->files.items[i].file;
    report_from_script(lua, (ScriptPlace){place.file, line ? line : place.line}, true, message);
}

void deliver_printed(Lua *lua) {
    Pass *pass = lua->room->pass;
    Text text = buffer_text(&lua->printed);
    if (!text.length)
        return;
    text.length -= text.start[text.length - 1] == '\n';
    MessagePart *part = NEW(&pass->arena, MessagePart);
    part->text = arena_text(&pass->arena, text);
    PUSH(lua->room->core.messages->list,
         (Message){DIRECTIVE_PRINT, .parts = part, .part_count = 1});
    lua->printed.length = 0;
}

void deliver_early_reports(Lua *lua) {
    FOR_EACH (const EarlyReport, early, lua->early_reports)
        if (early->text)
            report_at(lua, file_line(lua, early->place), early->is_error, early->text);
    forget_early_reports(lua);
}

void forget_early_reports(Lua *lua) {
    FOR_EACH (EarlyReport, early, lua->early_reports)
        free(early->text);
    lua->early_reports.count = 0;
}
