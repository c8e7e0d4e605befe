// system.h for Windows: the process and its console.
#include "base/system_windows.h"

#include <fcntl.h>
#include <io.h>
#include <stdio.h>

// Windows gives no context to the handler of Ctrl-C, which it calls on a thread of its own.
static struct {
    SRWLOCK hold;
    volatile bool is_interrupted;
    UINT users_page; // the console's code page, if that has to be put back
} process = {.hold = SRWLOCK_INIT};

int main(int count, char **arguments);
int wmain(int count, wchar_t **wide_arguments);

// Where the program starts, since only these arguments can hold every character.
int wmain(int count, wchar_t **wide_arguments) {
    char **arguments = allocate((size_t)count + 1, sizeof *arguments);
    for (int i = 0; i < count; i++) {
        Buffer argument = {0};
        wide_encode(&argument, CP_UTF8, wide_arguments[i], wcslen(wide_arguments[i]));
        buffer_terminated(&argument);
        arguments[i] = argument.data;
    }
    exit(main(count, arguments));
}

static bool is_console(DWORD stream) {
    return GetConsoleMode(GetStdHandle(stream), &(DWORD){0});
}

static void restore_console(void) {
    if (process.users_page)
        SetConsoleOutputCP(process.users_page);
}

static void leave_console(void) {
    fflush(stdout);
    fflush(stderr);
    restore_console();
}

// Wine's own handler would end the program with a status of 0.
static BOOL WINAPI await_release(DWORD event) {
    (void)event;
    process.is_interrupted = true;
    AcquireSRWLockExclusive(&process.hold);
    restore_console();
    ExitProcess(STATUS_CONTROL_C_EXIT);
}

// Without a buffer a console would get one byte at a time, and so only parts of characters.
static void prepare_output(FILE *stream) {
    _setmode(_fileno(stream), _O_BINARY);
    setvbuf(stream, NULL, _IOFBF, 1 << 16);
}

// What is typed stays text, so that Enter is one line feed, and Ctrl-Z ends it.
void system_start(void) {
    if (!system_input_is_terminal())
        _setmode(_fileno(stdin), _O_BINARY);
    prepare_output(stdout);
    prepare_output(stderr);
    SetErrorMode(SEM_FAILCRITICALERRORS);
    SetConsoleCtrlHandler(await_release, TRUE);
    if ((is_console(STD_OUTPUT_HANDLE) || is_console(STD_ERROR_HANDLE)) &&
        GetConsoleOutputCP() != CP_UTF8) {
        process.users_page = GetConsoleOutputCP();
        SetConsoleOutputCP(CP_UTF8);
        atexit(leave_console);
    }
}

// A console knows colours since Windows 10, once it is asked to.
bool system_shows_color(void) {
    HANDLE console = GetStdHandle(STD_ERROR_HANDLE);
    DWORD mode;
    return GetConsoleMode(console, &mode) &&
           SetConsoleMode(console, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
}

bool system_input_is_terminal(void) {
    return is_console(STD_INPUT_HANDLE);
}

typedef struct {
    int console, pipe;
} Relay;

static DWORD WINAPI relay_lines(void *argument) {
    Relay *relay = argument;
    char line[BUFSIZ];
    for (int count; (count = _read(relay->console, line, sizeof line)) > 0;)
        _write(relay->pipe, line, (unsigned)count);
    _close(relay->pipe);
    free(relay);
    return 0;
}

// A console does not tell what is left of a line that is partly read. A pipe does.
static void take_input_through_pipe(void) {
    int ends[2];
    if (_pipe(ends, BUFSIZ, _O_BINARY) != 0)
        return;
    Relay *relay = allocate(1, sizeof *relay);
    *relay = (Relay){_dup(_fileno(stdin)), ends[1]};
    _dup2(ends[0], _fileno(stdin));
    _close(ends[0]);
    CloseHandle(CreateThread(NULL, 0, relay_lines, relay, 0, NULL));
}

// What is no open pipe is a file, or has ended, and neither makes a reader wait.
bool system_input_is_ready(void) {
    if (system_input_is_terminal())
        take_input_through_pipe();
    DWORD count;
    return stdin->_cnt > 0 ||
           !PeekNamedPipe(GetStdHandle(STD_INPUT_HANDLE), NULL, 0, NULL, &count, NULL) || count;
}

SignalSet system_hold_signals(void) {
    AcquireSRWLockExclusive(&process.hold);
    return 1;
}

bool system_has_fatal_signal(void) {
    return process.is_interrupted;
}

void system_release_signals(SignalSet held) {
    (void)held;
    ReleaseSRWLockExclusive(&process.hold);
    if (process.is_interrupted)
        Sleep(INFINITE); // the handler is about to end the program
}

void *system_allocate_huge_pages(size_t size) {
    (void)size;
    return NULL;
}

void system_prepare_heap(void) {
}
