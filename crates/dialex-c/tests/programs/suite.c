/* Answers cases from standard input, a line for each.
 *
 * A case is "LOCALE CFLAGS EFLAGS xPATTERN xTEXT", with the last two in hexadecimal. Its answer is
 * "error", "null" or a JSON list of spans. */

#include <dialex/regex.h>
#include <locale.h>

#include "check.h"

/* Decodes in place, and returns the length. */
static size_t decode(char *field) {
    size_t length = 0;
    for (unsigned byte; sscanf(field + 1 + 2 * length, "%2x", &byte) == 1;) {
        field[length++] = (char)byte;
    }
    field[length] = '\0';
    return length;
}

static void search(const regex_t *re, const char *text, size_t length, int eflags) {
    regmatch_t *m = malloc((re->re_nsub + 1) * sizeof *m);
    m[0] = (regmatch_t){0, (regoff_t)length};
    int code = regexec(re, text, re->re_nsub + 1, m, eflags | REG_STARTEND);
    CHECK(code == 0 || code == REG_NOMATCH);
    for (size_t i = 0; code == 0 && i <= re->re_nsub; i++) {
        printf(m[i].rm_so < 0 ? "%cnull" : "%c[%td,%td]", i ? ',' : '[', m[i].rm_so, m[i].rm_eo);
    }
    puts(code == 0 ? "]" : "null");
    free(m);
}

int main(void) {
    char *locale, *pattern, *text;
    int cflags, eflags;
    while (scanf("%ms %d %d %ms %ms", &locale, &cflags, &eflags, &pattern, &text) == 5) {
        regex_t re;
        CHECK(setlocale(LC_ALL, locale));
        decode(pattern);
        if (regcomp(&re, pattern, cflags) == 0) {
            search(&re, text, decode(text), eflags);
            regfree(&re);
        } else {
            puts("error");
        }
        free(locale);
        free(pattern);
        free(text);
    }
    return 0;
}
