#include "asm/sjasmplus/parameters.h"

#include "syntax/bounds.h"

bool read_parameters(Room *room, Text list, const Parameters parameters,
                     int64_t values[MOST_PARAMETERS]) {
    for (size_t i = 0; i < MOST_PARAMETERS; i++)
        values[i] = parameters[i].usual;
    for (size_t i = 0; i < MOST_PARAMETERS && parameters[i].what; i++) {
        const Parameter *parameter = &parameters[i];
        list = trim_blanks(list);
        if (!list.length && parameter->is_optional)
            break;
        if (!list.length || (list.start[0] == ',' && !parameter->is_optional))
            return error_at(room->pass, place_of(room->pass, list.start), "expected %s",
                            parameter->what);
        if (!take_number(room, &list, parameter->what, parameter->range, &values[i]))
            return false;
    }
    return check_list_ends(room, list);
}

bool check_list_ends(Room *room, Text list) {
    list = trim_blanks(list);
    return !list.length ||
           error_at(room->pass, place_of(room->pass, list.start), "this is one operand too many");
}

bool check_in_memory(Room *room, int64_t address, int64_t length) {
    return address + length <= PAGE_SIZE ||
           refuse(room->pass, "%u bytes from address %u run past the end of memory",
                  (uint32_t)length, (uint32_t)address);
}
