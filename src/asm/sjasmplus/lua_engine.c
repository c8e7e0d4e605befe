#include "asm/sjasmplus/lua_engine.h"

#include <setjmp.h>

#include "asm/sjasmplus/lua_api.h"
#include "base/buffer.h"
#include "embedded/prelude.lua.h"
#include "syntax/bounds.h"

enum {
    STEP_LIMIT = 200000000 / LIMIT_DIVISOR,
    MEMORY_LIMIT = 256 << 20,
    // Time bounds what takes no steps: a function of Lua's library, or a finalizer.
    TICK_LIMIT = 20 * TICKS_PER_SECOND,
    STALL_LIMIT = 2 * TICKS_PER_SECOND,
    STEPS_PER_HOOK = 1000,
    STEPS_PER_CALL = 10,
    BYTES_PER_STEP = 64,
};

// What comes before each piece of Lua's memory.
typedef struct Block {
    struct Block *previous, *next;
} Block;

struct Engine {
    LuaApi api;
    Host host;
    LuaThread *thread; // the one that is running
    Block blocks;
    size_t memory;
    uint64_t steps;
    Buffer chunk_name;

    Ticker *ticker;
    uint32_t ticks, stalled_ticks;
    uint64_t steps_at_tick;
    volatile bool is_in_lua; // and so may be left at any moment
    jmp_buf *volatile way_out;
    const char *volatile stop_reason;
};

void engine_stop(Engine *engine, const char *reason) {
    if (!engine->stop_reason)
        engine->stop_reason = reason;
}

const char *engine_stop_reason(const Engine *engine) {
    return engine->stop_reason;
}

bool engine_charge(Engine *engine, uint64_t steps) {
    engine->steps += steps;
    if (engine->steps > STEP_LIMIT)
        engine_stop(engine, "Lua has passed its limit of 200 million steps");
    return !engine->stop_reason;
}

static void resume_lua(Engine *engine) {
    if (engine->stop_reason)
        longjmp(*engine->way_out, 1);
    engine->is_in_lua = true;
}

static void count_steps(LuaThread *thread, LuaActivation *activation) {
    (void)activation;
    Engine *engine = *owner_of_thread(thread);
    engine_charge(engine, STEPS_PER_HOOK);
    resume_lua(engine);
}

static void count_time(void *context) {
    Engine *engine = context;
    if (!engine->is_in_lua)
        return;
    engine->stalled_ticks = engine->steps == engine->steps_at_tick ? engine->stalled_ticks + 1 : 0;
    engine->steps_at_tick = engine->steps;
    if (engine->stalled_ticks >= STALL_LIMIT)
        engine_stop(engine, "Lua has passed its limit of 2 seconds for one step");
    if (++engine->ticks >= TICK_LIMIT)
        engine_stop(engine, "Lua has passed its limit of 20 seconds");
    resume_lua(engine);
}

static void *resize_block(Engine *engine, Block *block, size_t size) {
    if (block) {
        block->previous->next = block->next;
        block->next->previous = block->previous;
    }
    Block *moved = size ? realloc(block, sizeof *block + size) : NULL;
    if (!moved) {
        free(block);
        if (size)
            engine_stop(engine, "there is no more memory for Lua");
        return NULL;
    }
    *moved = (Block){&engine->blocks, engine->blocks.next};
    moved->previous->next = moved->next->previous = moved;
    return moved + 1;
}

static void *allocate_for_lua(void *owner, void *memory, size_t old_size, size_t size) {
    Engine *engine = owner;
    engine->is_in_lua = false;
    engine->memory -= memory ? old_size : 0;
    if (size > MEMORY_LIMIT - engine->memory)
        engine_stop(engine, "Lua has passed its limit of 256 MiB of memory");
    else if (engine_charge(engine, size / BYTES_PER_STEP))
        memory = resize_block(engine, memory ? (Block *)memory - 1 : NULL, size);
    engine->memory += size;
    resume_lua(engine);
    return memory;
}

static ScriptValue take_argument(const LuaApi *api, LuaThread *thread, int index, char kind) {
    if (kind == 'b')
        return (ScriptValue){SCRIPT_BOOLEAN, .number = api->toboolean(thread, index)};
    if (kind == 'n')
        return (ScriptValue){SCRIPT_NUMBER, .number = api->checkinteger(thread, index)};
    if (kind == 't' && api->type(thread, index) <= LUA_TYPE_NIL)
        return (ScriptValue){SCRIPT_NIL, .text = text_of("")};
    ScriptValue value = {.kind = SCRIPT_STRING};
    value.text.start = api->checklstring(thread, index, &value.text.length);
    return value;
}

static void push_value(const LuaApi *api, LuaThread *thread, ScriptValue value) {
    switch (value.kind) {
    case SCRIPT_NIL: api->pushnil(thread); break;
    case SCRIPT_BOOLEAN: api->pushboolean(thread, value.number != 0); break;
    case SCRIPT_NUMBER: api->pushinteger(thread, value.number); break;
    case SCRIPT_STRING: api->pushlstring(thread, value.text.start, value.text.length); break;
    }
}

static int call_host(LuaThread *thread) {
    Engine *engine = *owner_of_thread(thread);
    const LuaApi *api = &engine->api;
    const HostFunction *function =
        &engine->host.functions[api->checkinteger(thread, LUA_FIRST_UPVALUE)];
    ScriptValue arguments[2] = {0}, result = {0};
    uint64_t steps = STEPS_PER_CALL;
    for (int i = 0; function->parameters[i]; i++) {
        arguments[i] = take_argument(api, thread, i + 1, function->parameters[i]);
        steps += arguments[i].text.length;
    }
    engine->is_in_lua = false;
    engine->thread = thread;
    if (engine_charge(engine, steps))
        result = function->call(engine->host.owner, arguments);
    resume_lua(engine);
    push_value(api, thread, result);
    return 1;
}

static int report_failure(LuaThread *thread) {
    Engine *engine = *owner_of_thread(thread);
    Text message;
    message.start = engine->api.tolstring(thread, -1, &message.length);
    engine->is_in_lua = false;
    engine->thread = thread;
    if (engine_charge(engine, STEPS_PER_HOOK))
        engine->host.report(engine->host.owner,
                            message.start ? message : text_of("an error without a message"));
    resume_lua(engine);
    return 1;
}

static void push_host_functions(Engine *engine, LuaThread *thread) {
    const LuaApi *api = &engine->api;
    api->createtable(thread, 0, 0);
    for (int i = 0; engine->host.functions[i].name; i++) {
        api->pushinteger(thread, i);
        api->pushcclosure(thread, call_host, 1);
        api->setfield(thread, -2, engine->host.functions[i].name);
    }
}

static void run_chunk(Engine *engine, const char *name, Text code, bool is_prelude) {
    enum { FAILED_AND_REPORTED = 2 };
    const LuaApi *api = &engine->api;
    LuaThread *thread = engine->thread;
    int top = api->gettop(thread);
    api->pushcclosure(thread, report_failure, 0);
    int status = api->loadbufferx(thread, code.start, code.length, name, "t");
    if (!status && is_prelude)
        push_host_functions(engine, thread);
    if (!status)
        status = api->pcallk(thread, is_prelude, 0, top + 1, 0, NULL);
    if (status && status != FAILED_AND_REPORTED)
        report_failure(thread);
    api->settop(thread, top);
    engine->thread = thread;
}

static void start_lua(Engine *engine) {
    const LuaApi *api = &engine->api;
    engine->thread = api->newstate(allocate_for_lua, engine);
    *owner_of_thread(engine->thread) = engine;
    api->sethook(engine->thread, count_steps, LUA_HOOK_ON_COUNT, STEPS_PER_HOOK);
    open_lua_libraries(api, engine->thread);
    run_chunk(engine, "=prelude", text_of(prelude_lua), true);
}

void engine_run(Engine *engine, const char *name, Text code) {
    jmp_buf way_out, *outer = engine->way_out;
    engine->chunk_name.length = 0;
    buffer_printf(&engine->chunk_name, "=%s", name);
    buffer_terminated(&engine->chunk_name);
    engine_charge(engine, STEPS_PER_CALL + code.length / BYTES_PER_STEP);
    engine->way_out = &way_out;
    if (!setjmp(way_out)) {
        resume_lua(engine);
        if (!engine->thread)
            start_lua(engine);
        run_chunk(engine, engine->chunk_name.data, code, false);
    }
    engine->is_in_lua = false;
    engine->way_out = outer;
}

bool engine_caller(const Engine *engine, int level, const char **name, int *line) {
    LuaActivation activation;
    if (!engine->api.getstack(engine->thread, level, &activation) ||
        !engine->api.getinfo(engine->thread, "Sl", &activation))
        return false;
    *name = activation.source + (activation.source[0] == '=');
    *line = activation.line;
    return true;
}

void engine_restart(Engine *engine) {
    for (Block *block = engine->blocks.next, *next; block != &engine->blocks; block = next) {
        next = block->next;
        free(block);
    }
    engine->blocks = (Block){&engine->blocks, &engine->blocks};
    engine->memory = 0;
    engine->thread = NULL;
}

Engine *engine_open(Host host) {
    Engine *engine = allocate(1, sizeof *engine);
    engine->host = host;
    engine->blocks = (Block){&engine->blocks, &engine->blocks};
    if (!load_lua_api(&engine->api)) {
        engine_close(engine);
        return NULL;
    }
    engine->ticker = ticker_start(count_time, engine);
    return engine;
}

void engine_close(Engine *engine) {
    if (!engine)
        return;
    ticker_stop(engine->ticker);
    engine_restart(engine);
    library_close(engine->api.library);
    buffer_free(&engine->chunk_name);
    free(engine);
}
