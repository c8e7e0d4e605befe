// The little of Lua 5.4's C interface that trias uses, found in the library when it is loaded.
#ifndef TRIAS_ASM_SJASMPLUS_LUA_API_H
#define TRIAS_ASM_SJASMPLUS_LUA_API_H

#include "base/system.h"

typedef struct LuaThread LuaThread;
typedef int LuaFunction(LuaThread *thread);
typedef void *LuaAllocator(void *owner, void *block, size_t old_size, size_t size);

// lua_Debug, as far as it is read.
typedef struct {
    int event;
    const char *name, *kind_of_name, *kind, *source;
    size_t source_length;
    int line;
    void *rest[32];
} LuaActivation;

typedef void LuaHook(LuaThread *thread, LuaActivation *activation);

enum { LUA_FIRST_UPVALUE = -1001001, LUA_HOOK_ON_COUNT = 8, LUA_TYPE_NIL = 0 };

// The functions have the names that they have in the library, less their prefixes.
typedef struct {
    Library *library;
    LuaThread *(*newstate)(LuaAllocator *, void *);
    void (*sethook)(LuaThread *, LuaHook *, int, int);
    int (*loadbufferx)(LuaThread *, const char *, size_t, const char *, const char *);
    int (*pcallk)(LuaThread *, int, int, int, intptr_t, void *);
    void (*requiref)(LuaThread *, const char *, LuaFunction *, int);
    int (*getstack)(LuaThread *, int, LuaActivation *);
    int (*getinfo)(LuaThread *, const char *, LuaActivation *);
    int (*gettop)(LuaThread *);
    void (*settop)(LuaThread *, int);
    int (*type)(LuaThread *, int);
    int (*toboolean)(LuaThread *, int);
    const char *(*tolstring)(LuaThread *, int, size_t *);
    const char *(*checklstring)(LuaThread *, int, size_t *);
    long long (*checkinteger)(LuaThread *, int);
    void (*pushnil)(LuaThread *);
    void (*pushboolean)(LuaThread *, int);
    void (*pushinteger)(LuaThread *, long long);
    const char *(*pushlstring)(LuaThread *, const char *, size_t);
    void (*pushcclosure)(LuaThread *, LuaFunction *, int);
    void (*createtable)(LuaThread *, int, int);
    void (*setfield)(LuaThread *, int, const char *);
} LuaApi;

// False if there is no such library. TRIAS_LUA may name it. Close api->library in any case.
bool load_lua_api(LuaApi *api);
// Opens those of Lua's own libraries that the prelude builds on.
void open_lua_libraries(const LuaApi *api, LuaThread *thread);

// Each thread has room for one pointer just before it, which a new coroutine inherits.
static inline void **owner_of_thread(LuaThread *thread) {
    return (void **)(void *)thread - 1;
}

#endif
