/* Prints the version of musl. No header has it, but the library tells it when run as a program. */

#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

int main(void) {
    Dl_info library;
    if (!dladdr(dlsym(RTLD_DEFAULT, "regcomp"), &library)) return 1;
    if (fork() == 0) {
        dup2(STDOUT_FILENO, STDERR_FILENO);
        execl(library.dli_fname, library.dli_fname, (char *)NULL);
        _exit(1);
    }
    return wait(NULL) < 0;
}
