#include "asm/read/substitute.h"

#include "asm/read/part.h"
#include "syntax/bounds.h"

typedef struct {
    const Language *language;
    const Binding *bindings;
    size_t count;
    const char *line, *copied; // all before `copied` has been dealt with
    Buffer *out;
} Substitution;

static const Binding *find_binding(const Substitution *job, Text word) {
    bool folds_case = job->language->words->rules->folds_case;
    for (size_t i = job->count; i--;) {
        Text name = job->bindings[i].name;
        if (text_equal(name, word) || (folds_case && text_compare_folded(name, word) == 0))
            return &job->bindings[i];
    }
    return NULL;
}

// The start of the paste mark that ends at `at`, or `at` if there is none.
static const char *paste_before(const Substitution *job, const char *at) {
    if (job->language->macros->ampersand_pastes)
        return at - (at > job->copied && at[-1] == '&');
    Text before = text_trim(text_between(job->copied, at));
    if (before.length < 2 || memcmp(text_end(before) - 2, "##", 2) != 0)
        return at;
    before.length -= 2;
    return before.length ? text_end(text_trim(before)) : job->copied;
}

static const char *paste_after(const Substitution *job, const char *at) {
    if (job->language->macros->ampersand_pastes)
        return at + (*at == '&');
    const char *mark = skip_blanks(at);
    return mark[0] == '#' && mark[1] == '#' ? skip_blanks(mark + 2) : at;
}

// Copies what precedes the name, and passes over it and its paste marks.
static void drop_name(Substitution *job, Text name) {
    buffer_append(job->out, text_between(job->copied, paste_before(job, name.start)));
    job->copied = paste_after(job, text_end(name));
}

// Returns where to go on.
static const char *replace(Substitution *job, Text word, const Binding *binding) {
    drop_name(job, word);
    buffer_append(job->out, binding->value);
    return job->copied;
}

// In the M80 family only if an ampersand marks the parameter. The n of \n is none.
static void replace_in_string(Substitution *job, const char *at, const char *end, size_t limit) {
    while (at < end && job->out->length <= limit) {
        Text word = text_between(at, skip_word(at));
        if (job->language->macros->dot_ends_parameter)
            word = text_split(&word, '.');
        bool is_marked = job->language->macros->ampersand_pastes
                             ? at[-1] == '&' || *text_end(word) == '&'
                             : at[-1] != '\\';
        const Binding *binding = word.length && is_marked ? find_binding(job, word) : NULL;
        at = binding ? replace(job, word, binding) : at + MAX(word.length, 1);
    }
}

// Replaces the name wherever no letter or digit follows it.
static void replace_anywhere(const Binding *binding, Text text, size_t limit, Buffer *out) {
    size_t length = binding->name.length;
    while (text.length && out->length <= limit) {
        bool is_found = length && length <= text.length &&
                        text_equal(binding->name, (Text){text.start, length}) &&
                        (length == text.length ||
                         !(is_letter(text.start[length]) || is_digit(text.start[length])));
        buffer_append(out, is_found ? binding->value : (Text){text.start, 1});
        text = text_from(text, is_found ? length : 1);
    }
}

// As in ez80asm, each parameter is looked for in what the ones before it have left.
static void replace_in_operands(const Substitution *job, Text line, size_t limit) {
    const char *start = skip_word(skip_blanks(line.start));
    start = *start == ':' ? skip_word(skip_blanks(start + 1)) : start;
    const char *end = find_text_end(job->language, start, TO_COMMENT);
    Buffer operands = {0};
    buffer_append(&operands, text_between(start, end));
    for (size_t i = 0; i < job->count; i++) {
        Buffer replaced = {0};
        replace_anywhere(&job->bindings[i], buffer_text(&operands), limit, &replaced);
        buffer_free(&operands);
        operands = replaced;
    }
    buffer_append(job->out, text_between(line.start, start));
    buffer_append(job->out, buffer_text(&operands));
    buffer_append(job->out, text_between(end, text_end(line)));
    buffer_free(&operands);
}

// In the ASxxxx family a parameter is replaced in strings too, and takes a tick on either side.
static void replace_between_ticks(Substitution *job, const char *end, size_t limit) {
    for (const char *at = job->line, *next; at < end && job->out->length <= limit; at = next) {
        next = MAX(skip_word(at), at + 1);
        const Binding *binding = find_binding(job, text_between(at, next));
        if (!binding)
            continue;
        buffer_append(job->out,
                      text_between(job->copied, at - (at > job->copied && at[-1] == '\'')));
        buffer_append(job->out, binding->value);
        job->copied = next += *next == '\'';
    }
    buffer_append(job->out, text_between(job->copied, end));
}

static void replace_parts(Substitution *job, Text word, size_t limit) {
    for (Text part = first_part(word, word.start); part.length && job->out->length <= limit;) {
        const Binding *binding = find_binding(job, part);
        if (binding && fits_part(word, part, binding->value)) {
            drop_name(job, part);
            append_part(word, part, binding->value, job->out);
            part = first_part(word, text_end(part));
        } else {
            part = next_part(word, part);
        }
    }
}

const Binding *binding_within(const Language *language, const Frame *frame, Text word) {
    Substitution job = {language, frame->bindings.items, frame->parameter_count, NULL, NULL, NULL};
    if (language->macros->locals_reach_calls) {
        size_t first = frame->kind == FRAME_REPEAT ? 0 : frame->parameter_count;
        job.count = frame->bindings.count - first;
        job.bindings = job.count ? job.bindings + first : NULL;
    }
    if (frame->kind != FRAME_MACRO || !language->replaces_parts)
        return find_binding(&job, word);
    for (Text part = first_part(word, word.start); part.length; part = next_part(word, part)) {
        const Binding *binding = find_binding(&job, part);
        if (binding && fits_part(word, part, binding->value))
            return binding;
    }
    return NULL;
}

void substitute_parts(const Language *language, const Binding *bindings, size_t count, Text line,
                      size_t limit, Buffer *out) {
    Substitution job = {language, bindings, count, line.start, line.start, out};
    const char *at = line.start, *end = text_end(line);
    while ((at = skip_to_token(at)) < end && out->length <= limit) {
        Text word = text_between(at, (*at == ';' ? skip_comment : skip_token)(language, at));
        bool is_short_first = language->replaces_parts && (*at == '_' || is_letter(*at));
        const Binding *whole = is_short_first ? NULL : find_binding(&job, word);
        if (whole && !is_in_number(language, line.start, word))
            replace(&job, word, whole);
        else if (is_word_character(*at) && !is_in_number(language, line.start, word))
            replace_parts(&job, word, limit);
        else if (is_quote(*at) && language->macros->replaces_in_text)
            replace_in_string(&job, at + 1, text_end(word), limit);
        at = MAX(text_end(word), job.copied);
    }
    if (job.copied < end)
        buffer_append(out, text_between(job.copied, end));
}

void substitute(const Language *language, const Binding *bindings, size_t count, Text line,
                size_t limit, Buffer *out) {
    Substitution job = {language, bindings, count, line.start, line.start, out};
    if (language->macros->is_asxxxx) {
        replace_between_ticks(&job, text_end(line), limit);
        return;
    }
    if (language->macros->replaces_within_words) {
        replace_in_operands(&job, line, limit);
        return;
    }
    const char *at = line.start, *end = text_end(line);
    while ((at = skip_to_token(at)) < end && out->length <= limit) {
        const char *next = (*at == ';' ? skip_comment : skip_token)(language, at);
        const Binding *binding = find_binding(&job, text_between(at, next));
        if (binding && !is_in_number(language, line.start, text_between(at, next)))
            next = replace(&job, text_between(at, next), binding);
        else if (is_quote(*at) && language->macros->ampersand_pastes)
            replace_in_string(&job, at + 1, next, limit);
        at = next;
    }
    if (job.copied < end)
        buffer_append(out, text_between(job.copied, end));
}
