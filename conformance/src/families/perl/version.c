/* Prints the version of the PCRE2 library that the compiler links. */

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>
#include <stdio.h>

int main(void) {
    char version[64];
    pcre2_config(PCRE2_CONFIG_VERSION, version);
    puts(version);
    return 0;
}
