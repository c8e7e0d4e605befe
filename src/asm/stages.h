// The stages of one pass, and the little that one pass hands to the next. Only the files of this
// folder see them all: each stage holds its own state, and pointers to the stages below it.
//
// Most programs take one pass: an instruction's size never depends on its operands' values, so a
// forward reference is a patch. Where layout needs a value that is not known yet, the pass guesses,
// and checks its guesses at the end. If one was wrong, the pass is thrown away and another begins.
#ifndef TRIAS_ASM_STAGES_H
#define TRIAS_ASM_STAGES_H

#include "asm/assemble.h"
#include "asm/emit/data.h"
#include "asm/emit/jump.h"
#include "asm/expand/expander.h"
#include "asm/expand/include.h"
#include "asm/sjasmplus/room.h"
#include "asm/value/message.h"
#include "asm/value/timing_call.h"

typedef struct {
    Words words;
    Names names;
    VECTOR(Syntax) presumed_syntaxes; // by module
    SectionPlans plans;
    LongJumps long_jumps;
    Answers answers;
    Recoders recoders;
    RoomCarryover room;
    size_t lines_read;
} Carryover;

struct Assembler {
    const Settings *settings;
    Carryover *carryover;
    Program program;
    Pass pass;
    Reader reader;

    Scopes scopes;
    Links links;
    StringCoder coder;
    Values values;
    Guesses guesses;
    Definitions definitions;
    Messages messages;

    Layout layout;

    Patches patches;
    DataWriter data;
    Matcher matcher;
    Target target;
    TimedCode timed;
    Expectations expectations;
    Encoder encoder;
    Jumps jumps;

    Expander expander;
    Includes includes;

    Room room;
};

void carryover_start(Carryover *carryover, const Settings *settings);
void carryover_free(Carryover *carryover);
Assembler *stages_start(const Settings *settings, FileSet *files, Carryover *carryover);
// Starts afresh all that a module does not share with the one before it.
void stages_begin_module(Assembler *as, uint16_t number);
void stages_free(Assembler *as);

#endif
