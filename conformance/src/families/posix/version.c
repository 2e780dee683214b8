/* Prints the version of glibc. It does not compile with another C library. */

#include <gnu/libc-version.h>
#include <stdio.h>

int main(void) {
    puts(gnu_get_libc_version());
    return 0;
}
