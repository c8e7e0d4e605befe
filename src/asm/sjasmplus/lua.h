// Lua scripts.
//
// sjasmplus makes three passes with one Lua state, and scripts count on that. So once a source has
// asked for Lua, trias's passes go in threes, each playing one such stage, and only a third can
// stand. If it does not, all three are played again with a new state.
#ifndef TRIAS_ASM_SJASMPLUS_LUA_H
#define TRIAS_ASM_SJASMPLUS_LUA_H

#include "asm/sjasmplus/room.h"

// lua and includelua
void run_lua(Room *room);
void finish_lua(Room *room);
void lua_free(struct Lua *lua);

#endif
