// Every name in a program's files, and what it stands for. The assembler's mentions give most of
// them; guess.c adds those in the lines that were not assembled.
#ifndef TRIAS_SERVER_INDEX_H
#define TRIAS_SERVER_INDEX_H

#include "server/spot.h"

// A symbol, module, macro, parameter or define.
typedef struct Entity {
    const Mention *mention; // its first definition, or else its first use
    struct Entity *owner;   // the module, label or struct that its full name starts with, or NULL
    Text own_name;          // what follows that and its dot; with no owner, it has no leading marks
    struct Entity *partner; // leads to the one that stands for all with which it shares a word
} Entity;

// A word, or one part of a word such as "game.main.loop".
typedef struct {
    Spot spot;
    Entity *entity; // the first that it stands for
    bool is_definition;
    bool is_shared; // it stands for others too, as in a macro that is called twice
} Occurrence;

typedef struct Index {
    Project *project;
    VECTOR(Entity *) entities;
    VECTOR(Occurrence *) occurrences;
    Spots unknown; // the words in unresolved lines that no guess explains
    HashTable by_name, by_spot;
    Buffer scratch;
} Index;

// Builds it on the first call.
Index *project_index(Project *project);
void index_free(Index *index);

// Entities that share a word must be renamed together, and have one group.
bool is_same_group(const Entity *a, const Entity *b);
// By its full name, as the module of a linked program sees it. NULL if there is none.
Entity *entity_named(const Index *index, NameKind kind, uint16_t module, Text name);
// The one that starts exactly there, or NULL.
Occurrence *occurrence_starting(const Index *index, const char *start);
// The one under a cursor, or just before it.
const Occurrence *occurrence_at(const Index *index, const Sheet *sheet, const char *at);
// For a definition that the assembler has not met. The mention must last.
Entity *add_entity(Index *index, const Mention *definition);
// Adds one for the entity, and one for each owner that the word names.
void add_occurrences(Index *index, Spot word, Entity *entity, bool is_definition);

// A parameter, or a label that each expansion has for itself. Neither has a full name.
static inline bool is_macros_own(const Mention *mention) {
    return mention->kind == NAMES_PARAMETER || mention->symbol->is_hidden;
}

// The dots and @s with which a name starts.
Text leading_marks(Text name);

static inline Text without_marks(Text name) {
    return text_from(name, leading_marks(name).length);
}

#endif
