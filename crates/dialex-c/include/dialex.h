/* dialex for C: POSIX's regcomp, Henry Spencer's regexp(3), and any dialect by its name.
 *
 * Every name here has a prefix. <dialex/regex.h> and <dialex/regexp.h> map the traditional names
 * to these. Offsets count bytes. Compiling a deeply nested pattern takes up to 2 MB of stack. */

#ifndef DIALEX_H
#define DIALEX_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- POSIX: glibc's syntax, flags and codes, with the standard's matches and groups. ---- */

typedef ptrdiff_t dialex_regoff_t;

/* Any number of threads may search with one of these at once. */
typedef struct {
    size_t re_nsub;
    void *re_private;
} dialex_regex_t;

typedef struct {
    dialex_regoff_t rm_so, rm_eo;
} dialex_regmatch_t;

/* cflags */
#define DIALEX_REG_EXTENDED 1
#define DIALEX_REG_ICASE 2
#define DIALEX_REG_NEWLINE 4
#define DIALEX_REG_NOSUB 8
/* POSIX.1-2024: the repeats of an extended expression are lazy, and greedy if a ? follows them. */
#define DIALEX_REG_MINIMAL 16

/* eflags */
#define DIALEX_REG_NOTBOL 1
#define DIALEX_REG_NOTEOL 2
/* Search from pmatch[0].rm_so up to pmatch[0].rm_eo. The string may hold NULs and need not end in
 * one. As in glibc, anchors see what comes before the start, and offsets count from the string. */
#define DIALEX_REG_STARTEND 4

enum {
    DIALEX_REG_NOMATCH = 1,
    DIALEX_REG_BADPAT,
    DIALEX_REG_ECOLLATE,
    DIALEX_REG_ECTYPE,
    DIALEX_REG_EESCAPE,
    DIALEX_REG_ESUBREG,
    DIALEX_REG_EBRACK,
    DIALEX_REG_EPAREN,
    DIALEX_REG_EBRACE,
    DIALEX_REG_BADBR,
    DIALEX_REG_ERANGE,
    DIALEX_REG_ESPACE, /* A limit was passed. dialex_regexec may return this too. */
    DIALEX_REG_BADRPT,
    DIALEX_REG_ESIZE = 15
};

/* Pattern and texts are UTF-8 if the locale's are when this is called, and otherwise bytes. */
int dialex_regcomp(dialex_regex_t *preg, const char *pattern, int cflags);
int dialex_regexec(const dialex_regex_t *preg, const char *string, size_t nmatch,
                   dialex_regmatch_t *pmatch, int eflags);
size_t dialex_regerror(int errcode, const dialex_regex_t *preg, char *errbuf, size_t errbuf_size);
/* Does nothing after a failed dialex_regcomp, or the second time. */
void dialex_regfree(dialex_regex_t *preg);

/* ---- Spencer's regexp(3) of 1986, which is compatible with Eighth Edition (V8) Unix. ---- */

#define DIALEX_V8_NSUBEXP 10

/* The start of a block from malloc: release it with free. A search writes to it, so each thread
 * needs its own. */
typedef struct dialex_v8_regexp {
    char *startp[DIALEX_V8_NSUBEXP];
    char *endp[DIALEX_V8_NSUBEXP];
} dialex_v8_regexp;

/* The message stays valid until the thread's next error. */
typedef void dialex_v8_error_handler(const char *message);

/* Returns NULL on failure. on_error may be NULL; it also hears of later searches that fail. */
dialex_v8_regexp *dialex_v8_regcomp(const char *exp, dialex_v8_error_handler *on_error);
/* Returns 1 and sets startp and endp if there is a match, and otherwise 0. */
int dialex_v8_regexec(dialex_v8_regexp *prog, const char *string);
/* Copies source to dest, with & and \0 to \9 replaced. dest must have room for the result. */
void dialex_v8_regsub(const dialex_v8_regexp *prog, const char *source, char *dest);

/* ---- Any dialect. Text is UTF-8 unless DIALEX_BYTES is given, whatever the locale. ---- */

/* Any number of threads may search with one of these at once. */
typedef struct dialex_pattern dialex_pattern;

/* Both are -1 for a group that took no part in the match. */
typedef struct {
    ptrdiff_t start, end;
} dialex_span;

/* A flag that the dialect lacks is an error. */
#define DIALEX_ICASE 1u
#define DIALEX_LINESTOP 2u
#define DIALEX_LINEANCHOR 4u
#define DIALEX_NEWLINE (DIALEX_LINESTOP | DIALEX_LINEANCHOR)
#define DIALEX_EXPANDED 8u
#define DIALEX_LONGEST 16u
#define DIALEX_BYTES 32u
#define DIALEX_DOTALL 64u

enum {
    DIALEX_ERROR_SYNTAX = 1,  /* The dialect rejects the pattern or replacement. */
    DIALEX_ERROR_LIMIT,       /* One of dialex's limits was passed. */
    DIALEX_ERROR_UNSUPPORTED, /* It is valid in the dialect, but not available here. */
    DIALEX_ERROR_ARGUMENT,    /* An unknown dialect or flag, or a null pointer. */
    DIALEX_ERROR_INTERNAL     /* A bug in dialex. */
};

/* Written only on failure. Every function accepts NULL in its place. */
typedef struct {
    int kind;
    dialex_span span; /* The bytes of the pattern or replacement that are at fault, or -1. */
    char message[256];
} dialex_error;

/* dialect is a name such as "emacs" or "tcl". Returns NULL on failure. */
dialex_pattern *dialex_compile(const char *dialect, const char *pattern, size_t length,
                               unsigned flags, dialex_error *error);
void dialex_free(dialex_pattern *pattern);

/* The number of groups, counting the whole match as group 0. */
size_t dialex_group_count(const dialex_pattern *pattern);

/* Searches from the offset start, and on a match fills in count groups. Returns 1 for a match, 0
 * for none, and -1 on failure. An offset means what it does to the dialect's tool: Racket's ^
 * matches there, and Emacs's does not. */
int dialex_find(const dialex_pattern *pattern, const char *text, size_t length, size_t start,
                dialex_span *groups, size_t count, dialex_error *error);

/* Returns nonzero to stop the search. It must not throw or longjmp. */
typedef int dialex_visitor(const dialex_span *groups, size_t count, void *context);

/* Visits each match in turn, stepping over empty ones as the dialect's tool does. visit may be
 * NULL. Returns the number of matches visited, or -1 on failure. */
ptrdiff_t dialex_find_all(const dialex_pattern *pattern, const char *text, size_t length,
                          dialex_visitor *visit, void *context, dialex_error *error);

/* Replaces every match by a template in the dialect's own syntax. Returns a NUL-terminated string
 * from malloc, or NULL on failure. result_length may be NULL. */
char *dialex_replace_all(const dialex_pattern *pattern, const char *text, size_t length,
                         const char *replacement, size_t replacement_length, size_t *result_length,
                         dialex_error *error);

#ifdef __cplusplus
}
#endif

#endif
