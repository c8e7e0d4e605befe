// sjasmplus's devices, the files that a source names, and Lua. They share one struct of state,
// the Room. Only the files directly in asm/ call into this folder.
//
// A directive here may need bytes whose forward references are not patched yet. It is given those
// of the last pass, and the pass stands only if they prove the same.
#ifndef TRIAS_ASM_SJASMPLUS_ROOM_H
#define TRIAS_ASM_SJASMPLUS_ROOM_H

#include <time.h>

#include "asm/emit/instruction.h"
#include "asm/expand/expander.h"
#include "asm/expand/include.h"
#include "asm/settings.h"
#include "asm/value/message.h"
#include "base/bytes.h"

// The moment of the build, which all passes must agree on.
typedef struct {
    time_t seconds;
    bool is_given; // by SOURCE_DATE_EPOCH, and so to be shown in UTC
    bool is_bad;   // that is set, but is no time
} BuildTime;

// What lasts from pass to pass.
typedef struct {
    Buffer last_bytes;
    struct {
        const char *name; // NULL for none
        int32_t ramtop;
    } only_device; // which holds from the first line on, wherever the source chooses it
    struct Lua *lua;
    BuildTime time; // zeros until it is needed
} RoomCarryover;

// What `opt` sets.
typedef struct {
    bool needs_double_comma, allows_directives_in_column_0, replaces_parts;
    bool pops_backwards, parentheses_only_group, m_is_memory, has_emulator_calls;
} SyntaxOptions;

// The file that `output` has opened.
typedef struct {
    const char *path; // NULL if there is none
    size_t from;      // the first of the image's bytes that is not in it yet
    size_t position;  // where that goes
    int64_t size;     // as `size` set it, or 0
    Place size_place;
    bool is_plain; // so far there has been only this one, and it has all the bytes in order
} Stream;

// What a script needs of the stages above the room.
typedef struct {
    struct Assembler *assembler;
    void (*run_statements)(struct Assembler *assembler); // down to the reader's floor
    Messages *messages;
} Core;

typedef struct {
    Pass *pass;
    Program *program;
    Reader *reader;
    Scopes *scopes;
    Guesses *guesses;
    Layout *layout;
    Encoder *encoder;
    Expander *expander;
    Includes *includes;
    const Settings *settings;
    RoomCarryover *carryover;
    Core core;

    Buffer settled;  // the image's bytes, as they were handed out
    Place first_use; // of those
    VECTOR(struct Device *) devices;
    struct Device *device; // in use, or NULL
    size_t device_choices; // by `device`
    Place late_choice;     // one that came after something which needed it
    bool has_missed_device;
    bool phase_names_page; // the latest `disp` does
    Stream stream;
    SyntaxOptions options;
    VECTOR(SyntaxOptions) pushed_options;
    uint32_t builtin_age;        // the reader's `define_age` before any define of the source
    int64_t counter;             // __COUNTER__
    struct Nex *nex;             // the latest
    struct Unwritten *unwritten; // of the Spectrum's files
} Room;

void room_start(Room *room, Encoder *encoder, Expander *expander, Includes *includes,
                const Settings *settings, RoomCarryover *carryover);
// Each linked module starts with no `opt` in force, and with the built-in defines.
void room_begin_module(Room *room);
// When all has been read; and when the patches have been applied.
void room_finish(Room *room);
void room_check(Room *room);
void room_free(Room *room);
void room_carryover_free(RoomCarryover *carryover);

BuildTime build_time(Room *room);
// The bytes emitted from that index on, as they will be in the end.
Text settled_bytes(Room *room, size_t from);
// Says that something rests on those, or on a device's memory.
void rely_on_bytes(Room *room);
// Whether the statement's operation is this word, with or without its dot.
bool is_command(const Room *room, const char *word);
// Removes the next operand from `list`, and evaluates it. An empty one leaves `value` as it is.
// False after an error, or if it has no value yet.
bool take_number(Room *room, Text *list, const char *what, Span range, int64_t *value);

#endif
