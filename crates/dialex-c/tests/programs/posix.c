/* POSIX's functions. With PRELOADED this uses glibc's header, and knows nothing of dialex. */

#ifdef PRELOADED
#include <regex.h>
#else
#include <dialex/regex.h>
#endif

#include <locale.h>
#include <pthread.h>

#include "check.h"

#define IS(span, start, end) ((span).rm_so == (start) && (span).rm_eo == (end))

static regex_t shared;

static void *search_shared(void *unused) {
    for (int round = 0; round < 20; round++) {
        regmatch_t m[5];
        CHECK(regexec(&shared, "xabcd", 5, m, 0) == 0);
        CHECK(IS(m[0], 1, 5) && IS(m[1], 1, 3) && IS(m[2], 3, 4) && IS(m[3], 4, 5));
        CHECK(IS(m[4], -1, -1));
    }
    return unused;
}

/* By now the thread's own storage has been destroyed. */
static void search_at_exit(void) {
    search_shared(NULL);
    regfree(&shared);
}

static void threads_share_a_pattern(void) {
    pthread_t threads[4];
    CHECK(regcomp(&shared, "(a|ab)(c|bcd)(d*)", REG_EXTENDED) == 0 && shared.re_nsub == 3);
    for (int i = 0; i < 4; i++) CHECK(pthread_create(&threads[i], NULL, search_shared, NULL) == 0);
    for (int i = 0; i < 4; i++) pthread_join(threads[i], NULL);
    atexit(search_at_exit);
}

static void startend_reads_only_its_range(void) {
    regex_t re;
    char *text = malloc(6);
    memcpy(text, "ab\0abb", 6);
    CHECK(regcomp(&re, "ab*$", 0) == 0);
    regmatch_t m = {1, 5};
    CHECK(regexec(&re, text, 1, &m, REG_STARTEND) == 0 && IS(m, 3, 5));
    m = (regmatch_t){4, 6};
    CHECK(regexec(&re, text, 0, &m, REG_STARTEND) == REG_NOMATCH && IS(m, 4, 6));
    m = (regmatch_t){5, 2};
    CHECK(regexec(&re, text, 1, &m, REG_STARTEND) == REG_NOMATCH);
    regfree(&re);

    CHECK(regcomp(&re, "b", REG_NOSUB) == 0);
    m = (regmatch_t){2, 4};
    CHECK(regexec(&re, text, 1, &m, REG_STARTEND) == REG_NOMATCH);
    m = (regmatch_t){2, 5};
    CHECK(regexec(&re, text, 1, &m, REG_STARTEND) == 0 && IS(m, 2, 5));
    regfree(&re);
    free(text);
}

static void errors_have_codes_and_messages(void) {
    regex_t re;
    char message[10];
    CHECK(regcomp(&re, "[a", 0) == REG_EBRACK);
    CHECK(regcomp(&re, "(a", REG_EXTENDED) == REG_EPAREN);
    regfree(&re);
    CHECK(regerror(REG_EPAREN, &re, NULL, 0) == sizeof "Unmatched ( or \\(");
    regerror(REG_EPAREN, &re, message, sizeof message);
    CHECK(strcmp(message, "Unmatched") == 0);

    char deep[2002] = {0};
    memset(deep, '(', 1000);
    deep[1000] = 'a';
    memset(deep + 1001, ')', 1000);
    CHECK(regcomp(&re, deep, REG_EXTENDED) == REG_ESPACE);
}

static void a_character_is_the_locales(const char *locale, int length) {
    regex_t re;
    regmatch_t m;
    CHECK(setlocale(LC_ALL, locale) && regcomp(&re, ".", 0) == 0);
    CHECK(regexec(&re, "é", 1, &m, 0) == 0 && IS(m, 0, length));
    regfree(&re);
}

/* glibc has no such flag, so a program that was built for it gets greedy repeats. */
static void minimal_repeats_are_lazy(void) {
#ifdef PRELOADED
    const int minimal = 16, end = 3;
#else
    const int minimal = REG_MINIMAL, end = 1;
#endif
    regex_t re;
    regmatch_t m;
    CHECK(regcomp(&re, "a+", REG_EXTENDED | minimal) == 0);
    CHECK(regexec(&re, "aaa", 1, &m, 0) == 0 && IS(m, 0, end));
    regfree(&re);
}

int main(void) {
    minimal_repeats_are_lazy();
    startend_reads_only_its_range();
    errors_have_codes_and_messages();
    a_character_is_the_locales("C.UTF-8", 2);
    a_character_is_the_locales("C", 1);
    threads_share_a_pattern();
    return 0;
}
