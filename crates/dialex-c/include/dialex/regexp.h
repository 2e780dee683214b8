/* Include this in place of Spencer's <regexp.h>, and link with -ldialex_c.
 *
 * As in the original, an error is printed and ends the program, unless the program defines
 * void regerror(const char *message). That takes weak symbols, which GCC and Clang have. */

#ifndef DIALEX_REGEXP_H
#define DIALEX_REGEXP_H

#include <dialex.h>
#include <stdio.h>
#include <stdlib.h>

typedef dialex_v8_regexp regexp;

#define NSUBEXP DIALEX_V8_NSUBEXP
#define regcomp(exp) dialex_v8_regcomp(exp, dialex_v8_report)
#define regexec dialex_v8_regexec
#define regsub dialex_v8_regsub
#define regerror dialex_v8_regerror

extern void dialex_v8_regerror(const char *message) __attribute__((weak));

static __inline__ void dialex_v8_report(const char *message) {
    void (*volatile own_handler)(const char *) = dialex_v8_regerror;
    if (own_handler) {
        own_handler(message);
    } else {
        fprintf(stderr, "regexp(3): %s\n", message);
        exit(1);
    }
}

#endif
