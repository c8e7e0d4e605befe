#include "asm/sjasmplus/lua.h"

#include "syntax/bounds.h"

void run_lua(Room *room) {
    Pass *pass = room->pass;
    refuse(pass, "trias does not support Lua scripts");
    if (is_command(room, "includelua"))
        return;
    while (next_raw_line(room->layout->reader) &&
           !text_is(word_at(skip_blanks(pass->line->start)), "endlua"))
        continue;
}

void lua_free(struct Lua *lua) {
    free(lua);
}
