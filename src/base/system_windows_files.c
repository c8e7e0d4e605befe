// system.h for Windows: the names of files, and reading them.
#include "base/system_windows.h"

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <unistd.h>

#include "base/hash.h"

enum {
    LONGEST_PATH = 32768,
    SHARED_WITH_ALL = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE
};

static const wchar_t long_prefix[] = L"\\\\?\\", network_prefix[] = L"\\\\?\\UNC\\";

int last_error(void) {
    switch (GetLastError()) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_NAME:
    case ERROR_INVALID_DRIVE:
    case ERROR_BAD_PATHNAME:
    case ERROR_BAD_NETPATH:
    case ERROR_BAD_NET_NAME: return ENOENT;
    case ERROR_ACCESS_DENIED:
    case ERROR_SHARING_VIOLATION:
    case ERROR_LOCK_VIOLATION:
    case ERROR_USER_MAPPED_FILE: return EACCES;
    case ERROR_FILE_EXISTS:
    case ERROR_ALREADY_EXISTS: return EEXIST;
    case ERROR_DIRECTORY: return ENOTDIR;
    case ERROR_DISK_FULL: return ENOSPC;
    case ERROR_WRITE_PROTECT: return EROFS;
    case ERROR_FILENAME_EXCED_RANGE: return ENAMETOOLONG;
    default: return EIO;
    }
}

static size_t drive_length(Text path) {
    return text_matches(path, "[a-zA-Z]:*") ? strlen("c:") : 0;
}

Text system_folder_of(Text path) {
    size_t drive = drive_length(path);
    while (path.length > drive && !is_one_of(text_end(path)[-1], "/\\"))
        path.length--;
    return path;
}

// A part that is not UTF-8 comes from an old source, and is most likely in the user's code page.
wchar_t *wide_name(const char *name) {
    Wide wide = {0};
    wide_append(&wide, L"", 0);
    while (*name) {
        Text part = {name, strcspn(name, "/\\")};
        if (!wide_decode(&wide, CP_UTF8, part) && !wide_decode(&wide, CP_ACP, part))
            wide_append(&wide, L"|", 1); // which no file's name can have
        name = text_end(part);
        if (*name) {
            wide_append(&wide, L"\\", 1);
            name++;
        }
    }
    return wide.items;
}

static bool starts_with(const wchar_t *path, const wchar_t *prefix) {
    return wcsncmp(path, prefix, wcslen(prefix)) == 0;
}

bool is_device_path(const wchar_t *path) {
    return starts_with(path, L"\\\\.\\");
}

wchar_t *wide_path(const char *path) {
    wchar_t *name = wide_name(path), full[LONGEST_PATH];
    DWORD length = GetFullPathNameW(name, LONGEST_PATH, full, NULL);
    if (!length || length >= LONGEST_PATH)
        return name;
    free(name);
    bool has_prefix = is_device_path(full) || starts_with(full, long_prefix);
    size_t slashes = !has_prefix && starts_with(full, L"\\\\") ? 2 : 0;
    const wchar_t *prefix = has_prefix ? L"" : slashes ? network_prefix : long_prefix;
    Wide wide = {0};
    wide_append(&wide, prefix, wcslen(prefix));
    wide_append(&wide, full + slashes, length - slashes);
    return wide.items;
}

// With no access asked for, it opens a folder too.
static HANDLE open_handle(const wchar_t *path, DWORD access, DWORD creation) {
    return CreateFileW(path, access, SHARED_WITH_ALL, NULL, creation,
                       access ? FILE_ATTRIBUTE_NORMAL : FILE_FLAG_BACKUP_SEMANTICS, NULL);
}

int open_descriptor(const char *path, DWORD access, DWORD creation, int *descriptor) {
    wchar_t *wide = wide_path(path);
    HANDLE handle = open_handle(wide, access, creation);
    int error = handle == INVALID_HANDLE_VALUE ? last_error() : 0;
    free(wide);
    *descriptor = error ? -1 : _open_osfhandle((intptr_t)handle, _O_BINARY);
    return error || *descriptor >= 0 ? error : EMFILE;
}

// Some drivers, such as those of RAM disks, cannot follow links, and have none.
static bool find_final_path(const wchar_t *path, wchar_t final[LONGEST_PATH]) {
    HANDLE handle = open_handle(path, 0, OPEN_EXISTING);
    if (handle == INVALID_HANDLE_VALUE)
        return false;
    DWORD length = GetFinalPathNameByHandleW(handle, final, LONGEST_PATH, 0);
    CloseHandle(handle);
    return length ? length < LONGEST_PATH : lstrcpynW(final, path, LONGEST_PATH) != NULL;
}

// Some network drives give every file the number 0, and then its name has to do.
static uint64_t number_by_name(HANDLE handle) {
    wchar_t name[LONGEST_PATH];
    DWORD length = GetFinalPathNameByHandleW(handle, name, LONGEST_PATH, VOLUME_NAME_NONE);
    return hash_text((Text){(const char *)name, length < LONGEST_PATH ? 2 * (size_t)length : 0});
}

FileStatus status_of_descriptor(int descriptor) {
    HANDLE handle = (HANDLE)_get_osfhandle(descriptor); // NOLINT(performance-no-int-to-ptr)
    FileStatus status = {.type = GetFileType(handle)};
    BY_HANDLE_FILE_INFORMATION facts;
    if (status.type != FILE_TYPE_DISK || !GetFileInformationByHandle(handle, &facts))
        return status;
    uint64_t number = (uint64_t)facts.nFileIndexHigh << 32 | facts.nFileIndexLow;
    status.identity =
        (FileIdentity){facts.dwVolumeSerialNumber, number ? number : number_by_name(handle)};
    status.size = (uint64_t)facts.nFileSizeHigh << 32 | facts.nFileSizeLow;
    status.attributes = facts.dwFileAttributes;
    return status;
}

// A device is not opened, since that would use up a named pipe.
int status_of_path(const char *path, FileStatus *status) {
    wchar_t *wide = wide_path(path);
    bool is_device = is_device_path(wide);
    free(wide);
    *status = (FileStatus){.type = FILE_TYPE_CHAR};
    int descriptor = -1;
    int error = is_device ? 0 : open_descriptor(path, 0, OPEN_EXISTING, &descriptor);
    if (descriptor >= 0) {
        *status = status_of_descriptor(descriptor);
        close(descriptor);
    }
    return error;
}

static bool is_folder(const char *path) {
    FileStatus status;
    return status_of_path(path, &status) == 0 && status.attributes & FILE_ATTRIBUTE_DIRECTORY;
}

int system_read_file(const char *path, size_t limit, Buffer *bytes, FileOrigin *origin) {
    int descriptor = STDIN_FILENO;
    int error = path ? open_descriptor(path, GENERIC_READ, OPEN_EXISTING, &descriptor) : 0;
    if (error)
        return error == EACCES && is_folder(path) ? EISDIR : error;
    FileStatus status = status_of_descriptor(descriptor);
    *origin = (FileOrigin){status.identity, .is_regular = status.type == FILE_TYPE_DISK};
    uint64_t size = origin->is_regular ? status.size : 0;
    error = size > limit ? EFBIG : read_to_end(descriptor, size, limit, bytes);
    if (path)
        close(descriptor);
    return error;
}

bool system_path_exists(const char *path) {
    FileStatus status;
    return status_of_path(path, &status) == 0;
}

bool system_path_is_regular(const char *path) {
    FileStatus status;
    return status_of_path(path, &status) == 0 && status.type == FILE_TYPE_DISK &&
           !(status.attributes & FILE_ATTRIBUTE_DIRECTORY);
}

static bool append_with_slashes(Buffer *out, wchar_t *path) {
    for (wchar_t *slash = path; (slash = wcschr(slash, '\\'));)
        *slash = '/';
    return wide_encode(out, CP_UTF8, path, wcslen(path));
}

void system_spell_path(const char *path, Buffer *out) {
    wchar_t *wide = wide_name(path);
    append_with_slashes(out, wide);
    free(wide);
}

bool system_real_path(const char *path, Buffer *real) {
    wchar_t *wide = wide_path(path), final[LONGEST_PATH];
    bool exists = !is_device_path(wide) && find_final_path(wide, final);
    free(wide);
    if (!exists)
        return false;
    bool is_remote = starts_with(final, network_prefix);
    buffer_string(real, is_remote ? "//" : "");
    return append_with_slashes(real, final + wcslen(is_remote ? network_prefix : long_prefix));
}

bool system_change_folder(const char *path) {
    wchar_t *wide = wide_name(path);
    bool is_changed = SetCurrentDirectoryW(wide);
    free(wide);
    return is_changed;
}

// Which of these are devices, and with what extensions, depends on the version of Windows.
bool system_reserves_name(const char *path) {
    Text name = text_of(text_end(system_folder_of(text_of(path))));
    Text stem = text_trim(text_split(&name, '.'));
    bool is_port = stem.length == 4 && is_digit(stem.start[3]) &&
                   text_is_among((Text){stem.start, 3}, "com lpt");
    return is_port || text_is_among(stem, "nul con aux prn conin$ conout$");
}

static bool names_stream(Text path) {
    return text_contains(text_from(path, drive_length(path)), ':');
}

static bool is_within(const wchar_t *place, const wchar_t *root) {
    size_t length = wcslen(root);
    length -= length && root[length - 1] == '\\';
    return wcslen(place) >= length && (!place[length] || place[length] == '\\') &&
           CompareStringOrdinal(place, (int)length, root, (int)length, TRUE) == CSTR_EQUAL;
}

// Cuts the path down to its last part that exists, if only as a link that leads nowhere.
static void drop_missing_parts(wchar_t *path) {
    for (wchar_t *end = path + wcslen(path);
         end > path && GetFileAttributesW(path) == INVALID_FILE_ATTRIBUTES; *end = 0)
        do
            end--;
        while (end > path && end[-1] != '\\');
}

// Another computer is not even asked, since Windows would offer it the user's credentials.
bool system_path_lies_in(const char *path, const char *folder) {
    wchar_t *place = wide_path(path), *root = wide_path(folder);
    wchar_t final_place[LONGEST_PATH], final_root[LONGEST_PATH];
    bool is_inside = !system_reserves_name(path) && !names_stream(text_of(path)) &&
                     starts_with(place, long_prefix) &&
                     (!starts_with(place, network_prefix) || is_within(place, root));
    if (is_inside)
        drop_missing_parts(place);
    is_inside = is_inside && find_final_path(place, final_place) &&
                find_final_path(root, final_root) && is_within(final_place, final_root);
    free(place);
    free(root);
    return is_inside;
}

void system_list_folder(const char *path, Buffer *names) {
    Buffer pattern = {0};
    buffer_printf(&pattern, "%s/*", path);
    wchar_t *wide = wide_path(buffer_terminated(&pattern));
    WIN32_FIND_DATAW entry;
    HANDLE search = FindFirstFileW(wide, &entry);
    free(wide);
    buffer_free(&pattern);
    if (search == INVALID_HANDLE_VALUE)
        return;
    do
        wide_encode(names, CP_UTF8, entry.cFileName, wcslen(entry.cFileName) + 1);
    while (FindNextFileW(search, &entry));
    FindClose(search);
}
