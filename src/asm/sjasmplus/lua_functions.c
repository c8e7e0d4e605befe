#include "asm/sjasmplus/lua_functions.h"

#include "asm/sjasmplus/computed.h"
#include "asm/sjasmplus/device.h"
#include "asm/sjasmplus/lua_session.h"
#include "asm/value/scope.h"
#include "source/path.h"
#include "syntax/bounds.h"

// What is dear, or stays in memory, counts for more than a step of Lua's.
enum { STEPS_PER_LINE = 40, STEPS_PER_MESSAGE = 1000, STEPS_PER_PRINTED_BYTE = 8 };

static const ScriptValue nil = {.kind = SCRIPT_NIL};

static ScriptValue number(int64_t value) {
    return (ScriptValue){SCRIPT_NUMBER, .number = value};
}

static ScriptValue truth(bool value) {
    return (ScriptValue){SCRIPT_BOOLEAN, .number = value};
}

static ScriptValue string(Text text) {
    return (ScriptValue){SCRIPT_STRING, .text = text};
}

// A script sees the bytes that the source file has.
static ScriptValue from_source(Lua *lua, Text text) {
    lua->answer.length = 0;
    append_as_saved(&lua->answer, text);
    return string(buffer_text(&lua->answer));
}

// One line, which lasts for the pass.
static Text as_source(Lua *lua, const char *indent, Text bytes) {
    Text line = text_split(&bytes, '\n');
    if (text_trim(bytes).length)
        report_from_script(lua, running_place(lua), true, text_of("this text must be one line"));
    lua->text.length = 0;
    buffer_string(&lua->text, indent);
    for (const char *at = line.start; at < text_end(line); at++)
        ((uint8_t)*at > INT8_MAX ? add_lone_byte : buffer_char)(&lua->text, *at);
    return arena_line(&lua->room->pass->arena, buffer_text(&lua->text));
}

static const Frame *macro_around(const Lua *lua) {
    const Frame *frame = lua->script.frame;
    while (is_repeat(frame) || frame->kind == FRAME_SCRIPT)
        frame = frame->outer;
    return frame;
}

// Makes the text the next line to be read, and sets `caller`, which must last while it is. False
// if the script's own frame has been left, as by `end`.
static bool push_line(Lua *lua, Text text, Line *caller) {
    Reader *reader = lua->room->reader;
    if (reader->frame != lua->script.frame || !engine_charge(lua->engine, STEPS_PER_LINE))
        return false;
    *caller = script_line(lua, running_place(lua));
    Frame *frame = prepare_frame(reader, FRAME_SCRIPT);
    frame->body = (Body){{text.start, text.length + 1}, caller->file, caller->number};
    for (size_t level = macro_around(lua)->level; level < frame->level; level++)
        FOR_EACH (const Binding, binding, reader->frames.items[level]->bindings)
            PUSH(frame->bindings, *binding);
    push_frame(reader, caller->expansion, caller->parent);
    return reader->frame == frame;
}

static void check_pass(Lua *lua) {
    if (lua->room->pass->is_aborted)
        engine_stop(lua->engine, "");
}

static void remember_symbol(Lua *lua, Name *name) {
    if (lua->stage < LAST_STAGE && is_defined(lua->room->scopes->names, name))
        PUSH(lua->early_symbols, name);
}

static void assemble_line(Lua *lua, Text text) {
    Room *room = lua->room;
    Reader *reader = room->reader;
    Line caller;
    if (!push_line(lua, text, &caller))
        return;
    size_t floor = reader->floor;
    reader->floor = lua->script.frame->level;
    room->core.run_statements(room->core.assembler);
    reader->floor = floor;
    while (reader->frame->level > lua->script.frame->level)
        abandon_frame(reader);
    Word *label = room->pass->scanner.statement.label;
    if (label && !is_digit(label->text[0]))
        remember_symbol(lua, symbol_to_define(room->scopes, label));
    check_pass(lua);
}

static ScriptValue parse_line(void *owner, const ScriptValue *arguments) {
    assemble_line(owner, as_source(owner, "", arguments[0].text));
    return nil;
}

static ScriptValue parse_code(void *owner, const ScriptValue *arguments) {
    assemble_line(owner, as_source(owner, " ", arguments[0].text));
    return nil;
}

// As in sjasmplus, what refers to a later label is 0 in the first stage.
static int64_t value_of_line(Lua *lua) {
    Room *room = lua->room;
    Text text = text_trim(line_text(room->pass->line));
    int64_t value = 0;
    if (text.length && lua->stage > FIRST_STAGE) {
        layout_value_of_text(room->guesses, text, &value);
        return value;
    }
    const Statement *parsed = text.length ? parse_part(room->pass, text, false) : NULL;
    if (!parsed)
        return 0;
    Result result = value_now(room->guesses->values, operand_expr(parsed, parsed->operands.items));
    return result.outcome == EVALUATED ? result.value : 0;
}

static ScriptValue calc(void *owner, const ScriptValue *arguments) {
    Lua *lua = owner;
    Reader *reader = lua->room->reader;
    Line caller;
    uint32_t column;
    if (!push_line(lua, as_source(lua, " ", arguments[0].text), &caller))
        return number(0);
    int64_t value = next_statement(reader, &column) ? value_of_line(lua) : 0;
    abandon_frame(reader);
    check_pass(lua);
    return number((int32_t)value);
}

// NULL if it is no name.
static Word *word_named(Lua *lua, Text text) {
    text = as_source(lua, "", text_trim(text));
    return text.length && is_name(text) ? word_of(lua->room->pass->words, text) : NULL;
}

static ScriptValue insert_label(void *owner, const ScriptValue *arguments) {
    Lua *lua = owner;
    Scopes *scopes = lua->room->scopes;
    Word *word = word_named(lua, arguments[0].text);
    if (!word)
        report_from_script(lua, running_place(lua), true, text_of("this is no name for a label"));
    if (!word || !engine_charge(lua->engine, STEPS_PER_LINE))
        return truth(false);
    lua->room->pass->line = lua->script.place.line;
    Name *name = symbol_to_define(scopes, word);
    if (is_defined(scopes->names, name))
        return truth(false);
    symbol_claim(scopes, name, SYMBOL_CONSTANT, lua->script.place.column);
    symbol_set(name, (int32_t)arguments[1].number);
    remember_symbol(lua, name);
    return truth(true);
}

static ScriptValue get_define(void *owner, const ScriptValue *arguments) {
    Lua *lua = owner;
    Frame *frame = lua->room->reader->frame;
    if (frame != lua->script.frame)
        return nil;
    if (arguments[1].number)
        FOR_EACH (const Binding, binding, macro_around(lua)->bindings)
            if (text_equal(binding->name, arguments[0].text))
                return from_source(lua, binding->value);
    const Word *word = word_named(lua, arguments[0].text);
    if (!word || !word->define)
        return nil;
    lua->room->pass->line = &frame->line;
    lua->text.length = 0;
    append_computed(lua->room, word->define, &lua->text);
    return from_source(lua, buffer_text(&lua->text));
}

static ScriptValue insert_define(void *owner, const ScriptValue *arguments) {
    Lua *lua = owner;
    Word *word = word_named(lua, arguments[0].text);
    bool is_new = word && !word->define;
    if (word && engine_charge(lua->engine, STEPS_PER_LINE))
        set_define(lua->room->reader, word,
                   new_define(lua->room->pass, as_source(lua, "", arguments[1].text)));
    return truth(is_new);
}

static ScriptValue get_modules(void *owner, const ScriptValue *arguments) {
    (void)arguments;
    Lua *lua = owner;
    const Scopes *scopes = lua->room->scopes;
    return from_source(lua, scopes->modules.count ? name_text(LAST(scopes->modules)) : text_of(""));
}

static ScriptValue get_device(void *owner, const ScriptValue *arguments) {
    (void)arguments;
    const Device *device = ((Lua *)owner)->room->device;
    return string(text_of(device ? device->name : "NONE"));
}

static ScriptValue get_page_at(void *owner, const ScriptValue *arguments) {
    const Device *device = ((Lua *)owner)->room->device;
    int64_t address = arguments[0].number;
    return device && address >= 0 && address < PAGE_SIZE
               ? number(device->pages[address / device->page_size])
               : nil;
}

// The values that a script reads as fields.
static ScriptValue get_state(void *owner, const ScriptValue *arguments) {
    const Lua *lua = owner;
    const Diagnostics *diagnostics = &lua->room->pass->diagnostics;
    const struct {
        const char *name;
        int64_t value;
    } values[] = {
        {"current_address", lua->room->layout->position.address},
        {"error_count", (int64_t)diagnostics->error_count},
        {"warning_count", (int64_t)diagnostics->kept_warnings},
        {"pass", lua->stage},
    };
    for (size_t i = 0; i < COUNT_OF(values); i++)
        if (text_equal(arguments[0].text, text_of(values[i].name)))
            return number(values[i].value);
    return nil;
}

static ScriptValue get_source_date(void *owner, const ScriptValue *arguments) {
    (void)arguments;
    BuildTime now = build_time(((Lua *)owner)->room);
    return now.is_given ? number(now.seconds) : nil;
}

static ScriptValue get_start_time(void *owner, const ScriptValue *arguments) {
    (void)arguments;
    return number(build_time(((Lua *)owner)->room).seconds);
}

static ScriptValue report(void *owner, const ScriptValue *arguments) {
    Lua *lua = owner;
    if (engine_charge(lua->engine, STEPS_PER_MESSAGE))
        report_from_script(lua, running_place(lua), arguments[1].number, arguments[0].text);
    return nil;
}

static ScriptValue print(void *owner, const ScriptValue *arguments) {
    Lua *lua = owner;
    if ((lua->script.stage != EVERY_STAGE || lua->stage == LAST_STAGE) &&
        engine_charge(lua->engine, arguments[0].text.length * STEPS_PER_PRINTED_BYTE))
        buffer_append(&lua->printed, arguments[0].text);
    return nil;
}

static ScriptValue stop(void *owner, const ScriptValue *arguments) {
    (void)arguments;
    engine_stop(((Lua *)owner)->engine, "");
    return nil;
}

// From the working folder, as in sjasmplus. NULL if it cannot be read.
static File *open_input(Lua *lua, Text name) {
    Room *room = lua->room;
    if (!name.length || text_contains(name, '\0') || !engine_charge(lua->engine, STEPS_PER_MESSAGE))
        return NULL;
    path_join(&lua->text, text_of(text_is(name, "-") ? "." : ""), name);
    const char *path = buffer_terminated(&lua->text);
    bool is_output = room->stream.path && strcmp(room->stream.path, path) == 0;
    FOR_EACH (const NamedFile, named, room->program->files)
        is_output |= strcmp(named->path, path) == 0;
    if (is_output)
        report_from_script(lua, running_place(lua), true,
                           text_of("this file is an output, and is not written until the end"));
    File *file = is_output ? NULL : files_read(room->includes->files, path);
    if (file)
        remember_input(lua, file);
    return file;
}

static ScriptValue read_file(void *owner, const ScriptValue *arguments) {
    const File *file = open_input(owner, arguments[0].text);
    return file ? string(buffer_text(&file->bytes)) : nil;
}

// Returns the name under which the file is known, and which its errors must give.
static ScriptValue name_script(void *owner, const ScriptValue *arguments) {
    Lua *lua = owner;
    File *file = open_input(lua, arguments[0].text);
    if (!file)
        return nil;
    file_decode(file, lua->room->includes->charset);
    script_file(lua, file);
    return string(text_of(file->path));
}

const HostFunction script_functions[] = {
    {"parse_line", "t", parse_line},
    {"parse_code", "t", parse_code},
    {"calc", "t", calc},
    {"insert_label", "sn", insert_label},
    {"get_define", "tb", get_define},
    {"insert_define", "tt", insert_define},
    {"get_modules", "", get_modules},
    {"get_device", "", get_device},
    {"get_page_at", "n", get_page_at},
    {"get_state", "s", get_state},
    {"get_source_date", "", get_source_date},
    {"get_start_time", "", get_start_time},
    {"report", "sb", report},
    {"print", "s", print},
    {"stop", "", stop},
    {"read_file", "s", read_file},
    {"name_script", "s", name_script},
    {0},
};
