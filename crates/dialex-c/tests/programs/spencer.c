/* A program written for Spencer's regexp(3). With OWN_HANDLER it defines regerror. */

#include <dialex/regexp.h>

#include "check.h"

#ifdef OWN_HANDLER
static const char *complaint;

void regerror(const char *message) { complaint = message; }
#endif

int main(void) {
    const char *text = "version 3.25";
    char result[64];
    regexp *prog = regcomp("([0-9]+)\\.([0-9]+)(-rc)?");
    CHECK(regexec(prog, "none") == 0);
    CHECK(regexec(prog, text) == 1);
    CHECK(prog->startp[0] == text + 8 && prog->endp[1] == text + 9 && prog->startp[3] == NULL);
    regsub(prog, "major \\1\\3 of & \\&", result);
    CHECK(strcmp(result, "major 3 of 3.25 &") == 0);
    free(prog);

    CHECK(regcomp("(a*)+") == NULL);
#ifdef OWN_HANDLER
    CHECK(strcmp(complaint, "*+ operand could be empty") == 0);
#endif
    return 0;
}
