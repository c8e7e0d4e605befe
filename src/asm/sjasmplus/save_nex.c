#include "asm/sjasmplus/save_nex.h"

#include "asm/sjasmplus/nex.h"
#include "asm/sjasmplus/nex_screen.h"
#include "asm/sjasmplus/output_file.h"

enum { LAST_BANK = NEX_BANK_COUNT - 1, BANKS_IN_1MB = 48 };

// A command that only sets fields of the header, one for each parameter.
typedef struct {
    const char *name;
    bool needs_1_3;
    Parameters parameters;
    struct {
        uint8_t offset, size;
    } fields[MOST_PARAMETERS];
} Setting;

// clang-format off
static const Setting settings[] = {
    {"core", false,
     {{"the core's major version", {0, 15}, false, 0},
      {"the core's minor version", {0, 15}, false, 0},
      {"the core's revision", {0, 255}, false, 0}},
     {{NEX_CORE, 1}, {NEX_CORE + 1, 1}, {NEX_CORE + 2, 1}}},
    {"cfg", false,
     {{"the border's colour", {0, 7}, false, 0},
      {"the file handle's address", {0, 0xFFFE}, true, 0},
      {"the flag for keeping the registers", {0, 1}, true, 0},
      {"the flag for 2 MB", {0, 1}, true, 0}},
     {{NEX_BORDER, 1}, {NEX_FILE_HANDLE, 2}, {NEX_KEEPS_REGISTERS, 1}, {NEX_NEEDS_2MB, 1}}},
    {"cfg3", true,
     {{"the flag for a checksum", {0, 1}, false, 0},
      {"the flag for keeping the expansion bus", {0, 1}, true, 0},
      {"the address for the command line", {0, 0xFFFF}, true, 0},
      {"the size for the command line", {0, 2048}, false, 0}},
     {{NEX_HAS_CHECKSUM, 1}, {NEX_KEEPS_BUS, 1}, {NEX_ARGUMENTS, 2}, {NEX_ARGUMENTS_SIZE, 2}}},
    {"bar", false,
     {{"the flag for a loading bar", {0, 1}, false, 0},
      {"the bar's colour", {0, 255}, false, 0},
      {"the delay before the start", {0, 255}, true, 0},
      {"the delay after each bank", {0, 255}, true, 0},
      {"the bar's row", {0, 255}, true, 254}},
     {{NEX_HAS_BAR, 1}, {NEX_BAR_COLOUR, 1}, {NEX_START_DELAY, 1}, {NEX_BANK_DELAY, 1},
      {NEX_BAR_ROW, 1}}},
};
// clang-format on

static void apply_setting(Room *room, const Setting *setting, Text list) {
    int64_t values[MOST_PARAMETERS];
    if ((setting->needs_1_3 && !need_nex_1_3(room)) ||
        !read_parameters(room, list, setting->parameters, values))
        return;
    for (size_t i = 0; i < MOST_PARAMETERS; i++)
        store_number(room->nex->header + setting->fields[i].offset, setting->fields[i].size,
                     values[i]);
}

static bool is_open(const Room *room) {
    return room->nex && room->nex->is_open;
}

// It is open even after a wrong number, so that one mistake gives one error.
static void open_nex(Room *room, Text list) {
    static const Parameters parameters = {{"the start address", {0, 0xFFFF}, true, -1},
                                          {"the stack's address", {0, PAGE_SIZE}, true, 0xFFFE},
                                          {"the entry bank", {0, LAST_BANK}, true, 0},
                                          {"the version", {0, 3}, true, 0}};
    static const uint8_t usual_core[] = {2, 0, 28};
    Pass *pass = room->pass;
    const char *path = take_output_name(room, &list);
    int64_t values[MOST_PARAMETERS] = {0};
    if (path && read_parameters(room, list, parameters, values) && values[3] == 1)
        refuse(pass, "the version is 2 for NEX 1.2, or 3 for NEX 1.3");
    Nex *nex = NEW(&pass->arena, Nex);
    *nex = (Nex){.path = path ? path : "",
                 .place = kept_place(pass, operation_place(pass)),
                 .is_open = true,
                 .has_start = values[0] >= 0,
                 .must_be_1_2 = values[3] == 2,
                 .header = "NextV1.2",
                 .previous = room->nex};
    room->nex = nex;
    store_number(nex->header + NEX_START, 2, MAX(values[0], 0));
    store_number(nex->header + NEX_STACK, 2, values[1]);
    store_number(nex->header + NEX_ENTRY_BANK, 1, values[2]);
    memcpy(nex->header + NEX_CORE, usual_core, sizeof usual_core);
    memcpy(nex->first_header, nex->header, sizeof nex->first_header);
    if (values[3] == 3)
        need_nex_1_3(room);
    buffer_repeat(open_named_file(room, nex->path, FILE_EMPTIED), 0, NEX_HEADER_SIZE);
}

static void set_copper(Room *room, Text list) {
    static const Parameters parameters = {{"the page", {0, NEX_LAST_PAGE}, false, 0},
                                          {"the offset", {-IMAGE_LIMIT, IMAGE_LIMIT}, false, 0}};
    int64_t values[MOST_PARAMETERS];
    if (!need_nex_1_3(room) || !check_before_banks(room) ||
        !read_parameters(room, list, parameters, values))
        return;
    const uint8_t *program = next_memory(room, values[0], values[1], NEX_COPPER_SIZE);
    if (program) {
        memcpy(room->nex->copper, program, NEX_COPPER_SIZE);
        room->nex->header[NEX_HAS_COPPER] = 1;
    }
}

static void store_listed_banks(Room *room, Text list) {
    do {
        int64_t bank = -1;
        if (!take_number(room, &list, "a bank", (Span){0, LAST_BANK}, &bank) ||
            (bank < 0 && !refuse(room->pass, "expected a bank")) ||
            !store_nex_bank(room, turn_of_bank(bank), false))
            return;
    } while (list.length);
}

static void store_used_banks(Room *room, Text list) {
    const Parameters parameters = {{"the first bank",
                                    {0, LAST_BANK},
                                    true,
                                    bank_in_turn(MIN(room->nex->next_turn, LAST_BANK))},
                                   {"the last bank", {0, LAST_BANK}, true, LAST_BANK}};
    int64_t values[MOST_PARAMETERS];
    if (!read_parameters(room, list, parameters, values))
        return;
    uint32_t turn = turn_of_bank(values[0]), last = turn_of_bank(values[1]);
    if (last < turn)
        refuse(room->pass, "the last bank comes before the first, in the order 5, 2, 0, 1, 3");
    while (turn <= last && store_nex_bank(room, turn, true))
        turn++;
}

// The list names files to append.
static void close_nex(Room *room, Text list) {
    Nex *nex = room->nex;
    start_nex_banks(room);
    while (list.length) {
        const File *file = find_input(room->includes, take_file_name(room->pass, &list));
        if (file)
            buffer_append(nex_contents(room), buffer_text(&file->bytes));
        list = text_trim(list);
    }
    if (nex->header[NEX_MINOR_VERSION] == '2') {
        store_number(nex->header + NEX_FIRST_BANK_OFFSET, 4, 0);
        nex->header[NEX_BAR_ROW] = 0;
    }
    if (!nex->header[NEX_NEEDS_2MB] &&
        memchr(nex->header + NEX_HAS_BANK + BANKS_IN_1MB, 1, NEX_BANK_COUNT - BANKS_IN_1MB))
        error_at(room->pass, nex->place,
                 "this file has banks from %d up, so 'savenex cfg' must ask for 2 MB",
                 BANKS_IN_1MB);
    nex->is_open = false;
    nex->size = nex_contents(room)->length;
    seal_nex(room);
}

static const struct {
    const char *name;
    void (*run)(Room *room, Text list);
} commands[] = {{"open", open_nex},     {"palette", set_nex_palette}, {"screen", store_nex_screen},
                {"copper", set_copper}, {"bank", store_listed_banks}, {"auto", store_used_banks},
                {"close", close_nex}};

static bool check_state(Room *room, Text word) {
    if (room->device->machine != MACHINE_NEXT)
        return refuse(room->pass, "'savenex' needs 'device zxspectrumnext'");
    if (is_open(room) != text_is(word, "open"))
        return true;
    return refuse(room->pass, is_open(room) ? "a NEX file is open already; see 'savenex close'"
                                            : "this needs a 'savenex open' before it");
}

void save_nex(Room *room) {
    Text list = room->pass->scanner.statement.text, word = take_nex_word(&list);
    if (!needed_device(room))
        return;
    if (room->settings->output_is_named) {
        const char *path = text_is(word, "open") ? take_output_name(room, &list) : NULL;
        if (path)
            open_named_file(room, path, FILE_EMPTIED); // for its warning
        return;
    }
    if (!check_state(room, word))
        return;
    for (size_t i = 0; i < COUNT_OF(settings); i++)
        if (text_is(word, settings[i].name)) {
            apply_setting(room, &settings[i], list);
            return;
        }
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        if (text_is(word, commands[i].name)) {
            commands[i].run(room, list);
            return;
        }
    error_at(room->pass, place_of(room->pass, word.start),
             "expected open, core, cfg, cfg3, bar, palette, screen, copper, bank, auto or close");
}

// A file that was given no start address gets that of `end`.
void finish_nex(Room *room) {
    if (is_open(room))
        close_nex(room, text_of(""));
    for (; room->nex; room->nex = room->nex->previous)
        if (!room->nex->has_start && room->program->has_entry) {
            store_number(room->nex->header + NEX_START, 2, room->program->entry);
            store_number(room->nex->first_header + NEX_START, 2, room->program->entry);
            seal_nex(room);
        }
}
