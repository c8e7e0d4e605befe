#include "asm/sjasmplus/room.h"

#include "asm/sjasmplus/device.h"
#include "asm/sjasmplus/lua.h"
#include "asm/sjasmplus/output_file.h"
#include "asm/sjasmplus/paging.h"
#include "asm/sjasmplus/replace.h"
#include "asm/sjasmplus/save_nex.h"
#include "asm/sjasmplus/save_spectrum.h"
#include "syntax/bounds.h"

void room_start(Room *room, Encoder *encoder, Expander *expander, Includes *includes,
                const Settings *settings, RoomCarryover *carryover) {
    *room = (Room){encoder->pass,
                   encoder->program,
                   expander->reader,
                   expander->scopes,
                   encoder->guesses,
                   encoder->layout,
                   encoder,
                   expander,
                   includes,
                   settings,
                   .carryover = carryover};
    encoder->values->memory = (MemoryReader){room, read_device, bind_place};
    room_begin_module(room);
    presume_device(room);
    if (room->device)
        follow_statement(room);
}

void room_begin_module(Room *room) {
    room->options = (SyntaxOptions){0};
    room->pushed_options.count = 0;
    room->pass->language.allows_directives_in_column_0 = room->pass->language.replaces_parts =
        false;
    if (room->pass->language.macros->replaces_parts)
        start_replacing(room);
}

void room_finish(Room *room) {
    finish_lua(room);
    check_presumed_device(room);
    finish_nex(room);
    finish_spectrum_files(room);
    finish_output(room);
}

void room_check(Room *room) {
    Text bytes = buffer_text(&room->program->image.bytes);
    if (!room->first_use.line || room->pass->is_unsettled ||
        text_equal(buffer_text(&room->settled), (Text){bytes.start, room->settled.length}))
        return;
    room->carryover->last_bytes.length = 0;
    buffer_append(&room->carryover->last_bytes, bytes);
    unsettle(room->pass, room->first_use, NULL);
}

void room_free(Room *room) {
    free_devices(room);
    free(room->pushed_options.items);
    buffer_free(&room->settled);
}

void room_carryover_free(RoomCarryover *carryover) {
    buffer_free(&carryover->last_bytes);
    lua_free(carryover->lua);
}

BuildTime build_time(Room *room) {
    enum { MOST_DIGITS = 11 };
    BuildTime *known = &room->carryover->time;
    if (known->seconds)
        return *known;
    const char *epoch = getenv("SOURCE_DATE_EPOCH");
    size_t length = epoch ? strlen(epoch) : 0;
    known->is_given = length && length <= MOST_DIGITS && strspn(epoch, "0123456789") == length;
    known->is_bad = length && !known->is_given;
    known->seconds = known->is_given ? (time_t)strtoll(epoch, NULL, 10) : time(NULL);
    return *known;
}

Text settled_bytes(Room *room, size_t from) {
    Text now = buffer_text(&room->program->image.bytes),
         last = buffer_text(&room->carryover->last_bytes);
    last.length = MIN(last.length, now.length);
    if (room->settled.length < last.length)
        buffer_append(&room->settled, text_from(last, room->settled.length));
    if (room->settled.length < now.length)
        buffer_append(&room->settled, text_from(now, room->settled.length));
    return from < now.length ? text_from(buffer_text(&room->settled), from) : text_of("");
}

void rely_on_bytes(Room *room) {
    if (!room->first_use.line)
        room->first_use = kept_place(room->pass, operation_place(room->pass));
}

bool is_command(const Room *room, const char *word) {
    Text operation = word_text(room->pass->scanner.statement.operation);
    return text_is(text_from(operation, !is_letter(operation.start[0])), word);
}

bool take_number(Room *room, Text *list, const char *what, Span range, int64_t *value) {
    Pass *pass = room->pass;
    Text item = take_item(&pass->language, list);
    const Statement *parsed = item.length ? parse_part(pass, item, false) : NULL;
    return !item.length ||
           (parsed && layout_value_in(room->guesses, operand_expr(parsed, parsed->operands.items),
                                      what, range, value));
}
