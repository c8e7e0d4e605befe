#include "asm/sjasmplus/save_disk.h"

void save_disk_file(Room *room) {
    if (room->device && room->settings->output_is_named)
        report_warning(&room->pass->diagnostics, WARNING_IGNORED, operation_place(room->pass),
                       "this is not written, because -o names the output");
    else
        refuse(room->pass, "trias does not support this kind of file; use -o for the bytes");
}
