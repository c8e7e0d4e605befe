// What a script can ask of the assembler. src/share/prelude.lua makes sjasmplus's functions of it.
#ifndef TRIAS_ASM_SJASMPLUS_LUA_FUNCTIONS_H
#define TRIAS_ASM_SJASMPLUS_LUA_FUNCTIONS_H

#include "asm/sjasmplus/lua_engine.h"

// Their owner is a Lua.
extern const HostFunction script_functions[];

#endif
