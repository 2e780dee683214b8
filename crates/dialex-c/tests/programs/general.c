/* The functions that take a dialect's name. */

#include <dialex.h>

#include "check.h"

#define TEXT(literal) literal, sizeof literal - 1

static int keep_second(const dialex_span *groups, size_t count, void *context) {
    CHECK(count == 3);
    *(dialex_span *)context = groups[1];
    return groups[0].start > 0;
}

int main(void) {
    dialex_error error;
    dialex_span groups[4];
    size_t length;
    dialex_pattern *re = dialex_compile("emacs", TEXT("\\(\\w+\\)@\\(x\\)?"), DIALEX_ICASE, &error);
    CHECK(re && dialex_group_count(re) == 3);
    CHECK(dialex_find(re, TEXT("a\0bc@"), 0, groups, 4, &error) == 1);
    CHECK(groups[1].start == 2 && groups[1].end == 4 && groups[2].start == -1);
    CHECK(groups[3].end == -1);
    CHECK(dialex_find(re, TEXT("a@ b@X"), 2, groups, 1, NULL) == 1 && groups[0].end == 6);
    CHECK(dialex_find(re, NULL, 0, 0, NULL, 0, NULL) == 0);
    CHECK(dialex_find(re, NULL, 1, 0, NULL, 0, &error) == -1);
    CHECK(error.kind == DIALEX_ERROR_ARGUMENT);

    CHECK(dialex_find_all(re, TEXT("a@ b@ c@"), NULL, NULL, NULL) == 3);
    CHECK(dialex_find_all(re, TEXT("a@ b@ c@"), keep_second, groups, NULL) == 2);
    CHECK(groups[0].start == 3);

    char *result = dialex_replace_all(re, TEXT("a@ b@"), TEXT("<\\1>"), &length, &error);
    CHECK(length == 7 && strcmp(result, "<a> <b>") == 0);
    free(result);
    CHECK(!dialex_replace_all(re, TEXT("a@"), TEXT("\\q"), NULL, &error));
    CHECK(error.kind == DIALEX_ERROR_SYNTAX);
    dialex_free(re);
    dialex_free(NULL);

    CHECK(!dialex_compile("tcl", TEXT("ab(c"), 0, &error));
    CHECK(error.kind == DIALEX_ERROR_SYNTAX && error.span.start == 2);
    CHECK(!dialex_compile("klingon", TEXT("a"), 0, &error));
    CHECK(error.kind == DIALEX_ERROR_ARGUMENT && strstr(error.message, "klingon"));
    CHECK(!dialex_compile("ere", TEXT("a"), DIALEX_EXPANDED, &error));
    CHECK(error.kind == DIALEX_ERROR_UNSUPPORTED);
    return 0;
}
