/* Mixes POSIX's functions with GNU's on one regex_t, as programs written for glibc do. */

#define _GNU_SOURCE
#include <regex.h>

#include "check.h"

int main(void) {
    regex_t re = {0};
    regmatch_t m[2];
    re_set_syntax(RE_SYNTAX_POSIX_EXTENDED);
    CHECK(re_compile_pattern("b(c+)", 5, &re) == NULL);
    CHECK(regexec(&re, "abcc", 2, m, 0) == 0 && m[1].rm_eo == 4);
    m[0] = (regmatch_t){0, 3};
    CHECK(regexec(&re, "abcc", 2, m, REG_STARTEND) == 0 && m[1].rm_eo == 3);
    CHECK(re_search(&re, "abcc", 4, 0, 4, NULL) == 1);
    regfree(&re);

    struct re_registers registers = {0};
    CHECK(regcomp(&re, "^b(c+)", REG_EXTENDED | REG_NEWLINE) == 0 && re.newline_anchor);
    CHECK(re_compile_fastmap(&re) == 0);
    CHECK(re_search(&re, "a\nbcc", 5, 0, 5, &registers) == 2 && registers.end[1] == 5);
    CHECK(re.regs_allocated == REGS_REALLOCATE);
    CHECK(re_match(&re, "bc", 2, 0, &registers) == 2);
    CHECK(re_search_2(&re, "a\nb", 3, "c", 1, 0, 4, NULL, 4) == 2);
    CHECK(re_match_2(&re, "b", 1, "cc", 2, 0, NULL, 3) == 3);
    re.not_bol = 1;
    CHECK(re_match(&re, "bc", 2, 0, NULL) == -1);
    CHECK(regexec(&re, "bc", 2, m, 0) == 0 && m[1].rm_so == 1);
    regfree(&re);
    free(registers.start);
    free(registers.end);
    return 0;
}
