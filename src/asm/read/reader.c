#include "asm/read/reader.h"

#include "asm/read/substitute.h"
#include "asm/read/text_define.h"
#include "syntax/bounds.h"

// The first is never used; then come the main file, the nested ones, and one being prepared.
enum { FRAME_COUNT = 2 * NESTING_LIMIT + 3 };

// Frames never move, since lines point into them. Each is cleared when it is first needed.
void reader_start(Assembler *as) {
    as->frame = as->highest_frame = as->frames = allocate_untouched(FRAME_COUNT * sizeof(Frame));
    *as->frame = (Frame){0};
}

void reader_free(Assembler *as) {
    for (Frame *frame = as->frames; frame <= as->highest_frame; frame++) {
        free(frame->bindings.items);
        free(frame->items.items);
        free(frame->seams.items);
        buffer_free(&frame->unreplaced);
        buffer_free(&frame->own_body);
        buffer_free(&frame->rewritten);
        buffer_free(&frame->spare);
        buffer_free(&frame->counter_text);
        arena_free(&frame->arena);
    }
    free(as->frames);
}

void begin_record(Assembler *as) {
    if (as->program.keeps_records)
        PUSH(as->program.records, (LineRecord){.line = as->frame->listed, .is_continuation = true});
}

void close_conditionals(Assembler *as, size_t depth) {
    as->conditionals.count = depth;
    as->is_skipping = depth && !LAST(as->conditionals).is_taking;
}

Frame *prepare_frame(Assembler *as, FrameKind kind) {
    Frame *frame = as->frame + 1;
    if (frame > as->highest_frame)
        *++as->highest_frame = (Frame){0};
    frame->kind = kind;
    frame->bindings.count = frame->items.count = frame->own_body.length = 0;
    frame->round = frame->step = 0;
    frame->rounds = 1;
    frame->is_counted = true;
    if (frame->arena.blocks)
        arena_free(&frame->arena);
    return frame;
}

static void bind_round(const Assembler *as, Frame *frame) {
    if (frame->kind == FRAME_EACH) {
        frame->bindings.items[0].value = frame->items.items[frame->round];
    } else if (frame->kind == FRAME_REPEAT && frame->parameter_count) {
        frame->counter_text.length = 0;
        write_source_number(as, &frame->counter_text, frame->counter + frame->round * frame->step);
        frame->bindings.items[0].value = buffer_text(&frame->counter_text);
    }
}

static void begin_round(Assembler *as, Frame *frame) {
    frame->rest = frame->body.text;
    frame->line.number = frame->body.first_line - (frame->kind < FRAME_GENERATED);
    frame->resume = NULL;
    frame->comment_depth = 0;
    frame->is_at_test = frame->kind == FRAME_WHILE;
    frame->serial = ++as->expansion_count;
    frame->bindings.count = frame->parameter_count;
    bind_round(as, frame);
}

static size_t *depth_of(Assembler *as, const Frame *frame) {
    return frame->kind == FRAME_FILE ? &as->include_depth : &as->expansion_depth;
}

void abandon_frame(Assembler *as) {
    close_conditionals(as, as->frame->conditional_depth);
    --*depth_of(as, as->frame);
    as->frame--;
    as->line = &as->frame->line;
}

// Runaway recursion is left all at once, or a macro that calls itself twice would never finish.
static void refuse_nesting(Assembler *as, FrameKind kind, Line *caller) {
    diagnostics_make_room(&as->diagnostics);
    Place place = line_place(caller);
    if (kind == FRAME_FILE)
        error_at(as, place, "includes are nested more than %d deep; does a file include itself?",
                 NESTING_LIMIT);
    else
        error_at(as, place,
                 "expansions are nested more than %d deep; does a macro call itself without end?",
                 NESTING_LIMIT);
    while (kind == FRAME_FILE ? as->frame > as->frames + 1 : as->expansion_depth > 0)
        abandon_frame(as);
}

void push_frame(Assembler *as, const char *name, Line *caller) {
    Frame *frame = as->frame + 1;
    if (*depth_of(as, frame) >= NESTING_LIMIT + (size_t)(frame->kind == FRAME_FILE)) {
        refuse_nesting(as, frame->kind, caller);
        return;
    }
    ++*depth_of(as, frame);
    frame->line = (Line){"\n", frame->body.file, .parent = caller, .expansion = name};
    frame->conditional_depth = as->conditionals.count;
    frame->parameter_count = frame->bindings.count;
    begin_round(as, frame);
    as->frame = frame;
}

void push_generated(Assembler *as, FrameKind kind, Text source) {
    Frame *frame = prepare_frame(as, kind);
    buffer_append(&frame->own_body, source);
    frame->body = (Body){buffer_text(&frame->own_body), as->line->file, as->line->number};
    push_frame(as, as->scanner.statement.operation->text, as->line);
}

// The error goes on the outermost line, since the inner ones may be huge.
static bool check_limits(Assembler *as) {
    bool has_too_many_lines = as->expanded_lines > EXPANDED_LINE_LIMIT;
    if (!has_too_many_lines && as->expanded_bytes < EXPANDED_TEXT_LIMIT)
        return true;
    diagnostics_make_room(&as->diagnostics);
    as->is_aborted = true;
    return error_at(as, (Place){line_outermost_call(as->line), 0},
                    "this expands to more than the limit of %s",
                    has_too_many_lines ? "20 million lines" : "1 GiB of text");
}

// Makes the text in frame->spare the line's.
static void adopt_spare(Frame *frame) {
    Buffer text = frame->spare;
    frame->spare = frame->rewritten;
    frame->spare.length = 0;
    frame->line.length = (uint32_t)text.length;
    buffer_char(&text, '\n');
    frame->rewritten = text;
    frame->line.start = text.data;
    frame->line.is_rewritten = true;
    frame->line.kept = NULL;
}

static bool may_have_block_comment(const Assembler *as) {
    return (as->language.lines->c_comments || as->language.lines->brace_comments) &&
           (as->frame->comment_depth ||
            text_contains(line_text(as->line), as->language.lines->c_comments ? '/' : '{'));
}

bool next_raw_line(Assembler *as) {
    Frame *frame = as->frame;
    if (!frame->rest.length)
        return false;
    Line *line = as->line = &frame->line;
    Text text = take_line(&frame->rest);
    line->start = text.start;
    line->length = (uint32_t)text.length;
    line->number += frame->kind < FRAME_GENERATED;
    line->order = ++as->line_order;
    line->kept = NULL;
    line->is_rewritten = frame->kind > FRAME_MACRO;
    frame->resume = NULL;
    frame->unreplaced.length = 0;
    frame->define_age = as->define_age;
    if (frame->bindings.count) {
        substitute(&as->language, frame->bindings.items, frame->bindings.count, text,
                   text_allowance(as), &frame->spare);
        adopt_spare(frame);
    }
    if (frame->is_counted) {
        as->expanded_lines++;
        as->expanded_bytes += line->length;
        if (!check_limits(as))
            return false;
    }
    if (as->program.keeps_records) {
        frame->listed = line_keep(line, &as->diagnostics.arena);
        PUSH(as->program.records, (LineRecord){.line = frame->listed});
    }
    if (may_have_block_comment(as)) {
        const char *doubtful =
            blank_comments(&as->language, line_text(line), &frame->comment_depth, &frame->spare);
        if (doubtful)
            warn_of_half_character(as, doubtful);
        adopt_spare(frame);
    }
    return true;
}

// Once the names outgrow the cache, each word of the next line would wait for memory.
static void expect_next_words(const Assembler *as, Text rest) {
    enum { NAMES_THAT_FIT_THE_CACHE = 1 << 16 };
    if (as->words->table.count <= NAMES_THAT_FIT_THE_CACHE || !rest.length)
        return;
    for (const char *at = rest.start; *at != '\n' && *at != ';';) {
        Text word = word_at(at);
        if (word.length)
            hash_expect(&as->words->table, hash_text(word));
        at += MAX(word.length, 1);
    }
}

static bool apply_defines(Assembler *as, uint32_t column) {
    Frame *frame = as->frame;
    frame->define_age = as->define_age;
    if (frame->kind >= FRAME_GENERATED || !replace_defines(as, column, &frame->spare))
        return true;
    if (!check_limits(as))
        return false;
    adopt_spare(frame);
    return true;
}

static bool next_line(Assembler *as) {
    if (!next_raw_line(as))
        return false;
    expect_next_words(as, as->frame->rest);
    return !as->define_count || apply_defines(as, 0);
}

// A statement may have changed the defines that apply to the rest of its line.
static bool resume_line(Assembler *as, uint32_t *column) {
    Frame *frame = as->frame;
    as->line = &frame->line;
    *column = (uint32_t)(frame->resume - frame->line.start);
    begin_record(as);
    if (frame->define_age == as->define_age)
        return true;
    as->expanded_bytes += frame->line.length;
    return apply_defines(as, *column);
}

// Keeping the line of every `if` would cost more than finding it again in the rare case of need.
static void report_open_conditional(Assembler *as, const Conditional *conditional) {
    const Body *body = &as->frame->body;
    Line line = as->frame->line;
    Text rest = body->text, text = take_line(&rest);
    for (line.number = body->first_line; line.number < conditional->line_number && rest.length;
         line.number++)
        text = take_line(&rest);
    line.start = text.start;
    line.length = (uint32_t)text.length;
    line.kept = NULL;
    line.is_rewritten = true;
    if (as->language.macros->endm_closes_conditionals && has_private_labels(as->frame))
        report_warning(&as->diagnostics, WARNING_AMBIGUOUS, line_place(&line),
                       "this has no 'endif', so 'endm' ends it");
    else
        error_at(as, line_place(&line), "this has no 'endif'");
}

static void finish_round(Assembler *as) {
    Frame *frame = as->frame;
    for (size_t i = frame->conditional_depth; i < as->conditionals.count; i++)
        report_open_conditional(as, &as->conditionals.items[i]);
    if (frame->comment_depth)
        error_at(as, line_place(&frame->line),
                 "a comment that began with %s is still open here, at the end",
                 as->language.lines->c_comments ? "/*" : "{");
    if (frame->kind == FRAME_FILE && frame->body.file->hides_text)
        report_warning(&as->diagnostics, WARNING_IGNORED, (Place){&frame->line, frame->line.length},
                       "a Ctrl-Z ends the file here, and the text after it is ignored");
    close_conditionals(as, frame->conditional_depth);
    if (++frame->round < frame->rounds && frame->body.text.length)
        begin_round(as, frame);
    else
        abandon_frame(as);
}

bool next_statement(Assembler *as, uint32_t *column) {
    while (as->frame > as->frames && !as->is_aborted && !as->must_restart) {
        Frame *frame = as->frame;
        as->language.is_generated = frame->kind >= FRAME_GENERATED;
        if (frame->resume)
            return resume_line(as, column);
        *column = 0;
        if (next_line(as))
            return true;
        if (!as->is_aborted)
            finish_round(as);
    }
    return false;
}
