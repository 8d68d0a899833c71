/* Preloaded by the tests, to make the system fail as $FAULT says. */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

static int is_wanted(const char *fault) {
    const char *wanted = getenv("FAULT");
    return wanted && !strcmp(wanted, fault);
}

static int is_of_kind(int fd, mode_t kind) {
    struct stat status;
    return !fstat(fd, &status) && (status.st_mode & S_IFMT) == kind;
}

static int fail(int cause) {
    errno = cause;
    return -1;
}

/* As on NFS, only the first close after the writes tells. */
int close(int fd) {
    static int has_told;
    int is_written = is_of_kind(fd, S_IFREG) && (fcntl(fd, F_GETFL) & O_ACCMODE) == O_WRONLY;
    int outcome = syscall(SYS_close, fd);
    return is_written && is_wanted("close") && !has_told++ ? fail(EDQUOT) : outcome;
}

int fsync(int fd) {
    if (is_of_kind(fd, S_IFDIR)) {
        if (is_wanted("folder-sync")) return fail(EIO);
        if (is_wanted("no-folder-sync")) return fail(EINVAL);
    } else if (is_wanted("sync")) {
        return fail(ENOSPC);
    }
    return syscall(SYS_fsync, fd);
}

int pthread_create(void *thread, const void *attributes, void *start, void *argument) {
    return EAGAIN;
}
