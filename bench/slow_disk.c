/* Preloaded into the daemon, it makes each write to a file take 20 ms, as a bad disk would. */
#include <dlfcn.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum { DELAY_NS = 20 * 1000 * 1000 };

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): glibc's names are reserved
ssize_t write(int fd, const void *bytes, size_t len) {
    ssize_t (*real_write)(int, const void *, size_t) = NULL;
    *(void **)&real_write = dlsym(RTLD_NEXT, "write");
    struct stat status;
    if (fstat(fd, &status) == 0 && S_ISREG(status.st_mode)) {
        nanosleep(&(struct timespec){.tv_nsec = DELAY_NS}, NULL);
    }
    return real_write(fd, bytes, len);
}
