// system.h for Windows: DLLs, and the timer that keeps watch over them.
//
// Windows has no signal that interrupts a thread. So a second thread stops the first, and sends it
// on a detour through `tick`. A longjmp out of that must not unwind the stack; see windows.mk.
#include "base/system_windows.h"

// A bare name is sought beside trias.exe and in Windows's folders, and never in the working folder,
// which may hold a project from anywhere.
Library *library_open(const char *name) {
    wchar_t *wide = system_folder_of(text_of(name)).length ? wide_path(name) : wide_name(name);
    HMODULE module = LoadLibraryExW(wide, NULL, LOAD_LIBRARY_SEARCH_DEFAULT_DIRS);
    free(wide);
    return (Library *)module;
}

bool library_find(Library *library, const char *name, void *function_pointer) {
    FARPROC address = GetProcAddress((HMODULE)library, name);
    memcpy(function_pointer, (const void *)&address, sizeof address);
    return address != NULL;
}

void library_close(Library *library) {
    if (library)
        FreeLibrary((HMODULE)library);
}

struct Ticker {
    CONTEXT interrupted;
    HANDLE worker, watcher, stop;
    void *kernel_gate; // the DLL through which every system call goes
    void (*tick)(void *);
    void *context;
};

static void take_detour(Ticker *ticker) {
    CONTEXT interrupted = ticker->interrupted;
    ticker->tick(ticker->context);
    RtlRestoreContext(&interrupted, NULL);
}

// The registers of a thread within a system call are not those that it will return with.
static bool is_in_system_call(const Ticker *ticker) {
    MEMORY_BASIC_INFORMATION memory;
    const void *next = (void *)ticker->interrupted.Rip; // NOLINT(performance-no-int-to-ptr)
    return !VirtualQuery(next, &memory, sizeof memory) ||
           memory.AllocationBase == ticker->kernel_gate;
}

static bool interrupt_worker(Ticker *ticker) {
    enum { ALIGNMENT = 16, CALLERS_PART = 256 + sizeof(void *) };
    if (SuspendThread(ticker->worker) == (DWORD)-1)
        return false;
    ticker->interrupted.ContextFlags = CONTEXT_FULL;
    bool is_sent =
        GetThreadContext(ticker->worker, &ticker->interrupted) && !is_in_system_call(ticker);
    if (is_sent) {
        CONTEXT detour = ticker->interrupted;
        detour.Rip = (uintptr_t)take_detour;
        detour.Rcx = (uintptr_t)ticker;
        detour.Rsp = detour.Rsp / ALIGNMENT * ALIGNMENT - CALLERS_PART;
        is_sent = SetThreadContext(ticker->worker, &detour);
    }
    ResumeThread(ticker->worker);
    return is_sent;
}

static uint64_t milliseconds_used(HANDLE thread) {
    FILETIME unused, user = {0};
    GetThreadTimes(thread, &unused, &unused, &unused, &user);
    return ((uint64_t)user.dwHighDateTime << 32 | user.dwLowDateTime) / 10000;
}

// A late tick is not made up for at once, since the worker must first have taken its detour.
static DWORD WINAPI keep_watch(void *argument) {
    enum { PERIOD = 1000 / TICKS_PER_SECOND };
    Ticker *ticker = argument;
    uint64_t due = milliseconds_used(ticker->worker) + PERIOD;
    while (WaitForSingleObject(ticker->stop, PERIOD / 4) == WAIT_TIMEOUT)
        if (milliseconds_used(ticker->worker) >= due && interrupt_worker(ticker)) {
            uint64_t soonest = milliseconds_used(ticker->worker) + PERIOD / 2;
            due = MAX(due + PERIOD, soonest);
        }
    return 0;
}

Ticker *ticker_start(void (*tick)(void *), void *context) {
    Ticker *ticker = allocate(1, sizeof *ticker);
    *ticker = (Ticker){.worker = OpenThread(THREAD_ALL_ACCESS, FALSE, GetCurrentThreadId()),
                       .stop = CreateEventW(NULL, TRUE, FALSE, NULL),
                       .kernel_gate = GetModuleHandleW(L"ntdll.dll"),
                       .tick = tick,
                       .context = context};
    ticker->watcher = CreateThread(NULL, 0, keep_watch, ticker, 0, NULL);
    return ticker;
}

void ticker_stop(Ticker *ticker) {
    if (!ticker)
        return;
    SetEvent(ticker->stop);
    WaitForSingleObject(ticker->watcher, INFINITE);
    CloseHandle(ticker->watcher);
    CloseHandle(ticker->stop);
    CloseHandle(ticker->worker);
    free(ticker);
}
