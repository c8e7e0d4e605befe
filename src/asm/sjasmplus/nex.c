#include "asm/sjasmplus/nex.h"

#include "asm/sjasmplus/output_file.h"
#include "spectrum/spectrum.h"
#include "syntax/bounds.h"

Buffer *nex_contents(Room *room) {
    return open_named_file(room, room->nex->path, FILE_CONTINUED);
}

bool need_nex_1_3(Room *room) {
    if (room->nex->must_be_1_2)
        return refuse(room->pass, "this needs NEX 1.3, but 'savenex open' asked for 1.2");
    room->nex->header[NEX_MINOR_VERSION] = '3';
    return true;
}

bool check_before_banks(Room *room) {
    return !room->nex->next_turn || refuse(room->pass, "this must come before the first bank");
}

const uint8_t *next_memory(Room *room, int64_t page, int64_t offset, size_t size) {
    const Device *device = room->device;
    int64_t start = page * device->page_size + offset;
    if (start >= 0 && start + (int64_t)size <= (int64_t)device->page_count * device->page_size)
        return device->memory + start;
    refuse(room->pass, "%zu bytes from there do not lie within the Next's memory", size);
    return NULL;
}

uint32_t bank_in_turn(uint32_t turn) {
    static const uint8_t first_banks[] = {5, 2, 0, 1, 3, 4};
    return turn < COUNT_OF(first_banks) ? first_banks[turn] : turn;
}

uint32_t turn_of_bank(int64_t bank) {
    uint32_t turn = 0;
    while (bank_in_turn(turn) != bank)
        turn++;
    return turn;
}

void start_nex_banks(Room *room) {
    Nex *nex = room->nex;
    if (nex->next_turn)
        return;
    Buffer *out = nex_contents(room);
    if (nex->palette_state == PALETTE_GIVEN && !nex->header[NEX_SCREEN])
        report_warning(&room->pass->diagnostics, WARNING_IGNORED, nex->place,
                       "this file's palette is ignored, since it has no screen");
    if (nex->header[NEX_HAS_COPPER])
        buffer_bytes(out, nex->copper, NEX_COPPER_SIZE);
    store_number(nex->header + NEX_FIRST_BANK_OFFSET, 4, (int64_t)out->length);
}

bool store_nex_bank(Room *room, uint32_t turn, bool only_if_used) {
    Nex *nex = room->nex;
    uint32_t bank = bank_in_turn(turn);
    if (turn < nex->next_turn)
        return refuse(room->pass,
                      "it is too late for bank %u: the order is 5, 2, 0, 1, 3, 4, 6, 7 and up",
                      bank);
    start_nex_banks(room);
    nex->next_turn = turn + 1;
    const uint8_t *bytes = device_page(room->device, 2 * bank);
    if (only_if_used && !bytes[0] && memcmp(bytes, bytes + 1, RAM_BANK_SIZE - 1) == 0)
        return true;
    nex->header[NEX_HAS_BANK + bank] = 1;
    nex->header[NEX_BANKS_STORED]++;
    buffer_bytes(nex_contents(room), bytes, RAM_BANK_SIZE);
    return true;
}

// CRC-32C, continued from the value that earlier bytes gave.
static uint32_t add_to_checksum(uint32_t sum, Text bytes) {
    const uint32_t polynomial = 0x82F63B78;
    sum = ~sum;
    for (size_t i = 0; i < bytes.length; i++) {
        sum ^= (uint8_t)bytes.start[i];
        for (int bit = 0; bit < 8; bit++)
            sum = sum >> 1 ^ (sum & 1 ? polynomial : 0);
    }
    return ~sum;
}

void seal_nex(Room *room) {
    Nex *nex = room->nex;
    Buffer *file = nex_contents(room);
    if (nex->size < NEX_HEADER_SIZE || file->length < nex->size)
        return; // another directive has replaced the file
    if (nex->header[NEX_HAS_CHECKSUM]) {
        uint32_t sum =
            add_to_checksum(0, text_between(file->data + NEX_HEADER_SIZE, file->data + nex->size));
        store_number(nex->header + NEX_CHECKSUM, 4,
                     add_to_checksum(sum, (Text){(const char *)nex->first_header, NEX_CHECKSUM}));
    }
    memcpy(file->data, nex->header, NEX_HEADER_SIZE);
}

Text take_nex_word(Text *list) {
    Text word = list->length ? word_at(list->start) : *list;
    *list = trim_blanks(text_from(*list, word.length));
    return word;
}
