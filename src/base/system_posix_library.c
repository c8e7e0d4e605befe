// system.h for POSIX: shared libraries, and the timer that keeps watch over them.
#include "base/system.h"

#include <dlfcn.h>
#include <signal.h>
#include <time.h>
#include <unistd.h>

Library *library_open(const char *name) {
    return dlopen(name, RTLD_NOW | RTLD_LOCAL);
}

bool library_find(Library *library, const char *name, void *function_pointer) {
    void *address = dlsym(library, name);
    memcpy(function_pointer, (const void *)&address, sizeof address);
    return address != NULL;
}

void library_close(Library *library) {
    if (library)
        dlclose(library);
}

#if defined _POSIX_CPUTIME && _POSIX_CPUTIME >= 0

struct Ticker {
    timer_t timer;
    void (*tick)(void *);
    void *context;
};

static void deliver_tick(int number, siginfo_t *info, void *interrupted) {
    (void)number, (void)interrupted;
    if (info->si_code != SI_TIMER)
        return;
    const Ticker *ticker = info->si_value.sival_ptr;
    ticker->tick(ticker->context);
}

Ticker *ticker_start(void (*tick)(void *), void *context) {
    Ticker *ticker = allocate(1, sizeof *ticker);
    *ticker = (Ticker){.tick = tick, .context = context};
    // The signal is not blocked while it is handled, since the handler need not return.
    struct sigaction action = {.sa_sigaction = deliver_tick,
                               .sa_flags = SA_SIGINFO | SA_RESTART | SA_NODEFER};
    struct sigevent event = {
        .sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGVTALRM, .sigev_value.sival_ptr = ticker};
    sigemptyset(&action.sa_mask);
    if (sigaction(SIGVTALRM, &action, NULL) != 0 ||
        timer_create(CLOCK_PROCESS_CPUTIME_ID, &event, &ticker->timer) != 0) {
        free(ticker);
        return NULL;
    }
    struct timespec period = {.tv_nsec = 1000000000 / TICKS_PER_SECOND};
    timer_settime(ticker->timer, 0, &(struct itimerspec){period, period}, NULL);
    return ticker;
}

void ticker_stop(Ticker *ticker) {
    if (ticker)
        timer_delete(ticker->timer);
    free(ticker);
}

#else

Ticker *ticker_start(void (*tick)(void *), void *context) {
    (void)tick, (void)context;
    return NULL;
}

void ticker_stop(Ticker *ticker) {
    (void)ticker;
}

#endif
