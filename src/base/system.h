// All that trias needs from the operating system beyond standard C. Only the files system_*.c
// include that system's headers, and the Makefile picks the set for POSIX or for Windows.
//
// Slashes separate a path everywhere. On Windows backslashes do too, and names and arguments are in
// UTF-8. A function that returns `int` gives 0 or an errno.
#ifndef TRIAS_BASE_SYSTEM_H
#define TRIAS_BASE_SYSTEM_H

#include "base/buffer.h"

// The process

// Comes first in main. After it, a write that fails is an error, and does not end the program;
// and the standard streams carry any bytes unchanged.
void system_start(void);
// Whether standard error is a terminal that understands colours.
bool system_shows_color(void);
bool system_input_is_terminal(void);
// Whether standard input can be read without waiting.
bool system_input_is_ready(void);

typedef uint32_t SignalSet;

// Makes requests to end the program, such as Ctrl-C, wait until the set returned is released.
SignalSet system_hold_signals(void);
bool system_has_fatal_signal(void);
void system_release_signals(SignalSet held);

// Memory. These are only for speed, and a system may do nothing.

// Memory in huge pages, to be released with free; or NULL.
void *system_allocate_huge_pages(size_t size);
// Makes the heap begin with a huge page, which holds all that most runs need. To be called before
// anything is allocated.
void system_prepare_heap(void);

// Reading

// The same for a file under all its names.
typedef struct {
    uint64_t volume, number;
} FileIdentity;

typedef struct {
    FileIdentity identity;
    bool is_regular; // not a pipe or a device
} FileOrigin;

// Reads all of a file, or of standard input for NULL; EFBIG if that is more than `limit`. Free the
// bytes even after an error.
int system_read_file(const char *path, size_t limit, Buffer *bytes, FileOrigin *origin);
// The part up to and including the last separator, or else any drive, such as "c:".
Text system_folder_of(Text path);
bool system_path_exists(const char *path);
// Whether it is a file that can be read to its end without waiting, as a pipe cannot.
bool system_path_is_regular(const char *path);
// Appends the one absolute name that all the names of a file lead to. False if there is no file.
bool system_real_path(const char *path, Buffer *real);
bool system_change_folder(const char *path);
// Whether writing to the path would stay within the folder, whatever links it passes.
bool system_path_lies_in(const char *path, const char *folder);
// Whether the system keeps the name for a device in every folder, as Windows does "aux.bin".
bool system_reserves_name(const char *path);
// Appends the path in the form that other programs read: on Windows, in UTF-8 and with slashes.
void system_spell_path(const char *path, Buffer *out);
// Appends the name of each entry, with a NUL after it; nothing if the folder cannot be read.
void system_list_folder(const char *path, Buffer *names);

// Writing

// Where an output goes: a file, which is replaced whole, or a stream, which takes bytes as they
// come. Pipes, devices and files that the caller has opened for us are streams.
typedef struct Outlet Outlet;

// Finds what `path` names ("-" is standard output), and whether it may be written. Nothing is
// changed yet. `path` must last until outlet_free, which even an error needs.
int outlet_find(const char *path, Outlet **found);
void outlet_free(Outlet *outlet);
bool outlet_is_standard_output(const Outlet *outlet);
bool outlet_is_file(const Outlet *outlet, FileIdentity file);
// Whether one would spoil the other. Devices such as /dev/null can take any number of outputs.
bool outlets_collide(const Outlet *a, const Outlet *b);

bool outlet_is_stream(const Outlet *outlet);

// For a file, these make a temporary one beside it. What is opened must be closed.
int outlet_open(Outlet *outlet);
// Where the system allows, this one has no name until it is closed, and vanishes with the program.
int outlet_open_nameless(Outlet *outlet);
int outlet_write(Outlet *outlet, Text bytes);
int outlet_close(Outlet *outlet);

// The steps that then replace a file, in order. They do nothing for a stream.
int outlet_keep_older_file(Outlet *outlet);
int outlet_move_into_place(Outlet *outlet);
// Undoes the steps taken. Returns NULL, or the name that the older file is left under.
const char *outlet_restore(Outlet *outlet);
void outlet_remove_leftovers(Outlet *outlet);

// Shared libraries

typedef struct Library Library;

// NULL if it cannot be loaded.
Library *library_open(const char *name);
// Sets the pointer to a function that `function_pointer` points to. False if there is none.
bool library_find(Library *library, const char *name, void *function_pointer);
void library_close(Library *library);

typedef struct Ticker Ticker;
enum { TICKS_PER_SECOND = 10 };

// Calls `tick` as the process uses processor time, in the middle of whatever it is doing; `tick`
// may leave by longjmp. NULL if the system cannot.
Ticker *ticker_start(void (*tick)(void *), void *context);
void ticker_stop(Ticker *ticker);

// Recoding text

typedef struct Converter Converter;

// The charsets have the names that iconv gives them. NULL if one is unknown.
Converter *converter_open(const char *from, const char *to, bool wants_likenesses);
// Appends the text, and returns how many characters were replaced by others. Or returns -1, and
// errno is EINVAL if the text ends within a character.
int64_t converter_run(Converter *converter, Text text, Buffer *out);
void converter_close(Converter *converter);

#endif
