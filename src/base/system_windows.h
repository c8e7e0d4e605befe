// What the files for Windows share: its header, its UTF-16, and its ways to name a file.
#ifndef TRIAS_BASE_SYSTEM_WINDOWS_H
#define TRIAS_BASE_SYSTEM_WINDOWS_H

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#include "base/system_shared.h"

// UTF-16. The functions that append to it leave a NUL after it.
typedef VECTOR(wchar_t) Wide;

void wide_append(Wide *wide, const wchar_t *units, size_t count);
// False, with nothing appended, if the text is not valid in the code page.
bool wide_decode(Wide *wide, UINT page, Text text);
bool wide_encode(Buffer *out, UINT page, const wchar_t *units, size_t count);

// Free the results of these two. The first is for a name as it is.
wchar_t *wide_name(const char *name);
// This one is absolute, and begins with \\.\ for a device, or else with \\?\ to allow any length.
wchar_t *wide_path(const char *path);
bool is_device_path(const wchar_t *path);

typedef struct {
    FileIdentity identity;
    uint64_t size;
    DWORD type, attributes;
} FileStatus;

FileStatus status_of_descriptor(int descriptor);
int status_of_path(const char *path, FileStatus *status);
// Takes the arguments of CreateFile.
int open_descriptor(const char *path, DWORD access, DWORD creation, int *descriptor);
// GetLastError, as an errno.
int last_error(void);

#endif
