#include "listing/measured.h"

#include <inttypes.h>

#include "isa/spell.h"

const char call_headings[CALL_FIGURES][6] = {"least", "mean", "most"};

// Returns whether a number is to follow.
static bool write_mark(Buffer *out, Certainty certainty) {
    if (certainty != FIGURE_EXACT)
        buffer_char(out, certainty_mark(certainty));
    return has_figure(certainty);
}

void write_spent(Buffer *out, Spent spent) {
    if (write_mark(out, spent.certainty))
        buffer_decimal(out, spent.cycles);
}

static void write_mean(Buffer *out, int64_t total, int64_t count) {
    int64_t hundredths = (total % count * 100 + count / 2) / count;
    buffer_decimal(out, total / count + hundredths / 100);
    if (hundredths % 10)
        buffer_printf(out, ".%02" PRId64, hundredths);
    else if (hundredths % 100)
        buffer_printf(out, ".%" PRId64, hundredths / 10);
}

void write_call_number(Buffer *out, const RoutineProfile *routine, size_t column,
                       CallFigure which) {
    const CallTimes *times = &routine->times[column];
    if (which == CALL_MEAN)
        write_mean(out, times->total.cycles, routine->calls);
    else
        buffer_decimal(out, which == CALL_LEAST ? times->least : times->most);
}

void write_call_figure(Buffer *out, const RoutineProfile *routine, size_t column,
                       CallFigure which) {
    if (routine->calls && write_mark(out, routine->times[column].total.certainty))
        write_call_number(out, routine, column, which);
}

void write_run_summary(Buffer *out, const Profile *profile) {
    buffer_printf(out, "%" PRId64 " instruction%s ran, in ", profile->instructions,
                  profile->instructions == 1 ? "" : "s");
    for (size_t i = 0; i < profile->cpu_count; i++) {
        Spent total = profile->totals[i];
        buffer_list_separator(out, i, profile->cpu_count, "and");
        if (has_figure(total.certainty))
            write_spent(out, total);
        else
            buffer_string(out, "an unknown number of");
        buffer_printf(out, " cycles on %s", cpus[profile->cpus[i]].name);
    }
}
