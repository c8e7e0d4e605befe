#include "asm/sjasmplus/nex_screen.h"

// The flags of the header's NEX_SCREEN.
enum {
    SCREEN_LAYER_2 = 1,
    SCREEN_ULA = 2,
    SCREEN_LOW_RESOLUTION = 4,
    SCREEN_HIGH_RESOLUTION = 8,
    SCREEN_HIGH_COLOUR = 16,
    SCREEN_LATER = 64, // one of version 1.3, which NEX_LATER_SCREEN names
    SCREEN_HAS_NO_PALETTE = 128,
    SCREENS_WITH_PALETTE = SCREEN_LAYER_2 | SCREEN_LOW_RESOLUTION | SCREEN_LATER,
};

enum { COLOUR_COUNT = 256, ULA_PAGE = 10, LAYER_2_PAGE = 18, ULA_BANK = 5 };

typedef struct Screen {
    const char *name;
    bool (*store)(Room *room, const struct Screen *screen, Text list);
    uint8_t flag, later_kind;
    uint8_t page;       // where the Next shows it from
    uint8_t part_count; // there; each part starts a page
    uint32_t size;
    int32_t width, height; // of a BMP file that stands for it
} Screen;

typedef struct {
    int32_t width, height;
    const uint8_t *colours; // blue, green, red and a spare byte for each
    const uint8_t *top_row;
    ptrdiff_t row_step;
} Picture;

static bool take_picture(Room *room, Text *list, Picture *picture) {
    enum { PIXELS = 10, INFO_SIZE = 14, WIDTH = 18, HEIGHT = 22, DEPTH = 28, PACKING = 30 };
    enum { COLOURS = 54, LEAST_SIZE = COLOURS + 4 * COLOUR_COUNT };
    Text name = take_file_name(room->pass, list);
    const File *file = find_input(room->includes, name);
    if (!file)
        return false;
    const uint8_t *bytes = (const uint8_t *)file->bytes.data;
    if (file->bytes.length >= LEAST_SIZE && memcmp(bytes, "BM", 2) == 0 &&
        load_number(bytes + INFO_SIZE, 4) == COLOURS - INFO_SIZE &&
        load_number(bytes + DEPTH, 2) == 8 && !load_number(bytes + PACKING, 4)) {
        int64_t start = load_number(bytes + PIXELS, 4), width = load_number(bytes + WIDTH, 4),
                height = (int32_t)load_number(bytes + HEIGHT, 4), rows = MAX(height, -height);
        // Unless the height is negative, the bottom row comes first.
        if (MAX(width, rows) <= UINT16_MAX && start + width * rows <= (int64_t)file->bytes.length) {
            *picture = (Picture){(int32_t)width, (int32_t)rows, bytes + COLOURS,
                                 bytes + start + (height > 0 ? width * (rows - 1) : 0),
                                 (ptrdiff_t)(height > 0 ? -width : width)};
            return true;
        }
    }
    error_at(room->pass, place_of(room->pass, name.start),
             "expected a whole BMP file of 256 colours, uncompressed and with a 40-byte header");
    return false;
}

// A colour is RRRGGGBB, and then a byte with the last bit of blue.
static void use_picture_palette(Nex *nex, const Picture *picture) {
    for (size_t i = 0; i < COLOUR_COUNT; i++) {
        const uint8_t *colour = picture->colours + 4 * i;
        int blue = colour[0] >> 5, green = colour[1] >> 5, red = colour[2] >> 5;
        store_number(nex->palette + 2 * i, 2, red << 5 | green << 2 | blue >> 1 | (blue & 1) << 8);
    }
    nex->palette_state = PALETTE_GIVEN;
}

static void use_default_palette(Nex *nex) {
    for (size_t i = 0; i < COLOUR_COUNT; i++) {
        nex->palette[2 * i] = (uint8_t)i;
        nex->palette[2 * i + 1] = (i & 3) != 0;
    }
    nex->palette_state = PALETTE_GIVEN;
}

static bool use_memory_palette(Room *room, int64_t page, int64_t offset) {
    const uint8_t *colours = next_memory(room, page, offset, NEX_PALETTE_SIZE);
    if (!colours)
        return false;
    memcpy(room->nex->palette, colours, NEX_PALETTE_SIZE);
    room->nex->palette_state = PALETTE_GIVEN;
    return true;
}

void set_nex_palette(Room *room, Text list) {
    static const Parameters parameters = {{"the page", {0, NEX_LAST_PAGE}, false, 0},
                                          {"the offset", {0, IMAGE_LIMIT}, false, 0}};
    Nex *nex = room->nex;
    Text word = take_nex_word(&list);
    int64_t values[MOST_PARAMETERS];
    Picture picture;
    if (!check_before_banks(room))
        return;
    if (nex->palette_state || nex->header[NEX_SCREEN]) {
        refuse(room->pass, "a NEX file has one palette, which comes before its screen");
    } else if (text_is(word, "mem")) {
        if (read_parameters(room, list, parameters, values))
            use_memory_palette(room, values[0], values[1]);
    } else if (text_is(word, "bmp")) {
        if (take_picture(room, &list, &picture) && check_list_ends(room, list))
            use_picture_palette(nex, &picture);
    } else if (!text_is_among(word, "none default")) {
        error_at(room->pass, place_of(room->pass, word.start),
                 "expected none, default, mem or bmp");
    } else if (check_list_ends(room, list)) {
        nex->palette_state = PALETTE_NONE;
        if (text_is(word, "default"))
            use_default_palette(nex);
    }
}

// Notes the screen in the header, and appends its palette.
static bool start_screen(Room *room, const Screen *screen) {
    Nex *nex = room->nex;
    if (screen->later_kind && !need_nex_1_3(room))
        return false;
    nex->header[NEX_SCREEN] = screen->flag;
    nex->header[NEX_LATER_SCREEN] = screen->later_kind;
    if (!(screen->flag & SCREENS_WITH_PALETTE))
        return true;
    if (nex->palette_state == PALETTE_GIVEN)
        buffer_bytes(nex_contents(room), nex->palette, NEX_PALETTE_SIZE);
    else
        nex->header[NEX_SCREEN] |= SCREEN_HAS_NO_PALETTE;
    return true;
}

static bool store_as_shown(Room *room, const Screen *screen) {
    if (!start_screen(room, screen))
        return false;
    for (uint32_t i = 0; i < screen->part_count; i++)
        buffer_bytes(nex_contents(room), device_page(room->device, screen->page + i),
                     screen->size / screen->part_count);
    return true;
}

static bool store_ula(Room *room, const Screen *screen, Text list) {
    return check_list_ends(room, list) && store_as_shown(room, screen);
}

static bool store_high_resolution(Room *room, const Screen *screen, Text list) {
    static const Parameters parameters = {{"the ink", {0, 7}, true, 0}};
    int64_t values[MOST_PARAMETERS];
    if (!read_parameters(room, list, parameters, values))
        return false;
    room->nex->header[NEX_SCREEN_COLOUR] = (uint8_t)(values[0] << 3);
    return store_as_shown(room, screen);
}

static bool store_pixels(Room *room, const Screen *screen, Text list) {
    static const Parameters parameters = {
        {"the page", {-1, NEX_LAST_PAGE}, true, -1},
        {"the offset", {-IMAGE_LIMIT, IMAGE_LIMIT}, false, 0},
        {"the palette's page", {-1, NEX_LAST_PAGE}, true, -1},
        {"the palette's offset", {-IMAGE_LIMIT, IMAGE_LIMIT}, false, 0}};
    int64_t values[MOST_PARAMETERS];
    if (!read_parameters(room, list, parameters, values) ||
        (values[2] >= 0 && !room->nex->palette_state &&
         !use_memory_palette(room, values[2], values[3])))
        return false;
    if (values[0] < 0)
        return store_as_shown(room, screen);
    const uint8_t *pixels = next_memory(room, values[0], values[1], screen->size);
    if (!pixels || !start_screen(room, screen))
        return false;
    buffer_bytes(nex_contents(room), pixels, screen->size);
    return true;
}

static bool store_tiles(Room *room, const Screen *screen, Text list) {
    static const Parameters parameters = {{"register 6Bh", {0, 255}, false, 0},
                                          {"register 6Ch", {0, 255}, false, 0},
                                          {"register 6Eh", {0, 255}, false, 0},
                                          {"register 6Fh", {0, 255}, false, 0},
                                          {"the flag for storing bank 5", {0, 1}, true, 1}};
    int64_t values[MOST_PARAMETERS];
    if (!read_parameters(room, list, parameters, values) || !start_screen(room, screen))
        return false;
    for (size_t i = 0; i < 4; i++)
        room->nex->header[NEX_TILE_REGISTERS + i] = (uint8_t)values[i];
    return !values[4] || store_nex_bank(room, turn_of_bank(ULA_BANK), false);
}

// clang-format off
static const Screen screens[] = {
    {"l2",     store_pixels,          SCREEN_LAYER_2,         0, LAYER_2_PAGE, 1, 49152, 256, 192},
    {"lr",     store_pixels,          SCREEN_LOW_RESOLUTION,  0, ULA_PAGE,     2, 12288, 128,  96},
    {"l2_320", store_pixels,          SCREEN_LATER,           1, LAYER_2_PAGE, 1, 81920, 320, 256},
    {"l2_640", store_pixels,          SCREEN_LATER,           2, LAYER_2_PAGE, 1, 81920, 640, 256},
    {"tile",   store_tiles,           SCREEN_LATER,           3, 0,            0,     0,  -1,  -1},
    {"scr",    store_ula,             SCREEN_ULA,             0, ULA_PAGE,     1,  6912,  -1,  -1},
    {"shc",    store_ula,             SCREEN_HIGH_COLOUR,     0, ULA_PAGE,     2, 12288,  -1,  -1},
    {"shr",    store_high_resolution, SCREEN_HIGH_RESOLUTION, 0, ULA_PAGE,     2, 12288,  -1,  -1},
};
// clang-format on

// The later screens go column by column, and the widest has two pixels in a byte.
static void append_picture(Buffer *out, const Picture *picture, const Screen *screen) {
    int32_t height = picture->height, width = (int32_t)screen->size / height;
    for (int32_t i = 0; i < width * height; i++) {
        ptrdiff_t x = screen->later_kind ? i / height : i % width,
                  y = screen->later_kind ? i % height : i / width;
        const uint8_t *row = picture->top_row + y * picture->row_step;
        buffer_char(out, (char)(width == picture->width ? row[x]
                                                        : row[2 * x] << 4 | (row[2 * x + 1] & 15)));
    }
}

static void store_picture(Room *room, Text list) {
    static const Parameters parameters = {{"the flag for storing the palette", {0, 1}, true, 1},
                                          {"the palette's offset", {-1, 15}, true, 0}};
    int64_t values[MOST_PARAMETERS];
    Picture picture;
    if (!take_picture(room, &list, &picture) || !read_parameters(room, list, parameters, values))
        return;
    if (values[0] && !room->nex->palette_state)
        use_picture_palette(room->nex, &picture);
    for (const Screen *screen = screens; screen < screens + COUNT_OF(screens); screen++)
        if (screen->width == picture.width && screen->height == picture.height) {
            if (screen->later_kind)
                room->nex->header[NEX_SCREEN_COLOUR] = (uint8_t)MAX(values[1], 0);
            if (start_screen(room, screen))
                append_picture(nex_contents(room), &picture, screen);
            return;
        }
    refuse(room->pass, "the picture is %dx%d, not 256x192, 128x96, 320x256 or 640x256",
           picture.width, picture.height);
}

void store_nex_screen(Room *room, Text list) {
    Text word = take_nex_word(&list);
    if (room->nex->header[NEX_SCREEN]) {
        refuse(room->pass, "a NEX file has only one screen");
        return;
    }
    if (!check_before_banks(room))
        return;
    for (size_t i = 0; i < COUNT_OF(screens); i++)
        if (text_is(word, screens[i].name)) {
            screens[i].store(room, &screens[i], list);
            return;
        }
    if (text_is(word, "bmp"))
        store_picture(room, list);
    else
        error_at(room->pass, place_of(room->pass, word.start),
                 "expected l2, l2_320, l2_640, lr, scr, shc, shr, tile or bmp");
}
