// Preloaded into the program, it counts the operations on its files and sockets, across all threads.
//
//   FAULT_AT=N     The Nth fails with EIO, and is named on standard error.
//   FAULT_KILLS=1  The program is killed there instead.
//   FAULT_IN=TEXT  Only operations on paths that have this text count. A socket's has "socket:".
//   DAYS_AGO=N     The wall clock is so far behind.
//
// Of one operation that is repeated on one file, as SQLite does page by page, the first and every 32nd count.
#define _GNU_SOURCE
#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <time.h>
#include <unistd.h>

static long number(const char *name) { return getenv(name) ? atol(getenv(name)) : 0; }

static int counts(const char *path) {
    char wanted[256], *rest;
    snprintf(wanted, sizeof wanted, "%s", getenv("FAULT_IN") ?: "");
    for (char *text = strtok_r(wanted, " ", &rest); text; text = strtok_r(NULL, " ", &rest))
        if (strstr(path, text)) return !strstr(path, "/logs");
    return 0;
}

static int fails(const char *operation, const char *path) {
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    static char last[600];
    static long count, repeats;
    if (!counts(path)) return 0;
    char this[sizeof last];
    int length = snprintf(this, sizeof this, "fault: %s %s\n", operation, path);
    pthread_mutex_lock(&lock);
    repeats = strcmp(this, last) ? 0 : repeats + 1;
    strcpy(last, this);
    int is_due = repeats % 32 == 0 && ++count == number("FAULT_AT");
    if (is_due) syscall(SYS_write, 2, this, length);
    if (is_due && number("FAULT_KILLS")) kill(getpid(), SIGKILL);
    pthread_mutex_unlock(&lock);
    if (is_due) errno = EIO;
    return is_due;
}

static int fails_on(const char *operation, int file) {
    char link[32], path[512] = "";
    snprintf(link, sizeof link, "/proc/self/fd/%d", file);
    return file > 2 && readlink(link, path, sizeof path - 1) > 0 && fails(operation, path);
}

#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))
#define ON_PATH(name, ...) { return fails(#name, path) ? -1 : REAL(name)(__VA_ARGS__); }
#define ON_FILE(name, ...) { return fails_on(#name, file) ? -1 : REAL(name)(__VA_ARGS__); }

int open64(const char *path, int flags, ...) {
    va_list more;
    va_start(more, flags);
    int mode = va_arg(more, int);
    va_end(more);
    ON_PATH(open64, path, flags, mode)
}
int mkdir(const char *path, mode_t mode) ON_PATH(mkdir, path, mode)
int rename(const char *path, const char *to) ON_PATH(rename, path, to)
int rmdir(const char *path) ON_PATH(rmdir, path)
int unlink(const char *path) ON_PATH(unlink, path)
int fsync(int file) ON_FILE(fsync, file)
int fdatasync(int file) ON_FILE(fdatasync, file)
int ftruncate64(int file, off64_t size) ON_FILE(ftruncate64, file, size)
ssize_t read(int file, void *to, size_t size) ON_FILE(read, file, to, size)
ssize_t write(int file, const void *from, size_t size) ON_FILE(write, file, from, size)
ssize_t pwrite64(int file, const void *from, size_t size, off64_t at) ON_FILE(pwrite64, file, from, size, at)
ssize_t pread64(int file, void *to, size_t size, off64_t at) ON_FILE(pread64, file, to, size, at)
ssize_t recv(int file, void *to, size_t size, int flags) ON_FILE(recv, file, to, size, flags)
ssize_t send(int file, const void *from, size_t size, int flags) ON_FILE(send, file, from, size, flags)

struct dirent64 *readdir64(DIR *folder) { return fails_on("readdir", dirfd(folder)) ? NULL : REAL(readdir64)(folder); }

int clock_gettime(clockid_t clock, struct timespec *time) {
    int result = syscall(SYS_clock_gettime, clock, time);
    if (clock == CLOCK_REALTIME) time->tv_sec -= number("DAYS_AGO") * 86400;
    return result;
}
