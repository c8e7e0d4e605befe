#include "asm/sjasmplus/lua.h"

#include "asm/read/skip.h"
#include "asm/read/text_define.h"
#include "asm/sjasmplus/lua_functions.h"
#include "asm/sjasmplus/lua_session.h"
#include "syntax/bounds.h"

static Lua *session_of(Room *room) {
    Lua *lua = room->carryover->lua;
    if (!lua) {
        lua = room->carryover->lua = allocate(1, sizeof *lua);
        lua->engine = engine_open((Host){lua, script_functions, report_lua_error});
    }
    lua->room = room;
    return lua;
}

static void define_pass_number(Lua *lua) {
    Pass *pass = lua->room->pass;
    Word *word = word_intern(pass->words, text_of("__PASS__"));
    char digit = (char)('0' + lua->stage);
    if (word->define)
        set_define(lua->room->reader, word, new_define(pass, (Text){&digit, 1}));
}

// Gives the pass its stage, unless it has one.
static void enter_stage(Lua *lua, Place place) {
    const Names *names = lua->room->scopes->names;
    if (lua->pass == names->pass)
        return;
    bool follows_on = lua->pass + 1 == names->pass && lua->was_finished;
    lua->stage = follows_on ? lua->stage % LAST_STAGE + 1 : FIRST_STAGE;
    lua->pass = names->pass;
    lua->was_finished = false;
    define_pass_number(lua);
    if (lua->stage == FIRST_STAGE) {
        engine_restart(lua->engine);
        forget_early_reports(lua);
        lua->printed.length = lua->early_symbols.count = lua->sizes.count = lua->sizes_checked = 0;
    }
    if (lua->stage < LAST_STAGE)
        unsettle(lua->room->pass, place, NULL);
    else
        deliver_printed(lua);
}

static uint32_t take_stage(Pass *pass) {
    static const char *const names[] = {"allpass", "pass1", "pass2", "pass3"};
    Text word = text_trim(pass->scanner.statement.text);
    for (uint32_t stage = 0; stage < COUNT_OF(names); stage++)
        if (text_is(word, names[stage]))
            return stage;
    if (word.length)
        error_at(pass, place_of(pass, word.start), "expected pass1, pass2, pass3 or allpass");
    return LAST_STAGE;
}

// The lines are taken from the file, since in a macro nothing is replaced in them. Empty lines come
// first, so that Lua's numbers for them are the file's.
static bool read_block(Lua *lua, Script *script, Buffer *code) {
    Pass *pass = lua->room->pass;
    Reader *reader = lua->room->reader;
    const char *rest = reader->frame->resume;
    const ScriptFile *source = script_file(lua, pass->line->file);
    uint32_t first = pass->line->number;
    buffer_repeat(code, '\n', first - 1);
    if (rest)
        append_as_saved(code, text_between(rest, text_end(line_text(pass->line))));
    if (!skip_script(reader))
        return !pass->is_aborted && error_at(pass, script->place, "this has no 'endlua'");
    script->last_line = pass->line->number;
    for (size_t i = first; i + 1 < script->last_line && i < source->lines.count; i++) {
        buffer_char(code, '\n');
        append_as_saved(code, source->lines.items[i]);
    }
    return true;
}

static const File *read_included(Lua *lua, Buffer *code) {
    Pass *pass = lua->room->pass;
    Text list = pass->scanner.statement.text;
    File *file = find_file(lua->room->includes, take_file_name(pass, &list), NULL);
    if (!file)
        return NULL;
    file_decode(file, lua->room->includes->charset);
    script_file(lua, file);
    remember_input(lua, file);
    buffer_string(code, file->text.length && file->text.start[0] == '#' ? "--" : "");
    append_as_saved(code, file->text);
    return file;
}

static bool is_marked_as_meant(const Line *line) {
    static const char mark[] = "luamc-ok";
    for (Text rest = line_text(line); rest.length >= strlen(mark); rest = text_from(rest, 1))
        if (memcmp(rest.start, mark, strlen(mark)) == 0)
            return true;
    return false;
}

static void stop_assembly(Lua *lua, const char *reason) {
    Pass *pass = lua->room->pass;
    if (pass->is_aborted)
        return;
    if (lua->stage > FIRST_STAGE)
        deliver_early_reports(lua);
    diagnostics_make_room(&pass->diagnostics);
    if (*reason)
        error_at(pass, lua->script.place, "%s", reason);
    pass->is_aborted = true;
}

static void run_script(Lua *lua, Script script, const File *file, Text code) {
    Room *room = lua->room;
    Script outer = lua->script;
    lua->script = script;
    engine_run(lua->engine, file->path, code);
    room->pass->line = &room->reader->frame->line;
    if (engine_stop_reason(lua->engine))
        stop_assembly(lua, engine_stop_reason(lua->engine));
    if (lua->stage == LAST_STAGE)
        deliver_printed(lua);
    lua->script = outer;
}

// sjasmplus takes later labels from its second pass, and trias never lets a wrong value stand.
static void check_size(Lua *lua, Place place, int64_t size, bool is_meant) {
    if (lua->stage == LAST_STAGE - 1)
        PUSH(lua->sizes, size);
    if (lua->stage != LAST_STAGE || lua->sizes_checked == lua->sizes.count)
        return;
    if (lua->sizes.items[lua->sizes_checked++] != size && !is_meant)
        report_warning(&lua->room->pass->diagnostics, WARNING_AMBIGUOUS, place,
                       "this script's code changes its size in the last pass, so sjasmplus may get "
                       "later labels wrong; emit the same in 'lua allpass'");
}

void run_lua(Room *room) {
    Pass *pass = room->pass;
    Reader *reader = room->reader;
    bool is_block = opens_script(&pass->scanner.statement);
    Lua *lua = session_of(room);
    if (!lua->engine) {
        refuse(pass, "Lua needs its library, which cannot be loaded; install liblua5.4-0, "
                     "or on Windows put lua54.dll beside trias.exe");
        pass->is_aborted = true;
        return;
    }
    Script script = {kept_place(pass, operation_place(pass)), reader->frame,
                     is_block ? take_stage(pass) : FIRST_STAGE, pass->line->number};
    enter_stage(lua, script.place);
    Buffer code = {0};
    const File *file = pass->line->file;
    if (!is_block)
        file = read_included(lua, &code);
    else if (!read_block(lua, &script, &code))
        file = NULL;
    bool is_meant = is_marked_as_meant(script.place.line) || is_marked_as_meant(pass->line);
    int64_t start = room->layout->position.address;
    if (file && (script.stage == EVERY_STAGE || script.stage == lua->stage))
        run_script(lua, script, file, buffer_text(&code));
    if (!pass->is_aborted)
        check_size(lua, script.place, room->layout->position.address - start, is_meant);
    buffer_free(&code);
}

// In sjasmplus a label outlasts the pass in which a script made it.
static void restore_early_symbols(Lua *lua) {
    for (size_t i = 0; i < lua->early_symbols.count; i++) {
        Name *name = lua->early_symbols.items[i];
        if (name->state != VALUE_KNOWN || name->defined_pass == lua->pass)
            continue;
        name->defined_pass = lua->pass;
        name->line = NULL;
    }
}

void finish_lua(Room *room) {
    if (!room->carryover->lua)
        return;
    Lua *lua = session_of(room);
    enter_stage(lua, (Place){0});
    restore_early_symbols(lua);
    for (size_t i = 0; i < lua->inputs.count; i++)
        note_input(room->includes, lua->inputs.items[i]);
    if (lua->stage == LAST_STAGE)
        deliver_early_reports(lua);
    lua->was_finished = true;
}

void lua_free(Lua *lua) {
    if (!lua)
        return;
    engine_close(lua->engine);
    forget_early_reports(lua);
    FOR_EACH (ScriptFile, file, lua->files)
        free(file->lines.items);
    free(lua->files.items);
    free(lua->inputs.items);
    free(lua->sizes.items);
    free(lua->early_reports.items);
    free(lua->early_symbols.items);
    buffer_free(&lua->printed);
    buffer_free(&lua->text);
    buffer_free(&lua->answer);
    free(lua);
}
