/* Preloaded into flowisle, this makes the file system misbehave as the variable FAULT says:
 *   nolock ERRNO   every lock fails with that error, and hard links are not supported
 *   full BYTES     the disk is full after so many bytes of HDF5 files
 *   kill STEP      the process is killed just before it renames, links or deletes for that time
 *   read BYTES     reading at or past that offset of a file gives EIO
 *   late SECONDS   results.h5 stays unseen until it is so old, as on NFS
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))

static long fault(const char* kind) {
    const char* text = getenv("FAULT");
    return text && strncmp(text, kind, strlen(kind)) == 0 ? atol(text + strlen(kind)) : 0;
}

static int fail(int error) {
    errno = error;
    return -1;
}

static void step(void) {
    static _Atomic long steps;
    if (++steps == fault("kill")) raise(SIGKILL);
}

int flock(int file, int operation) {
    return fault("nolock") ? fail(fault("nolock")) : REAL(flock)(file, operation);
}

ssize_t pwrite64(int file, const void* data, size_t size, off64_t offset) {
    static _Atomic long written;
    if (fault("full") && (written += size) > fault("full")) return fail(ENOSPC);
    return REAL(pwrite64)(file, data, size, offset);
}

ssize_t pwrite(int file, const void* data, size_t size, off_t offset) {
    return pwrite64(file, data, size, offset);
}

ssize_t pread64(int file, void* data, size_t size, off64_t offset) {
    if (fault("read") && offset + (off64_t)size > fault("read")) return fail(EIO);
    return REAL(pread64)(file, data, size, offset);
}

ssize_t pread(int file, void* data, size_t size, off_t offset) {
    return pread64(file, data, size, offset);
}

int stat(const char* path, struct stat* status) {
    const int failed = REAL(stat)(path, status);
    const int late = !failed && strstr(path, "results.h5") && time(NULL) < status->st_ctime + fault("late");
    return late && fault("late") ? fail(ENOENT) : failed;
}

int link(const char* from, const char* to) {
    step();
    return fault("nolock") ? fail(EPERM) : REAL(link)(from, to);
}

int rename(const char* from, const char* to) {
    step();
    return REAL(rename)(from, to);
}

int remove(const char* path) {
    step();
    return REAL(remove)(path);
}
