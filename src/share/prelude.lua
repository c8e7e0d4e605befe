-- The world that a source's Lua scripts see: sjasmplus's functions, and of Lua's own only what is
-- harmless. `host` has the functions of asm/sjasmplus/lua_functions.c.
local host = ...
local format, load, error, select, tostring = string.format, load, error, select, tostring

local function refused(name, reason)
    return function() error(format("%s is refused: a script may %s", name, reason), 0) end
end

-- sjasmplus's functions

local function integer(value)
    return math.tointeger(value) or error("expected an integer, found " .. tostring(value), 0)
end

-- Assembles a line, and returns whether that went without an error.
local function directive(pattern, ...)
    local errors = host.get_state("error_count")
    host.parse_code(format(pattern, ...))
    return host.get_state("error_count") == errors
end

local function reporter(is_error)
    return function(message, value)
        message = tostring(message or "no message")
        host.report(value and message .. ": " .. tostring(value) or message, is_error)
    end
end

_c, _pc, _pl = host.calc, host.parse_code, host.parse_line

local functions = {
    calc = _c, parse_code = _pc, parse_line = _pl,
    error = reporter(true), warning = reporter(false),
    insert_define = host.insert_define, insert_label = host.insert_label,
    get_define = host.get_define, get_modules = host.get_modules, get_device = host.get_device,
    shellexec = refused("sj.shellexec", "run no command"),
}

function functions.get_label(name) return name and host.calc(name) or -1 end
function functions.file_exists(name) return host.read_file(name) ~= nil end
function functions.add_byte(value) host.parse_code("db " .. (integer(value) & 0xFF)) end
function functions.add_word(value) host.parse_code("dw " .. (integer(value) & 0xFFFF)) end
function functions.get_byte(address) return host.calc(format("peek(%d)", integer(address))) end
function functions.get_word(address) return host.calc(format("dpeek(%d)", integer(address))) end
function functions.set_page(page) return directive("page %d", integer(page)) end
function functions.set_slot(slot) return directive("slot %d", integer(slot)) end

function functions.set_device(name, ramtop)
    name = name or "NONE"
    directive(ramtop and ramtop ~= 0 and "device %s,%d" or "device %s", name, ramtop)
    return host.get_device():upper() == name:upper()
end

function functions.get_page_at(address)
    return host.get_page_at(address or host.get_state("current_address"))
        or error("there is no page at this address; is there a 'device'?", 0)
end

function functions.exit(status)
    host.report(format("the script ends the assembly, with status %s", status or 1), true)
    host.stop()
end

sj = setmetatable(functions, {
    __index = function(_, name) return host.get_state(name) end,
    __newindex = function(_, name, value)
        if name ~= "current_address" then error(format("sj.%s cannot be set", name), 0) end
        directive("org %d", integer(value))
    end,
})

zx = {}

function zx.save_snapshot_sna(file, start)
    return directive('savesna "%s",%d', file or "", integer(start))
end

function zx.trdimage_create(image, label)
    return directive(label and 'emptytrd "%s","%s"' or 'emptytrd "%s"', image or "", label)
end

function zx.trdimage_add_file(image, file, start, length, line, replaces)
    return directive('savetrd "%s",%s"%s",%d,%d%s', image or "", replaces and "|" or "", file or "",
        integer(start), integer(length), line and line >= 0 and "," .. integer(line) or "")
end

-- Time and chance, which must not change from pass to pass

local date, time, random, randomseed = os.date, os.time, math.random, math.randomseed
local source_date = host.get_source_date()
local now = source_date or host.get_start_time()

os = {
    difftime = os.difftime,
    exit = functions.exit,
    clock = function() return 0.0 end,
    time = function(fields) return fields and time(fields) or now end,
    date = function(pattern, moment)
        pattern = pattern or "%c"
        return date(source_date and pattern:gsub("^!?", "!") or pattern, moment or now)
    end,
    execute = refused("os.execute", "run no command"),
    getenv = function() host.report("os.getenv gives nil: a script sees no environment", false) end,
    setlocale = refused("os.setlocale", "not change the locale"),
    remove = refused("os.remove", "change no file"),
    rename = refused("os.rename", "change no file"),
    tmpname = refused("os.tmpname", "change no file"),
}

-- Until a script chooses a seed, each pass starts from the same one.
local has_seed, seeded_pass

function math.random(...)
    if not has_seed and seeded_pass ~= host.get_state("pass") then
        seeded_pass = host.get_state("pass")
        randomseed(0)
    end
    return random(...)
end

function math.randomseed(seed, ...)
    has_seed = true
    return randomseed(seed or 0, ...)
end

-- Files. One that is open for reading is a string and a position; the console is the only other.

local File = {__name = "FILE*"}
File.__index = File
local console = setmetatable({bytes = "", at = 1}, File)
local input = console

local function contents(file)
    return file.bytes or error("attempt to use a closed file", 0)
end

local function read_one(file, what)
    local bytes, at = contents(file), file.at
    local kind = math.type(what) and "count" or what:match("^%*?(.?)")
    local value, after
    if kind == "a" then
        value, after = bytes:sub(at), math.max(at, #bytes + 1)
    elseif at > #bytes then
        return nil
    elseif kind == "count" then
        value = bytes:sub(at, at + math.min(integer(what), #bytes) - 1)
        after = at + #value
    elseif kind == "l" or kind == "L" then
        value, after = bytes:match(kind == "l" and "^([^\n]*)\n?()" or "^([^\n]*\n?)()", at)
    elseif kind == "n" then
        for _, numeral in ipairs{"0[xX][%x.]+", "[%d.]+[eE][-+]?%d+", "[%d.]*"} do
            value, after = bytes:match("^%s*([-+]?" .. numeral .. ")()", at)
            if value then break end
        end
        value = tonumber(value)
    else
        error("bad argument to 'read' (invalid format)", 0)
    end
    file.at = after
    return value
end

function File:read(what, ...)
    local value = read_one(self, what or "l")
    if value and ... then return value, self:read(...) end
    return value
end

function File:lines(...)
    local formats = {...}
    return function() return self:read(table.unpack(formats)) end
end

function File:seek(whence, offset)
    local at = ({set = 0, cur = self.at - 1, ["end"] = #contents(self)})[whence or "cur"]
    at = at + integer(offset or 0)
    if at < 0 then return nil, "Invalid argument", 22 end
    self.at = at + 1
    return at
end

function File:write(...)
    if self ~= console then return nil, "Bad file descriptor", 9 end
    host.print(table.concat{...})
    return self
end

function File:close()
    if self ~= console then self.bytes = nil end
    return true
end

function File:flush() return self end
File.setvbuf, File.__close = File.flush, File.close

io = {stdin = console, stdout = console, stderr = console,
      popen = refused("io.popen", "run no command"),
      tmpfile = refused("io.tmpfile", "change no file")}
local open_to_write = refused("opening a file to write", "change no file")

local function open(name, mode)
    if mode and mode ~= "r" and mode ~= "rb" then open_to_write() end
    local bytes = host.read_file(name)
    if not bytes then return nil, name .. ": cannot be read", 2 end
    return setmetatable({bytes = bytes, at = 1}, File)
end

io.open = open
function io.read(...) return input:read(...) end
function io.write(...) return console:write(...) end
function io.flush() return console end
function io.close(file) return (file or console):close() end
function io.lines(name, ...) return (name and assert(open(name)) or input):lines(...) end
function io.output(file) return (not file or file == console) and console or open_to_write() end

function io.input(file)
    input = type(file) == "string" and assert(open(file)) or file or input
    return input
end

function io.type(file)
    return getmetatable(file) == File and (file.bytes and "file" or "closed file") or nil
end

function print(...)
    local texts = {}
    for i = 1, select("#", ...) do texts[i] = tostring((select(i, ...))) end
    host.print(table.concat(texts, "\t") .. "\n")
end

-- Code, which is loaded only as text

string.dump = nil
package = {loaded = {_G = _G, coroutine = coroutine, io = io, math = math, os = os, string = string,
                     table = table, utf8 = utf8},
           preload = {}, path = "./?.lua;./?/init.lua", cpath = "",
           loadlib = refused("package.loadlib", "load no native code")}

function _G.load(chunk, name, _, ...) return load(chunk, name, "t", ...) end

function loadfile(name, _, ...)
    local path = host.name_script(name)
    if not path then return nil, "cannot open " .. name end
    local text = host.read_file(name):gsub("^\xEF\xBB\xBF", ""):gsub("^#", "--")
    return load(text, "=" .. path, "t", ...)
end

local function compiled(name)
    local chunk, problem = loadfile(name)
    return chunk or error(problem, 0)
end

function dofile(name) return compiled(name)() end

local function find_module(name)
    for pattern in package.path:gmatch("[^;]+") do
        local path = pattern:gsub("^%./", ""):gsub("%?", {["?"] = (name:gsub("%.", "/"))})
        if host.read_file(path) then return compiled(path) end
    end
    error(format("module '%s' not found", name), 0)
end

function require(name)
    local loaded = package.loaded
    if not loaded[name] then
        local module = (package.preload[name] or find_module(name))(name)
        loaded[name] = module or loaded[name] or true
    end
    return loaded[name]
end
