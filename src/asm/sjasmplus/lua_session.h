// What the scripts of an assembly share, where in the source they are, and what they have to say.
#ifndef TRIAS_ASM_SJASMPLUS_LUA_SESSION_H
#define TRIAS_ASM_SJASMPLUS_LUA_SESSION_H

#include "asm/sjasmplus/lua_engine.h"
#include "asm/sjasmplus/room.h"

enum { EVERY_STAGE, FIRST_STAGE, LAST_STAGE = 3 };

// A file that has Lua in it.
typedef struct {
    const File *file;
    VECTOR(Text) lines;
} ScriptFile;

typedef struct {
    const File *file;
    uint32_t line;
} ScriptPlace;

// An error or a warning from a stage before the last, whose pass is thrown away.
typedef struct {
    ScriptPlace place;
    char *text; // NULL once the last stage has said the same
    bool is_error;
} EarlyReport;

// The `lua` or `includelua` that is running.
typedef struct {
    Place place;
    const Frame *frame;
    uint32_t stage, last_line;
} Script;

typedef struct Lua {
    Engine *engine;
    Room *room;
    Script script;
    uint32_t stage;    // which of sjasmplus's passes this one plays
    uint8_t pass;      // the last that had a stage
    bool was_finished; // that pass
    VECTOR(ScriptFile) files;
    VECTOR(const File *) inputs; // of all stages, for the make rule

    Buffer printed; // and not yet handed to the pass
    VECTOR(EarlyReport) early_reports;
    VECTOR(Name *) early_symbols;
    VECTOR(int64_t) sizes; // of each script's code in the second stage
    size_t sizes_checked;
    Buffer text, answer; // on their way to the assembler, and to Lua
} Lua;

// Makes the file one that places can lie in. It must have been decoded.
const ScriptFile *script_file(Lua *lua, const File *file);
void remember_input(Lua *lua, const File *file);
// The line of Lua that is running.
ScriptPlace running_place(const Lua *lua);
// That as a line that stems from the running script. It lasts only if it is kept.
Line script_line(Lua *lua, ScriptPlace place);

void report_from_script(Lua *lua, ScriptPlace place, bool is_error, Text text);
// For Host.report.
void report_lua_error(void *owner, Text message);
// These hand the pass what is waiting.
void deliver_printed(Lua *lua);
void deliver_early_reports(Lua *lua);
void forget_early_reports(Lua *lua);

#endif
