// Runs Lua within limits, and knows nothing of the assembler. What a script may do is settled in
// src/share/prelude.lua.
//
// At a limit the engine jumps out of Lua and never goes back, so no script can catch that. It can,
// because it keeps a list of all Lua's memory.
#ifndef TRIAS_ASM_SJASMPLUS_LUA_ENGINE_H
#define TRIAS_ASM_SJASMPLUS_LUA_ENGINE_H

#include "base/text.h"

typedef struct Engine Engine;

typedef struct {
    enum { SCRIPT_NIL, SCRIPT_BOOLEAN, SCRIPT_NUMBER, SCRIPT_STRING } kind;
    int64_t number;
    Text text; // of an argument, followed by a NUL
} ScriptValue;

// A function for the prelude. It is never interrupted, and cannot raise an error in Lua.
typedef struct {
    const char *name;
    // At most two letters: s is a string, t a string or nil, n an integer and b a truth value.
    const char *parameters;
    ScriptValue (*call)(void *owner, const ScriptValue *arguments);
} HostFunction;

typedef struct {
    void *owner;
    const HostFunction *functions; // up to one without a name
    // Hears of an error that no script has caught, while its calls are still on the stack.
    void (*report)(void *owner, Text message);
} Host;

// NULL if the library cannot be loaded.
Engine *engine_open(Host host);
void engine_close(Engine *engine);
// Forgets all that scripts have done, but not how much of the limits they have used.
void engine_restart(Engine *engine);
// `name` is the file's. This may be called from a host function.
void engine_run(Engine *engine, const char *name, Text code);

// Counts the work of a host function. False if the engine has stopped.
bool engine_charge(Engine *engine, uint64_t steps);
// Ends all scripts for good, as soon as the host function returns. `reason` must last.
void engine_stop(Engine *engine, const char *reason);
// NULL while it can still run.
const char *engine_stop_reason(const Engine *engine);
// The file and line of the call that lies `level` calls out. False beyond the outermost.
bool engine_caller(const Engine *engine, int level, const char **name, int *line);

#endif
