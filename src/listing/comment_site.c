#include "listing/comment_site.h"

static const LineRecord *records_end(const Program *program) {
    return program->records.items + program->records.count;
}

static bool is_empty(const LineRecord *record) {
    Line line = record_line(record);
    Text text = text_trim(line_text(&line));
    return !text.length || text.start[0] == ';';
}

static bool keeps_address(const LineRecord *record) {
    return !record->has_address && (record->head->label || is_empty(record));
}

// The nearest record in a direction that is not to be passed over, or NULL.
static const LineRecord *nearest(const Program *program, const LineRecord *record, int step,
                                 bool (*is_passed)(const LineRecord *)) {
    const LineRecord *last = step < 0 ? program->records.items : records_end(program) - 1;
    while (record != last) {
        record += step;
        if (!is_passed(record))
            return record;
    }
    return NULL;
}

static bool lacks_address(const LineRecord *record) {
    return !record->has_address;
}

// A comment belongs to its line's last statement. Without an address there, it goes with what
// follows, unless a directive such as `org` comes first and it can go with what it follows.
bool find_comment_site(const Program *program, const LineRecord *record, Location *site) {
    while (record + 1 < records_end(program) && record_order(record + 1) == record_order(record) &&
           record[1].has_address)
        record++;
    if (record->is_passed_over)
        return false;
    const LineRecord *next =
        record->has_address ? record : nearest(program, record, 1, lacks_address);
    const LineRecord *last = nearest(program, record, -1, keeps_address);
    if (keeps_address(record) && last && last->has_address &&
        (!next || next != nearest(program, record, 1, keeps_address)))
        *site = location_after(last->location, last->size);
    else if (next)
        *site = next->location;
    else
        return false;
    return true;
}
