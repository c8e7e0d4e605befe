#include "asm/sjasmplus/save_spectrum.h"

#include "asm/sjasmplus/output_file.h"
#include "asm/sjasmplus/parameters.h"
#include "asm/sjasmplus/save_spectrum_memory.h"
#include "spectrum/tape.h"
#include "syntax/bounds.h"

// What is still to be written: the block that `tapout` has opened, and memory without a start.
typedef struct Unwritten {
    const char *path; // NULL if no block is open
    Place place;
    size_t from; // the first of the image's bytes in it
    uint8_t flag;
    VECTOR(MemoryCopy) waiting;
} Unwritten;

static const Span any_word = {0, UINT16_MAX}, any_byte = {0, UINT8_MAX};

static Unwritten *unwritten(Room *room) {
    if (!room->unwritten)
        room->unwritten = NEW(&room->pass->arena, Unwritten);
    return room->unwritten;
}

static void close_block(Room *room) {
    Unwritten *block = unwritten(room);
    if (!block->path)
        return;
    Text bytes = settled_bytes(room, block->from);
    if (bytes.length > LONGEST_BLOCK)
        error_at(room->pass, block->place, "this block has %zu bytes, and a tape's holds %d",
                 bytes.length, LONGEST_BLOCK);
    else
        write_tape_block(open_named_file(room, block->path, FILE_CONTINUED), block->flag, bytes);
    block->path = NULL;
}

// [FLAG]
static void open_block(Room *room, const char *path, Text list) {
    int64_t flag = DATA_FLAG;
    close_block(room);
    if (!take_number(room, &list, "the flag", (Span){INT8_MIN, UINT8_MAX}, &flag) ||
        !check_list_ends(room, list))
        return;
    rely_on_bytes(room);
    open_named_file(room, path, FILE_CONTINUED);
    Unwritten *block = unwritten(room);
    block->path = path;
    block->place = kept_place(room->pass, operation_place(room->pass));
    block->from = room->program->image.bytes.length;
    block->flag = (uint8_t)flag;
}

// [START]
static void save_whole_memory(Room *room, const char *path, Text list, bool is_tape) {
    const Device *device = needed_device(room);
    int64_t start = -1;
    if (device && device->machine != MACHINE_SPECTRUM) {
        refuse(room->pass, "this needs a device such as ZXSPECTRUM48 or ZXSPECTRUM128");
    } else if (device && take_number(room, &list, "the start address", any_word, &start) &&
               check_list_ends(room, list)) {
        MemoryCopy copy = copy_memory(room, device, path, is_tape);
        if (start < 0) {
            PUSH(unwritten(room)->waiting, copy);
            return;
        }
        write_memory_copy(room, &copy, (uint16_t)start);
        free_memory_copy(&copy);
    }
}

// START,LENGTH. A length of 0, or one that is too long, reaches to the end of memory.
static bool take_range(Room *room, Text *list, int64_t length, Range *range) {
    int64_t start = -1;
    if (!take_number(room, list, "an address", any_word, &start) ||
        !take_number(room, list, "the length", any_word, &length))
        return false;
    if (start < 0 || length < 0)
        return refuse(room->pass, "expected the block's address and length");
    *range = (Range){(uint32_t)start, length ? (uint32_t)MIN(start + length, ZX_END) : ZX_END};
    return range->end - range->start <= LONGEST_BLOCK ||
           refuse(room->pass, "a tape's block holds at most %d bytes", LONGEST_BLOCK);
}

// An array's name: a letter, or its number from 1, in the high byte and below the bits of its type.
static bool take_array_name(Room *room, Text *list, TapeHeader *header) {
    enum { LETTER_BITS = 0x1F, NUMBERS = 0x80, CHARACTERS = 0xC0 };
    int64_t name = 0;
    if (!take_number(room, list, "the array's name", any_word, &name))
        return false;
    uint32_t letter = name ? (uint32_t)name & LETTER_BITS : 1;
    header->parameters[0] = (letter | (header->type == NUMBERS_FILE ? NUMBERS : CHARACTERS)) << 8;
    header->parameters[1] = NO_PARAMETER;
    return (letter >= 1 && letter <= 'Z' - 'A' + 1) ||
           refuse(room->pass, "an array's name is a letter from 'A' to 'Z'");
}

// For BASIC, the line to start at and the length without variables. For CODE, where it loads.
static bool take_parameters(Room *room, Text *list, Range range, TapeHeader *header) {
    enum { LINE_LIMIT = 0x4000 };
    if (header->type == NUMBERS_FILE || header->type == CHARACTERS_FILE)
        return take_array_name(room, list, header);
    bool is_basic = header->type == BASIC_FILE;
    int64_t values[] = {is_basic ? NO_PARAMETER : range.start,
                        is_basic ? range.end - range.start : NO_PARAMETER};
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        if (!take_number(room, list, "a header's parameter", any_word, &values[i]))
            return false;
        header->parameters[i] = (uint32_t)values[i];
    }
    return !is_basic || values[0] < LINE_LIMIT || values[0] == NO_PARAMETER ||
           refuse(room->pass, "the line to start at must be below %d", LINE_LIMIT);
}

// TITLE,START,LENGTH[,PARAMETER[,PARAMETER]], or without a header START[,LENGTH[,FLAG]]
static void save_block(Room *room, const char *path, Text list, TapeHeader *header) {
    const Device *device = needed_device(room);
    int64_t flag = DATA_FLAG;
    Range range = {0};
    if (!device || (header && !(header->title = take_file_name(room->pass, &list)).length) ||
        !take_range(room, &list, header ? -1 : 0, &range) ||
        !(header ? take_parameters(room, &list, range, header)
                 : take_number(room, &list, "the flag", any_byte, &flag)) ||
        !check_list_ends(room, list))
        return;
    Buffer bytes = {0}, *tape = open_named_file(room, path, FILE_CONTINUED);
    append_memory(&bytes, device, range.start, range.end - range.start);
    if (header)
        write_tape_file(tape, *header, buffer_text(&bytes));
    else
        write_tape_block(tape, (uint8_t)flag, buffer_text(&bytes));
    buffer_free(&bytes);
}

// The name of a type is the start address's if nothing follows it.
static void save_tape(Room *room, const char *path, Text list) {
    static const char *const types[] = {[BASIC_FILE] = "basic",
                                        [NUMBERS_FILE] = "numbers",
                                        [CHARACTERS_FILE] = "chars",
                                        [CODE_FILE] = "code"};
    Text rest = list, word = take_item(&room->pass->language, &rest);
    for (size_t type = 0; rest.length && type < COUNT_OF(types); type++)
        if (text_is(word, types[type])) {
            save_block(room, path, trim_blanks(rest), &(TapeHeader){.type = (TapeFileType)type});
            return;
        }
    if (rest.length && text_is(word, "headless"))
        save_block(room, path, rest, NULL);
    else
        save_whole_memory(room, path, list, true);
}

void save_spectrum_file(Room *room) {
    if (is_command(room, "tapend")) {
        close_block(room);
        return;
    }
    Text list = room->pass->scanner.statement.text;
    const char *path = take_output_name(room, &list);
    if (!path)
        return;
    if (is_command(room, "savesna"))
        save_whole_memory(room, path, list, false);
    else if (is_command(room, "savetap"))
        save_tape(room, path, list);
    else if (is_command(room, "tapout"))
        open_block(room, path, list);
    else if (check_list_ends(room, list))
        open_named_file(room, path, FILE_EMPTIED);
}

void finish_spectrum_files(Room *room) {
    if (!room->unwritten)
        return;
    close_block(room);
    FOR_EACH (MemoryCopy, copy, room->unwritten->waiting) {
        if (room->program->has_entry)
            write_memory_copy(room, copy, (uint16_t)room->program->entry);
        else
            error_at(room->pass, copy->place, "this needs a start address, here or after 'end'");
        free_memory_copy(copy);
    }
    free(room->unwritten->waiting.items);
    room->unwritten = NULL;
}
