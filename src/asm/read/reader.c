#include "asm/read/reader.h"

#include "asm/read/substitute.h"
#include "asm/read/text_define.h"
#include "syntax/bounds.h"

// Frames never move, since lines point into them.
static Frame *frame_above(Reader *reader, Frame *outer) {
    size_t level = outer ? outer->level + 1 : 0;
    if (level == reader->frames.count)
        PUSH(reader->frames, arena_copy(&reader->pass->arena,
                                        &(Frame){.outer = outer, .level = level}, sizeof(Frame)));
    return reader->frames.items[level];
}

void reader_start(Reader *reader, Pass *pass, Program *program) {
    *reader = (Reader){.pass = pass, .program = program};
    reader->frame = frame_above(reader, NULL);
}

void reader_free(Reader *reader) {
    for (size_t level = 0; level < reader->frames.count; level++) {
        Frame *frame = reader->frames.items[level];
        free(frame->bindings.items);
        free(frame->items.items);
        free(frame->seams.items);
        buffer_free(&frame->unreplaced);
        buffer_free(&frame->own_body);
        buffer_free(&frame->rewritten);
        buffer_free(&frame->spare);
        buffer_free(&frame->counter.text);
        arena_free(&frame->arena);
    }
    for (size_t i = 0; i < reader->defined_words.count; i++)
        reader->defined_words.items[i]->define = NULL;
    free(reader->defined_words.items);
    free(reader->conditionals.items);
    free(reader->frames.items);
}

void begin_record(Reader *reader) {
    if (reader->program->keeps_records)
        PUSH(reader->program->records,
             (LineRecord){reader->frame->listed, .distance = reader->frame->distance,
                          .is_continuation = true});
}

void close_conditionals(Reader *reader, size_t depth) {
    reader->conditionals.count = depth;
    reader->is_skipping = depth && !LAST(reader->conditionals).is_taking;
}

Frame *prepare_frame(Reader *reader, FrameKind kind) {
    Frame *frame = frame_above(reader, reader->frame);
    frame->kind = kind;
    frame->label = NULL;
    frame->bindings.count = frame->items.count = frame->own_body.length = 0;
    frame->round = frame->counter.step = 0;
    frame->rounds = 1;
    frame->is_counted = true;
    if (frame->arena.blocks)
        arena_free(&frame->arena);
    return frame;
}

static void bind_round(const Pass *pass, Frame *frame) {
    if (frame->kind == FRAME_EACH) {
        frame->bindings.items[0].value = frame->items.items[frame->round];
    } else if (frame->kind == FRAME_REPEAT && frame->parameter_count) {
        frame->counter.text.length = 0;
        write_source_number(pass, &frame->counter.text,
                            wrap_value(frame->counter.arithmetic,
                                       frame->counter.first + frame->round * frame->counter.step));
        frame->bindings.items[0].value = buffer_text(&frame->counter.text);
    }
}

static void begin_round(Reader *reader, Frame *frame) {
    frame->rest = frame->body.text;
    frame->line.number = frame->body.first_line - !is_written_by_trias(frame);
    frame->resume = NULL;
    frame->comment_depth = 0;
    frame->is_at_test = frame->kind == FRAME_WHILE;
    frame->serial = ++reader->expansion_count;
    frame->bindings.count = frame->parameter_count;
    bind_round(reader->pass, frame);
}

static size_t *depth_of(Reader *reader, const Frame *frame) {
    return frame->kind == FRAME_FILE ? &reader->include_depth : &reader->expansion_depth;
}

void abandon_frame(Reader *reader) {
    close_conditionals(reader, reader->frame->conditional_depth);
    --*depth_of(reader, reader->frame);
    reader->frame = reader->frame->outer;
    reader->pass->line = &reader->frame->line;
}

// Runaway recursion is left all at once, or a macro that calls itself twice would never finish.
static void refuse_nesting(Reader *reader, FrameKind kind, Line *caller) {
    Pass *pass = reader->pass;
    diagnostics_make_room(&pass->diagnostics);
    Place place = line_place(caller);
    if (kind == FRAME_FILE)
        error_at(pass, place, "includes are nested more than %d deep; does a file include itself?",
                 NESTING_LIMIT);
    else
        error_at(pass, place,
                 "expansions are nested more than %d deep; does a macro call itself without end?",
                 NESTING_LIMIT);
    while (kind == FRAME_FILE ? reader->frame->level > 1 : reader->expansion_depth > 0)
        abandon_frame(reader);
}

void push_frame(Reader *reader, const char *name, Line *caller) {
    Frame *frame = frame_above(reader, reader->frame);
    if (*depth_of(reader, frame) >= NESTING_LIMIT + (size_t)(frame->kind == FRAME_FILE)) {
        refuse_nesting(reader, frame->kind, caller);
        return;
    }
    ++*depth_of(reader, frame);
    frame->line = (Line){"\n", frame->body.file, .parent = caller, .expansion = name};
    frame->conditional_depth = reader->conditionals.count;
    frame->parameter_count = frame->bindings.count;
    begin_round(reader, frame);
    reader->frame = frame;
}

void push_generated(Reader *reader, FrameKind kind, Text source) {
    Pass *pass = reader->pass;
    Frame *frame = prepare_frame(reader, kind);
    buffer_append(&frame->own_body, source);
    frame->body = (Body){buffer_text(&frame->own_body), pass->line->file, pass->line->number};
    push_frame(reader, pass->scanner.statement.operation->text, pass->line);
}

// The error goes on the outermost line, since the inner ones may be huge.
static bool check_limits(Reader *reader) {
    Pass *pass = reader->pass;
    bool has_too_many_lines = reader->expanded_lines > EXPANDED_LINE_LIMIT;
    if (!has_too_many_lines && reader->expanded_bytes < EXPANDED_TEXT_LIMIT)
        return true;
    diagnostics_make_room(&pass->diagnostics);
    pass->is_aborted = true;
    return error_at(pass, (Place){line_outermost_call(pass->line), 0},
                    "this expands to more than the limit of %s",
                    has_too_many_lines ? "20 million lines" : "1 GiB of text");
}

// Makes the text in frame->spare the line's.
static void adopt_spare(Frame *frame) {
    Buffer *text = &frame->spare, old = frame->rewritten;
    frame->line.length = (uint32_t)text->length;
    buffer_char(text, '\n');
    frame->line.start = text->data;
    frame->rewritten = (Buffer){text->data, 0, text->capacity}; // only holds the memory
    *text = old;
    frame->line.is_rewritten = true;
    frame->line.kept = NULL;
}

static bool may_have_block_comment(const Reader *reader) {
    Pass *pass = reader->pass;
    return (pass->language.lines->c_comments || pass->language.lines->brace_comments) &&
           (reader->frame->comment_depth ||
            text_contains(line_text(pass->line), pass->language.lines->c_comments ? '/' : '{'));
}

static void record_raw_line(Reader *reader, Frame *frame) {
    if (!frame->listed ||
        !find_line_distance(frame->listed->near_line, &frame->line, &frame->distance)) {
        Arena *arena = &reader->pass->diagnostics.arena;
        RecordHead head = {.near_line = line_keep(&frame->line, arena)};
        frame->listed = arena_copy(arena, &head, sizeof head);
        frame->distance = (LineDistance){0};
    }
    PUSH(reader->program->records, (LineRecord){frame->listed, .distance = frame->distance,
                                                .is_passed_over = reader->is_skipping});
}

bool next_raw_line(Reader *reader) {
    Pass *pass = reader->pass;
    Frame *frame = reader->frame;
    if (!frame->rest.length)
        return false;
    Line *line = pass->line = &frame->line;
    Text text = take_line(&frame->rest);
    line->start = text.start;
    line->length = (uint32_t)text.length;
    line->number += !is_written_by_trias(frame);
    line->order = ++reader->line_order;
    line->kept = NULL;
    line->is_rewritten = is_repeat(frame) || is_written_by_trias(frame);
    frame->resume = NULL;
    frame->unreplaced.length = frame->rewritten_end = 0;
    frame->define_age = reader->define_age;
    if (frame->bindings.count) {
        ((frame->kind == FRAME_MACRO || frame->kind == FRAME_SCRIPT) &&
                 (pass->language.replaces_parts || pass->language.macros->replaces_in_text)
             ? substitute_parts
             : substitute)(&pass->language, frame->bindings.items, frame->bindings.count, text,
                           text_allowance(reader), &frame->spare);
        adopt_spare(frame);
    }
    if (frame->is_counted) {
        reader->expanded_lines++;
        reader->expanded_bytes += line->length;
        if (!check_limits(reader))
            return false;
    }
    if (reader->program->keeps_records)
        record_raw_line(reader, frame);
    if (may_have_block_comment(reader)) {
        const char *doubtful =
            blank_comments(&pass->language, line_text(line), &frame->comment_depth, &frame->spare);
        if (doubtful)
            warn_of_half_character(pass, doubtful);
        adopt_spare(frame);
    }
    return true;
}

static bool apply_defines(Reader *reader, uint32_t column) {
    Frame *frame = reader->frame;
    frame->define_age = reader->define_age;
    if (is_written_by_trias(frame) || !replace_defines(reader, column, &frame->spare))
        return true;
    if (!check_limits(reader))
        return false;
    adopt_spare(frame);
    return true;
}

static bool apply_rewriter(Reader *reader, uint32_t column) {
    Frame *frame = reader->frame;
    if (is_written_by_trias(frame) || column < frame->rewritten_end)
        return true;
    const char *end = reader->rewriter.rewrite(reader->rewriter.owner, column, &frame->spare);
    if (!end)
        return true;
    frame->rewritten_end = (uint32_t)frame->spare.length;
    buffer_append(&frame->spare, text_between(end, text_end(line_text(&frame->line))));
    adopt_spare(frame);
    reader->expanded_bytes += frame->line.length;
    return check_limits(reader);
}

static bool is_continued(const Pass *pass) {
    const char *end = text_end(line_text(pass->line));
    return pass->line->length && end[-1] == '\\' &&
           find_text_end(&pass->language, pass->line->start, TO_COMMENT) >= end;
}

// The whole counts as the last of the lines.
static void join_lines(Reader *reader) {
    Pass *pass = reader->pass;
    Buffer joined = {0};
    while (is_continued(pass) && reader->frame->rest.length && !pass->is_aborted) {
        buffer_append(&joined, (Text){pass->line->start, pass->line->length - 1});
        if (!pass->language.lines->backslash_glues)
            buffer_char(&joined, ' ');
        next_raw_line(reader);
    }
    if (joined.length) {
        buffer_append(&reader->frame->spare, buffer_text(&joined));
        buffer_append(&reader->frame->spare, line_text(pass->line));
        adopt_spare(reader->frame);
    }
    buffer_free(&joined);
}

static bool next_line(Reader *reader) {
    if (!next_raw_line(reader))
        return false;
    if (reader->pass->language.lines->backslash_joins)
        join_lines(reader);
    look_ahead(&reader->lookahead, reader->pass->words, reader->frame->rest);
    return !reader->define_count ||
           (reader->rewriter.owner ? apply_rewriter : apply_defines)(reader, 0);
}

// A statement may have changed the defines that apply to the rest of its line.
static bool resume_line(Reader *reader, uint32_t *column) {
    Frame *frame = reader->frame;
    reader->pass->line = &frame->line;
    *column = (uint32_t)(frame->resume - frame->line.start);
    begin_record(reader);
    if (reader->rewriter.owner)
        return apply_rewriter(reader, *column);
    if (frame->define_age == reader->define_age)
        return true;
    reader->expanded_bytes += frame->line.length;
    return apply_defines(reader, *column);
}

bool take_next_text(Reader *reader, Text *text) {
    const Language *language = &reader->pass->language;
    uint32_t column = 0;
    if (!(reader->frame->resume ? resume_line(reader, &column) : next_line(reader)))
        return false;
    const char *start = reader->pass->line->start + column;
    const char *end = find_text_end(language, start, WHOLE_STATEMENT);
    reader->frame->resume = find_next_statement(language, end);
    *text = trim_blanks(text_between(start, end));
    return true;
}

void replace_line(Reader *reader, Text start) {
    Frame *frame = reader->frame;
    buffer_append(&frame->spare, start);
    if (frame->resume)
        buffer_append(&frame->spare,
                      text_between(frame->resume - 1, text_end(line_text(&frame->line))));
    adopt_spare(frame);
    frame->resume = frame->resume ? frame->line.start + start.length + 1 : NULL;
    frame->unreplaced.length = frame->rewritten_end = 0;
}

// Keeping the line of every `if` would cost more than finding it again in the rare case of need.
static void report_open_conditional(Reader *reader, const Conditional *conditional) {
    Pass *pass = reader->pass;
    const Body *body = &reader->frame->body;
    Line line = reader->frame->line;
    Text rest = body->text, text = take_line(&rest);
    for (line.number = body->first_line; line.number < conditional->line_number && rest.length;
         line.number++)
        text = take_line(&rest);
    line.start = text.start;
    line.length = (uint32_t)text.length;
    line.kept = NULL;
    line.is_rewritten = true;
    if (pass->language.macros->endm_closes_conditionals && has_private_labels(reader->frame))
        report_warning(&pass->diagnostics, WARNING_AMBIGUOUS, line_place(&line),
                       "this has no 'endif', so 'endm' ends it");
    else
        error_at(pass, line_place(&line), "this has no 'endif'");
}

static void finish_round(Reader *reader) {
    Pass *pass = reader->pass;
    Frame *frame = reader->frame;
    for (size_t i = frame->conditional_depth; i < reader->conditionals.count; i++)
        report_open_conditional(reader, &reader->conditionals.items[i]);
    if (frame->comment_depth)
        error_at(pass, line_place(&frame->line),
                 "a comment that began with %s is still open here, at the end",
                 pass->language.lines->c_comments ? "/*" : "{");
    if (frame->kind == FRAME_FILE && frame->body.file->hides_text)
        report_warning(&pass->diagnostics, WARNING_IGNORED,
                       (Place){&frame->line, frame->line.length},
                       "a Ctrl-Z ends the file here, and the text after it is ignored");
    close_conditionals(reader, frame->conditional_depth);
    if (++frame->round < frame->rounds && frame->body.text.length)
        begin_round(reader, frame);
    else
        abandon_frame(reader);
}

bool next_statement(Reader *reader, uint32_t *column) {
    Pass *pass = reader->pass;
    while (reader->frame->level > reader->floor && !pass->is_aborted && !pass->must_restart) {
        Frame *frame = reader->frame;
        pass->language.is_generated = is_written_by_trias(frame);
        if (frame->resume)
            return resume_line(reader, column);
        *column = 0;
        if (next_line(reader))
            return true;
        if (!pass->is_aborted)
            finish_round(reader);
    }
    return false;
}
