#include "listing/entry_kinds.h"

// Labels in one routine. This bounds the work where many routines lead to the same long code.
enum { INNER_LIMIT = 500 };

// The code from one entry to the next. Piece 0 is what comes before the first.
typedef struct {
    const LineRecord *first;
    EntryKind kind;
    uint32_t owner;       // the piece that starts its routine
    uint32_t reached_by;  // the last such piece that was found to lead here
    size_t first_jump;    // of those that leave it
    uint32_t jumped_past; // the last piece that one jump joins with this one
    bool is_jumped_to, runs_on;
} Piece;

typedef struct {
    VECTOR(Piece) pieces; // and one more, that ends the last
    Branches jumps;       // between pieces
    uint32_t *piece_of;   // each record
    VECTOR(uint32_t) waiting;
} Classifier;

static void promote(Piece *piece, EntryKind kind) {
    piece->kind = MAX(piece->kind, kind);
}

static bool follows(const LineRecord *earlier, const LineRecord *later) {
    return earlier &&
           is_same_location(later->location,
                            location_after(earlier->location, later->index - earlier->index));
}

// Bytes for another section may stand between them in the source.
static bool resumes(const LineRecord *earlier, const LineRecord *later) {
    return earlier &&
           is_same_location(later->location, location_after(earlier->location, earlier->size));
}

// Whether one of the labels on the routine's first instruction is.
static bool is_exported(const Routine *routine, const Routine *end) {
    for (const Routine *same = routine; same < end && same->first == routine->first; same++)
        if (same->name->is_exported)
            return true;
    return false;
}

static void cut_pieces(Classifier *job, const Program *program, const Routines *routines,
                       const Profile *profile) {
    const Routine *next = routines->list.items, *end = next + routines->list.count;
    const LineRecord *last = NULL; // instruction
    PUSH(job->pieces, (Piece){.kind = ENTRY_ENTERED});
    for (size_t i = 0; i < program->records.count; i++) {
        const LineRecord *record = &program->records.items[i];
        if (next < end && next->first == record) {
            bool is_entered =
                is_exported(next, end) ||
                !(follows(LAST(job->pieces).first, record) || resumes(last, record)) ||
                (program->has_entry && program->entry == record->location.address) ||
                (profile && profile->routines[i].calls);
            PUSH(job->pieces, (Piece){record, .kind = is_entered ? ENTRY_ENTERED : ENTRY_INNER});
        }
        while (next < end && next->first == record)
            next++;
        job->piece_of[i] = (uint32_t)job->pieces.count - 1;
        if (!record_instruction(record))
            continue;
        last = record;
        LAST(job->pieces).runs_on = may_go_on(record_instruction(record));
    }
    PUSH(job->pieces, (Piece){.kind = ENTRY_ENTERED});
}

static void take_branches(Classifier *job, const Program *program, const Branches *branches) {
    size_t begun = 0;
    FOR_EACH (const Branch, branch, *branches) {
        uint32_t from = job->piece_of[branch->from], to = job->piece_of[branch->to];
        Piece *target = &job->pieces.items[to];
        while (begun <= from)
            job->pieces.items[begun++].first_jump = job->jumps.count;
        if (target->first != &program->records.items[branch->to])
            continue;
        if (branch->flow == FLOW_JUMP)
            PUSH(job->jumps, (Branch){from, to, FLOW_JUMP});
        else
            promote(target, branch->flow == FLOW_CALL ? ENTRY_CALLED : ENTRY_ENTERED);
    }
    while (begun < job->pieces.count)
        job->pieces.items[begun++].first_jump = job->jumps.count;
}

static void reach(Classifier *job, uint32_t start, uint32_t index) {
    Piece *piece = &job->pieces.items[index];
    if (index > start && index - start <= INNER_LIMIT && piece->kind == ENTRY_INNER &&
        piece->reached_by != start) {
        piece->reached_by = start;
        PUSH(job->waiting, index);
    }
}

static void follow_routine(Classifier *job, uint32_t start) {
    PUSH(job->waiting, start);
    while (job->waiting.count) {
        uint32_t index = job->waiting.items[--job->waiting.count];
        const Piece *piece = &job->pieces.items[index];
        if (piece->runs_on)
            reach(job, start, index + 1);
        for (size_t i = piece->first_jump; i < piece[1].first_jump; i++)
            reach(job, start, job->jumps.items[i].to);
    }
}

// A piece that the routine before it does not reach starts another.
static void find_owners(Classifier *job) {
    FOR_EACH (Piece, piece, job->pieces)
        piece->reached_by = 0;
    for (uint32_t i = 1, owner = 0; i + 1 < job->pieces.count; i++) {
        Piece *piece = &job->pieces.items[i];
        if (piece->kind != ENTRY_INNER || piece->reached_by != owner) {
            promote(piece, ENTRY_ENTERED);
            owner = i;
            follow_routine(job, i);
        }
        piece->owner = owner;
    }
}

// Once only: were the jumps across a shared piece to count as well, one shared exit would shatter
// the routine.
static void promote_shared_pieces(Classifier *job) {
    Piece *pieces = job->pieces.items;
    FOR_EACH (const Branch, jump, job->jumps)
        if (pieces[jump->to].owner != pieces[jump->from].owner)
            promote(&pieces[jump->to], ENTRY_ENTERED);
}

// A label that no branch names is there for a table or for another program. But amid a routine's
// own jumps it more likely marks an operand to be changed.
static void promote_unnamed_pieces(Classifier *job) {
    Piece *pieces = job->pieces.items;
    FOR_EACH (const Branch, jump, job->jumps) {
        Piece *earlier = &pieces[MIN(jump->from, jump->to)];
        pieces[jump->to].is_jumped_to = true;
        if (pieces[jump->from].owner == pieces[jump->to].owner)
            earlier->jumped_past = MAX(earlier->jumped_past, MAX(jump->from, jump->to));
    }
    for (uint32_t i = 0, covered = 0; i < job->pieces.count; i++) {
        if (!pieces[i].is_jumped_to && i > covered)
            promote(&pieces[i], ENTRY_ENTERED);
        covered = MAX(covered, pieces[i].jumped_past);
    }
}

EntryKind *classify_entries(const Program *program, const Routines *routines,
                            const Branches *branches, const Profile *profile) {
    if (!routines->list.count)
        return NULL;
    Classifier job = {.piece_of = allocate(program->records.count, sizeof(uint32_t))};
    cut_pieces(&job, program, routines, profile);
    take_branches(&job, program, branches);
    find_owners(&job);
    promote_shared_pieces(&job);
    find_owners(&job);
    promote_unnamed_pieces(&job);
    EntryKind *kinds = allocate(routines->list.count, sizeof *kinds);
    for (size_t i = 0; i < routines->list.count; i++) {
        size_t record = (size_t)(routines->list.items[i].first - program->records.items);
        kinds[i] = job.pieces.items[job.piece_of[record]].kind;
    }
    free(job.pieces.items);
    free(job.jumps.items);
    free(job.piece_of);
    free(job.waiting.items);
    return kinds;
}
