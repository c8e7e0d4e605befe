// Lua scripts.
#ifndef TRIAS_ASM_SJASMPLUS_LUA_H
#define TRIAS_ASM_SJASMPLUS_LUA_H

#include "asm/sjasmplus/room.h"

// lua and includelua
void run_lua(Room *room);
void lua_free(struct Lua *lua);

#endif
