#include "spectrum/loader.h"

#include "spectrum/tape.h"

#define CLEAR "\xFD"
#define CODE "\xAF"
#define FOR "\xEB"
#define LOAD "\xEF"
#define NEXT "\xF3"
#define OUT "\xDF"
#define PEEK "\xBE"
#define POKE "\xF4"
#define RANDOMIZE "\xF9"
#define TO "\xCC"
#define NUMBER VAL "\"%d\""
#define ONE "\xBC\xA7" // SGN PI

enum { LINE_NUMBER = 10 };
// The low byte of the screen's output routine. Pointed at a `ret` of the ROM, it keeps the names
// of files from being printed over the picture.
enum { SCREEN_OUTPUT = 23739, PRINTS = 244, IS_SILENT = 111 };

typedef struct {
    uint32_t start, end;
    size_t paged;
} Part;

typedef struct {
    Part parts[RAM_BANKS];
    size_t count;
    bool hides_names; // of the files that follow a screen
} Parts;

static void write_program_file(Buffer *out, TapeHeader header, Text bytes) {
    char title[TITLE_SIZE];
    header.title.length = MIN(header.title.length, TITLE_SIZE);
    for (size_t i = 0; i < header.title.length; i++) {
        char c = header.title.start[i];
        title[i] = (char)(c >= ' ' && c < 0x7F ? c : ' ');
    }
    header.title.start = title;
    write_tape_file(out, header, bytes);
}

static void write_code(Buffer *out, Text title, Text code, uint32_t start) {
    write_program_file(out, (TapeHeader){CODE_FILE, title, {start, NO_PARAMETER}}, code);
}

// Ends the statements with the jump to the program, and frees them.
static void write_loader(Buffer *out, Text title, Buffer *statements, uint32_t entry) {
    Buffer line = {0};
    buffer_printf(statements, RANDOMIZE USR NUMBER "\r", (int)entry);
    buffer_char(&line, 0); // a line's number has its high byte first
    buffer_char(&line, LINE_NUMBER);
    buffer_word(&line, (uint32_t)statements->length);
    buffer_append(&line, buffer_text(statements));
    write_program_file(out, (TapeHeader){BASIC_FILE, title, {LINE_NUMBER, (uint32_t)line.length}},
                       buffer_text(&line));
    buffer_free(statements);
    buffer_free(&line);
}

void write_code_tape(Buffer *out, Text title, Text code, uint32_t start, const uint32_t *entry) {
    if (entry) {
        Buffer basic = {0};
        if (start >= ABOVE_48K_LOADER)
            buffer_printf(&basic, CLEAR NUMBER ":", (int)start - 1);
        buffer_string(&basic, LOAD "\"\"" CODE ":");
        write_loader(out, title, &basic, *entry);
    }
    write_code(out, title, code, start);
}

// Adds as much of the part as holds all that is marked in it.
static void add_part(Parts *parts, const bool *is_loaded, Part part) {
    while (part.start < part.end && !is_loaded[ram_index(part.start, part.paged)])
        part.start++;
    while (part.start < part.end && !is_loaded[ram_index(part.end - 1, part.paged)])
        part.end--;
    if (part.start < part.end)
        parts->parts[parts->count++] = part;
}

static Parts find_parts(const Spectrum *spectrum, const bool *is_loaded, bool is_screen_first) {
    const Part screen = {ZX_SCREEN, ZX_VARIABLES, 0};
    Parts parts = {0};
    if (is_screen_first)
        add_part(&parts, is_loaded, screen);
    parts.hides_names = parts.count != 0;
    add_part(&parts, is_loaded, (Part){ZX_BASIC, spectrum->is_128k ? ZX_WINDOW : ZX_END, 0});
    for (size_t bank = 0; spectrum->is_128k && bank < RAM_BANKS; bank++)
        if (bank != SCREEN_BANK && bank != MIDDLE_BANK)
            add_part(&parts, is_loaded, (Part){ZX_WINDOW, ZX_END, bank});
    if (!is_screen_first)
        add_part(&parts, is_loaded, screen);
    return parts;
}

// 128 BASIC pages from BANKM whenever it changes ROMs, so that is set too.
static void append_paging(Buffer *basic, const char *digits, const char *subscript) {
    buffer_printf(basic, POKE NUMBER "," NUMBER "+" VAL "\"%s\"%s:" OUT NUMBER "," PEEK NUMBER ":",
                  ZX_BANKM, PAGING_48_ROM, digits, subscript, PAGING_PORT, ZX_BANKM);
}

// BASIC has little room, so this is a loop, and the banks are the digits of a string. After each
// file it pages in the bank for the next, or else the one that the program starts with.
static void append_loads(Buffer *basic, const Spectrum *spectrum, const Parts *parts) {
    char banks[RAM_BANKS + 2] = "";
    for (size_t i = 0; i <= MIN(parts->count, RAM_BANKS); i++)
        banks[i] = (char)('0' + (i < parts->count ? parts->parts[i].paged : spectrum->paged));
    if (banks[0] != '0')
        append_paging(basic, (char[]){banks[0], 0}, "");
    if (!parts->count)
        return;
    buffer_printf(basic, FOR "i=" ONE TO NUMBER ":" LOAD "\"\"" CODE ":", (int)parts->count);
    if (spectrum->is_128k)
        append_paging(basic, banks + 1, "(i)");
    buffer_string(basic, NEXT "i:");
}

static void write_memory_loader(Buffer *out, Text title, const Spectrum *spectrum,
                                const Parts *parts, uint32_t ramtop) {
    Buffer basic = {0};
    buffer_printf(&basic, CLEAR NUMBER ":", (int)ramtop);
    if (parts->hides_names)
        buffer_printf(&basic, POKE NUMBER "," NUMBER ":", SCREEN_OUTPUT, IS_SILENT);
    append_loads(&basic, spectrum, parts);
    if (parts->hides_names)
        buffer_printf(&basic, POKE NUMBER "," NUMBER ":", SCREEN_OUTPUT, PRINTS);
    write_loader(out, title, &basic, spectrum->start);
}

void write_memory_tape(Buffer *out, Text title, const Spectrum *spectrum, const bool *is_loaded,
                       uint32_t ramtop) {
    Parts parts = find_parts(spectrum, is_loaded, !ramtop || ramtop + 1 >= ABOVE_ANY_LOADER);
    if (ramtop)
        write_memory_loader(out, title, spectrum, &parts, ramtop);
    for (const Part *part = parts.parts; part < parts.parts + parts.count; part++) {
        Buffer code = {0};
        for (uint32_t address = part->start; address < part->end; address++)
            buffer_char(&code, (char)spectrum->ram[ram_index(address, part->paged)]);
        write_code(out, title, buffer_text(&code), part->start);
        buffer_free(&code);
    }
}
