#include "listing/html_margin.h"

// In records. The eye cannot follow a longer line, and the jump's operand is a link anyway.
enum { LONGEST_JUMP = 150 };

// The style sheet has a class for each, named by these letters.
enum { STROKE_UP = 1, STROKE_DOWN = 2, STROKE_FROM = 4, STROKE_TO = 8, STROKE_LOOP = 16 };
static const char stroke_classes[] = "udftl";

typedef struct {
    uint32_t from, to;
    bool is_loop;
} Arrow;

typedef VECTOR(Arrow) Arrows;

// The arrows to one record.
typedef struct {
    const Arrow *first, *end;
    uint32_t top, bottom;
} Bundle;

static int compare_arrows(const void *left, const void *right) {
    const Arrow *a = left, *b = right;
    return a->to != b->to ? ORDER(a->to, b->to) : ORDER(a->is_loop, b->is_loop);
}

static int compare_bundles(const void *left, const void *right) {
    const Bundle *a = left, *b = right;
    uint32_t a_length = a->bottom - a->top, b_length = b->bottom - b->top;
    return a_length != b_length ? ORDER(a_length, b_length) : ORDER(a->first, b->first);
}

// A loop that is entered at its test is closed by running into that, and jumps back further on.
static const LineRecord *jump_back(const Program *program, const TimedLoop *loop) {
    if (loop->last >= loop->first)
        return loop->last;
    const LineRecord *last = MIN(&LAST(program->records) - loop->first, LONGEST_JUMP) + loop->first;
    for (const LineRecord *record = loop->first; record <= last; record++) {
        Code code = record_code(record);
        if (code.instruction && code.instruction->flow == FLOW_JUMP &&
            code.instruction->slots[0].kind &&
            code_value(code, 0, record_bytes(program, record), record->location.address) <=
                loop->last->location.address)
            return record;
    }
    return loop->last;
}

static Arrows find_arrows(const Listing *listing) {
    Arrows arrows = {0};
    bool *closes_loop = allocate(listing->program->records.count + 1, sizeof *closes_loop);
    FOR_EACH (const TimedLoop, loop, listing->routines.loops) {
        uint32_t last = (uint32_t)record_number(listing, loop->last);
        closes_loop[record_number(listing, jump_back(listing->program, loop))] = true;
        const Instruction *closing = record_instruction(loop->last); // NULL if written as data
        if (closing && closing->flow == FLOW_REPEAT)
            PUSH(arrows, (Arrow){last, last, true});
    }
    FOR_EACH (const Branch, branch, listing->outline.branches) {
        uint32_t length = MAX(branch->from, branch->to) - MIN(branch->from, branch->to);
        bool is_loop = closes_loop[branch->from] && branch->to <= branch->from;
        if (branch->flow == FLOW_JUMP && (is_loop || length <= LONGEST_JUMP))
            PUSH(arrows, (Arrow){branch->from, branch->to, is_loop});
    }
    free(closes_loop);
    SORT(arrows, compare_arrows);
    return arrows;
}

static bool is_free(const Margin *margin, const Bundle *bundle, size_t lane) {
    for (size_t row = bundle->top; row <= bundle->bottom; row++)
        if (margin->rows[row][lane])
            return false;
    return true;
}

// One that finds no lane is left out.
static void draw(Margin *margin, const Bundle *bundle) {
    size_t lane = 0;
    while (lane < MARGIN_LANES && !is_free(margin, bundle, lane))
        lane++;
    if (lane == MARGIN_LANES)
        return;
    margin->lane_count = MAX(margin->lane_count, lane + 1);
    for (size_t row = bundle->top; row <= bundle->bottom; row++)
        margin->rows[row][lane] = (uint8_t)((row > bundle->top ? STROKE_UP : 0) |
                                            (row < bundle->bottom ? STROKE_DOWN : 0) |
                                            (bundle->first->is_loop ? STROKE_LOOP : 0));
    margin->rows[bundle->first->to][lane] |= STROKE_TO;
    for (const Arrow *arrow = bundle->first; arrow < bundle->end; arrow++)
        margin->rows[arrow->from][lane] |= STROKE_FROM;
}

Margin plan_margin(const Listing *listing) {
    Margin margin = {allocate(listing->program->records.count + 1, sizeof *margin.rows), 0};
    Arrows arrows = find_arrows(listing);
    VECTOR(Bundle) bundles = {0};
    FOR_EACH (const Arrow, arrow, arrows) {
        if (!bundles.count || compare_arrows(LAST(bundles).first, arrow))
            PUSH(bundles, (Bundle){arrow, arrow, arrow->to, arrow->to});
        Bundle *bundle = &LAST(bundles);
        *bundle = (Bundle){bundle->first, arrow + 1, MIN(bundle->top, arrow->from),
                           MAX(bundle->bottom, arrow->from)};
    }
    SORT(bundles, compare_bundles);
    FOR_EACH (const Bundle, bundle, bundles)
        draw(&margin, bundle);
    free(bundles.items);
    free(arrows.items);
    return margin;
}

static void write_lane(Buffer *out, uint8_t strokes) {
    buffer_string(out, strokes ? "<b class=\"" : "<b");
    for (size_t i = 0; strokes >> i; i++)
        if (strokes & BIT(i)) {
            buffer_char(out, stroke_classes[i]);
            buffer_char(out, strokes >> (i + 1) ? ' ' : '"');
        }
    buffer_string(out, "></b>");
}

void write_margin(Buffer *out, const Margin *margin, size_t record) {
    const uint8_t *lanes = margin->rows[record];
    size_t count = margin->lane_count;
    while (count && !lanes[count - 1])
        count--;
    buffer_string(out, "<s>");
    for (size_t lane = 0; lane < count; lane++)
        write_lane(out, lanes[lane]);
    buffer_string(out, "</s>");
}
