#include "asm/sjasmplus/lua_api.h"

static Library *open_library(void) {
    static const char *const names[] = {"liblua5.4.so.0",  "liblua-5.4.so",    "liblua.so.5.4",
                                        "liblua5.4.dylib", "liblua.5.4.dylib", "lua54.dll"};
    const char *chosen = getenv("TRIAS_LUA");
    if (chosen && *chosen)
        return library_open(chosen);
    Library *library = NULL;
    for (size_t i = 0; !library && i < COUNT_OF(names); i++)
        library = library_open(names[i]);
    return library;
}

#define FIND(prefix, name) library_find(api->library, #prefix "_" #name, (void *)&api->name)

bool load_lua_api(LuaApi *api) {
    enum { VERSION = 504 };
    double (*version)(LuaThread *);
    api->library = open_library();
    return api->library && library_find(api->library, "lua_version", (void *)&version) &&
           FIND(lua, newstate) && FIND(lua, sethook) && FIND(luaL, loadbufferx) &&
           FIND(lua, pcallk) && FIND(luaL, requiref) && FIND(lua, getstack) && FIND(lua, getinfo) &&
           FIND(lua, gettop) && FIND(lua, settop) && FIND(lua, type) && FIND(lua, toboolean) &&
           FIND(lua, tolstring) && FIND(luaL, checklstring) && FIND(luaL, checkinteger) &&
           FIND(lua, pushnil) && FIND(lua, pushboolean) && FIND(lua, pushinteger) &&
           FIND(lua, pushlstring) && FIND(lua, pushcclosure) && FIND(lua, createtable) &&
           FIND(lua, setfield) && (int)version(NULL) == VERSION;
}

void open_lua_libraries(const LuaApi *api, LuaThread *thread) {
    static const struct {
        const char *name, *opener;
    } libraries[] = {
        {"_G", "luaopen_base"},     {"coroutine", "luaopen_coroutine"},
        {"table", "luaopen_table"}, {"string", "luaopen_string"},
        {"math", "luaopen_math"},   {"utf8", "luaopen_utf8"},
        {"os", "luaopen_os"},
    };
    int top = api->gettop(thread);
    for (size_t i = 0; i < COUNT_OF(libraries); i++) {
        LuaFunction *opener;
        if (library_find(api->library, libraries[i].opener, (void *)&opener))
            api->requiref(thread, libraries[i].name, opener, true);
        api->settop(thread, top);
    }
}
