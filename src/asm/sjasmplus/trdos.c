#include "asm/sjasmplus/trdos.h"

#include "asm/sjasmplus/output_file.h"
#include "asm/sjasmplus/parameters.h"
#include "source/character.h"

enum { TRACK_SECTORS = 16, DISK_SECTORS = 160 * TRACK_SECTORS, MOST_FILES = 128, NAME_SIZE = 8 };
enum { MOST_FILE_SECTORS = 255, TRDOS_MARK = 0x10, TWO_SIDES_OF_80_TRACKS = 0x16 };
// What the first byte of an entry may be instead of a letter.
enum { END_OF_CATALOGUE = 0, DELETED = 1 };

// Where the facts about the disk are.
enum {
    DISK_FREE_POSITION = 0x8E1,
    DISK_TYPE = 0x8E3,
    DISK_FILE_COUNT = 0x8E4,
    DISK_FREE_SECTORS = 0x8E5,
    DISK_MARK = 0x8E7,
    DISK_PASSWORD = 0x8EA,
    DISK_DELETED_COUNT = 0x8F4,
    DISK_LABEL = 0x8F5,
    DISK_FACTS_END = 0x900,
};

// A position is a sector and a track. These count sectors from the disk's start.
static size_t load_position(const uint8_t *at) {
    return at[0] + (size_t)at[1] * TRACK_SECTORS;
}

static void store_position(uint8_t *at, size_t position) {
    at[0] = position % TRACK_SECTORS;
    at[1] = (uint8_t)(position / TRACK_SECTORS);
}

// Cut, or filled with blanks.
static void store_text(uint8_t *at, size_t size, Text text) {
    memset(at, ' ', size);
    memcpy(at, text.start, MIN(size, text.length));
}

// In the source's own bytes. Valid until the pass's scratch is next used.
static Text take_saved_name(Pass *pass, Text *list) {
    *list = text_trim(*list);
    Text name = take_file_name(pass, list);
    pass->scratch.length = 0;
    append_as_saved(&pass->scratch, name);
    return buffer_text(&pass->scratch);
}

bool take_trdos_name(Room *room, Text *list, TrdosName *name) {
    name->place = place_of(room->pass, text_trim(*list).start);
    Text text = take_saved_name(room->pass, list), base = text, extension = text_of("");
    for (size_t i = 0; i < text.length; i++)
        if (text.start[i] == '.') {
            base.length = i;
            extension = text_from(text, i + 1);
        }
    store_text(name->bytes, NAME_SIZE, base);
    store_text(name->bytes + ENTRY_TYPE, ENTRY_LENGTH - ENTRY_TYPE, extension);
    name->length = extension.length > 1 && !is_basic(name) ? ENTRY_LENGTH : ENTRY_ADDRESS;
    return text.length > 0;
}

void format_trdos_disk(Room *room, const char *path, Text list) {
    enum { PASSWORD_SIZE = 9 };
    Buffer *file = open_named_file(room, path, FILE_EMPTIED);
    buffer_repeat(file, 0, (size_t)DISK_SECTORS * SECTOR_SIZE);
    uint8_t *disk = (uint8_t *)file->data;
    store_position(disk + DISK_FREE_POSITION, TRACK_SECTORS);
    store_number(disk + DISK_FREE_SECTORS, 2, DISK_SECTORS - TRACK_SECTORS);
    disk[DISK_TYPE] = TWO_SIDES_OF_80_TRACKS;
    disk[DISK_MARK] = TRDOS_MARK;
    store_text(disk + DISK_PASSWORD, PASSWORD_SIZE, text_of(""));
    Text label = list.length ? take_saved_name(room->pass, &list) : list;
    if (label.length > NAME_SIZE)
        report_warning(&room->pass->diagnostics, WARNING_TRUNCATION, operation_place(room->pass),
                       "the disk's label is cut to %d characters", NAME_SIZE);
    store_text(disk + DISK_LABEL, NAME_SIZE, label);
    check_list_ends(room, list);
}

static bool is_disk(Text file) {
    return file.length >= DISK_FACTS_END && file.start[DISK_MARK] == TRDOS_MARK;
}

// The first entry with the name, from that one on; MOST_FILES if there is none.
static size_t find_entry(const uint8_t *disk, const TrdosName *name, size_t from) {
    for (size_t i = from; i < MOST_FILES && disk[i * ENTRY_SIZE] != END_OF_CATALOGUE; i++)
        if (memcmp(disk + i * ENTRY_SIZE, name->bytes, name->length) == 0)
            return i;
    return MOST_FILES;
}

bool find_on_trdos_disk(Room *room, Text disk, Text *list, Text *contents) {
    TrdosName name;
    if (!take_trdos_name(room, list, &name))
        return false;
    if (!is_disk(disk))
        return refuse(room->pass, "this is not a TR-DOS disk image");
    size_t index = find_entry((const uint8_t *)disk.start, &name, 0);
    if (index == MOST_FILES)
        return error_at(room->pass, name.place, "the disk has no such file");
    const uint8_t *entry = (const uint8_t *)disk.start + index * ENTRY_SIZE;
    size_t start = load_position(entry + ENTRY_POSITION) * SECTOR_SIZE,
           length = load_number(entry + ENTRY_LENGTH, 2);
    if (start + length > disk.length)
        return error_at(room->pass, name.place, "the disk image ends before this file does");
    *contents = (Text){disk.start + start, length};
    return true;
}

static void delete_entry(uint8_t *disk, size_t index) {
    disk[index * ENTRY_SIZE] = DELETED;
    disk[DISK_DELETED_COUNT]++;
}

// Deletes all but the last file with the name, and finds that.
static size_t keep_last_entry(uint8_t *disk, const TrdosName *name) {
    size_t last = find_entry(disk, name, 0);
    for (size_t next; (next = find_entry(disk, name, last + 1)) < MOST_FILES; last = next)
        delete_entry(disk, last);
    return last;
}

static size_t end_of_file(const uint8_t *entry) {
    return load_position(entry + ENTRY_POSITION) + entry[ENTRY_SECTORS];
}

static void move_free_position(uint8_t *disk, int64_t sectors) {
    uint8_t *position = disk + DISK_FREE_POSITION, *count = disk + DISK_FREE_SECTORS;
    store_position(position, load_position(position) + (size_t)sectors);
    store_number(count, 2, load_number(count, 2) - sectors);
}

// Only the disk's last file gives its sectors back.
static void delete_files(uint8_t *disk, const TrdosName *name) {
    size_t index = keep_last_entry(disk, name);
    uint8_t *entry = disk + index * ENTRY_SIZE;
    if (index == MOST_FILES)
        return;
    if (index + 1 == disk[DISK_FILE_COUNT] &&
        end_of_file(entry) == load_position(disk + DISK_FREE_POSITION)) {
        move_free_position(disk, -entry[ENTRY_SECTORS]);
        entry[0] = END_OF_CATALOGUE;
        disk[DISK_FILE_COUNT]--;
    } else {
        delete_entry(disk, index);
    }
}

// A file that is being put on a disk.
typedef struct {
    TrdosName name;
    Buffer bytes;
    int64_t address_field, length_field;
} Addition;

// Gives the bytes sectors of their own at a position, and moves the files from there on. An image
// may end where its last file does, so it grows as needed.
static bool insert_sectors(Room *room, Buffer *file, size_t position, Text bytes) {
    uint8_t *disk = (uint8_t *)file->data;
    size_t sectors = (size_t)sectors_for((int64_t)bytes.length),
           free_sectors = load_number(disk + DISK_FREE_SECTORS, 2),
           end = load_position(disk + DISK_FREE_POSITION);
    if (position < TRACK_SECTORS || position > end)
        return refuse(room->pass, "the disk's catalogue is damaged");
    if (sectors > free_sectors)
        return refuse(room->pass, "this needs %zu sectors, and the disk has only %zu free", sectors,
                      free_sectors);
    move_free_position(disk, (int64_t)sectors);
    size_t start = position * SECTOR_SIZE, moved = (end - position) * SECTOR_SIZE,
           gap = sectors * SECTOR_SIZE, size = start + (moved ? gap + moved : bytes.length);
    buffer_pad(file, size, 0);
    if (moved)
        memmove(file->data + start + gap, file->data + start, moved);
    memcpy(file->data + start, bytes.start, bytes.length);
    return true;
}

static void add_file(Room *room, Buffer *file, const Addition *addition) {
    uint8_t *disk = (uint8_t *)file->data;
    const TrdosName *name = &addition->name;
    size_t position = load_position(disk + DISK_FREE_POSITION), index = disk[DISK_FILE_COUNT];
    if (index >= MOST_FILES || disk[index * ENTRY_SIZE] != END_OF_CATALOGUE) {
        refuse(room->pass, "the disk's catalogue is %s", index == MOST_FILES ? "full" : "damaged");
        return;
    }
    if (find_entry(disk, name, 0) < MOST_FILES)
        report_warning(&room->pass->diagnostics, WARNING_OUTPUT, name->place,
                       "the disk has a file of this name already; | before the name replaces it");
    uint8_t *entry = disk + index * ENTRY_SIZE;
    store_number(entry + ENTRY_ADDRESS, 2, addition->address_field);
    memcpy(entry, name->bytes, name->length);
    store_number(entry + ENTRY_LENGTH, 2, addition->length_field);
    store_number(entry + ENTRY_SECTORS, 1, sectors_for((int64_t)addition->bytes.length));
    store_position(entry + ENTRY_POSITION, position);
    disk[DISK_FILE_COUNT]++;
    insert_sectors(room, file, position, buffer_text(&addition->bytes));
}

// The file's length stays: this is how a loader carries the rest of its program with it.
static void extend_file(Room *room, Buffer *file, const Addition *addition) {
    uint8_t *disk = (uint8_t *)file->data;
    size_t index = keep_last_entry(disk, &addition->name),
           sectors = (size_t)sectors_for((int64_t)addition->bytes.length);
    uint8_t *entry = disk + index * ENTRY_SIZE;
    if (index == MOST_FILES) {
        error_at(room->pass, addition->name.place, "the disk has no such file");
        return;
    }
    if (entry[ENTRY_SECTORS] + sectors > MOST_FILE_SECTORS) {
        refuse(room->pass, "a file has at most %d sectors", MOST_FILE_SECTORS);
        return;
    }
    size_t position = end_of_file(entry);
    entry[ENTRY_SECTORS] += (uint8_t)sectors;
    while (++index < MOST_FILES && disk[index * ENTRY_SIZE] != END_OF_CATALOGUE) {
        uint8_t *later = disk + index * ENTRY_SIZE + ENTRY_POSITION;
        store_position(later, load_position(later) + sectors);
    }
    insert_sectors(room, file, position, buffer_text(&addition->bytes));
}

// NAME,ADDRESS,LENGTH[,LINE[,LENGTH_WITHOUT_VARIABLES]]
static bool read_addition(Room *room, Text list, bool is_extension, Addition *addition) {
    enum { MOST_BYTES = MOST_FILE_SECTORS * SECTOR_SIZE, LINE_MARK = 0xAA80, LAST_LINE = 9999 };
    const Parameters parameters = {
        {"the address", {0, 0xFFFF}, false, 0},
        {"the length", {1, MOST_BYTES}, false, 0},
        {is_extension ? NULL : "the line to start at", {-1, 0xFFFF}, true, -1},
        {"the length without variables", {-1, MOST_BYTES}, true, -1}};
    int64_t values[MOST_PARAMETERS];
    if (!take_trdos_name(room, &list, &addition->name) ||
        !read_parameters(room, list, parameters, values) ||
        !check_in_memory(room, values[0], values[1]))
        return false;
    int64_t address = values[0], length = values[1], line = values[2], program_length = values[3];
    bool is_program = is_basic(&addition->name);
    if (program_length >= 0 && (!is_program || program_length > length))
        return refuse(room->pass, "the length without variables is that of a part of a .B file");
    addition->address_field = is_program ? length : address;
    addition->length_field = program_length < 0 ? length : program_length;
    append_memory(&addition->bytes, room->device, (uint32_t)address, (size_t)length);
    if (line >= 0 && is_program && line <= LAST_LINE) {
        buffer_word(&addition->bytes, LINE_MARK);
        buffer_word(&addition->bytes, (uint32_t)line);
    } else if (line >= 0) {
        report_warning(&room->pass->diagnostics, WARNING_IGNORED, operation_place(room->pass),
                       "the line is ignored: only a .B file has one, of at most %d", LAST_LINE);
    }
    return addition->bytes.length <= MOST_BYTES ||
           refuse(room->pass, "a file has at most %d sectors", MOST_FILE_SECTORS);
}

void add_to_trdos_disk(Room *room, const char *path, Text list) {
    list = text_trim(list);
    bool replaces = list.length && list.start[0] == '|',
         extends = list.length && list.start[0] == '&';
    Addition addition = {0};
    if (read_addition(room, text_from(list, replaces || extends), extends, &addition)) {
        Buffer *file = open_named_file(room, path, FILE_CONTINUED);
        if (!is_disk(buffer_text(file))) {
            refuse(room->pass, "'%s' is not a TR-DOS disk image; 'emptytrd' makes one", path);
        } else if (extends) {
            extend_file(room, file, &addition);
        } else {
            if (replaces)
                delete_files((uint8_t *)file->data, &addition.name);
            add_file(room, file, &addition);
        }
    }
    buffer_free(&addition.bytes);
}
