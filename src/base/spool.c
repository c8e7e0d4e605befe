#include "base/spool.h"

enum { WORTH_WRITING = 60 << 10 };

static void pass_on(Spool *spool, Text bytes) {
    if (!spool->error)
        spool->error = outlet_write(spool->outlet, bytes);
}

void spool_drain(Spool *spool) {
    Buffer *pending = &spool->pending;
    if (pending->length < WORTH_WRITING || !spool->outlet)
        return;
    pass_on(spool, (Text){pending->data, pending->length - 1});
    pending->data[0] = pending->data[pending->length - 1];
    pending->length = 1;
}

void spool_finish(Spool *spool, Text rest) {
    if (!spool->outlet) {
        buffer_append(&spool->pending, rest);
        return;
    }
    pass_on(spool, buffer_text(&spool->pending));
    pass_on(spool, rest);
    buffer_free(&spool->pending);
}
