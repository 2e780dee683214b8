/* Answers the lines of engine/wire.rs with the C library's regcomp and regexec.
 *
 * `find` and `find_all` tell the whole match alone. A replacing operation lists the matches that
 * it would replace with glibc's own groups, which are those that sed uses. */
#define _GNU_SOURCE
#include <locale.h>
#include <regex.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

/* musl lacks this, and is asked only about whole C strings. */
#ifndef REG_STARTEND
#define REG_STARTEND 0
#endif

typedef struct {
    char *bytes;
    regoff_t length;
} Text;

enum { OP, DIALECT, FLAGS, START, PATTERN, TEXT, WORDS };

static int nibble(char digit) { return digit <= '9' ? digit - '0' : digit - 'a' + 10; }

/* Decodes in place, and ends the bytes with NUL. */
static Text decode(char *hex) {
    Text text = {hex, (regoff_t)(strlen(hex) / 2)};
    for (regoff_t i = 0; i < text.length; i++) hex[i] = (char)(nibble(hex[2 * i]) << 4 | nibble(hex[2 * i + 1]));
    hex[text.length] = '\0';
    return text;
}

static int flag(const char *names, const char *name, int value) { return strstr(names, name) ? value : 0; }

static void print_error(int code, const regex_t *regex) {
    char message[128];
    regerror(code, regex, message, sizeof message);
    printf("error %s ", code == REG_ESPACE ? "limit" : "syntax");
    for (const char *byte = message; *byte; byte++) printf("%02x", *byte);
}

static bool search(const regex_t *regex, Text text, regoff_t start, int flags, size_t count, regmatch_t *groups) {
    groups[0] = (regmatch_t){start, text.length};
    return start <= text.length && regexec(regex, text.bytes, count, groups, flags | REG_STARTEND) == 0;
}

static regoff_t next_character(Text text, regoff_t at) {
    mbstate_t state = {0};
    const size_t length = mbrlen(text.bytes + at, (size_t)(text.length - at), &state);
    return at + (length >= 1 && length <= 4 ? (regoff_t)length : 1);
}

/* By sed's rule: an empty match that touches the match before it does not count. */
static void print_matches(const regex_t *regex, Text text, regoff_t start, int flags, size_t count) {
    regmatch_t *groups = calloc(count, sizeof *groups);
    regoff_t previous_end = -1;
    printf("matches");
    while (search(regex, text, start, flags, count, groups)) {
        const bool empty = groups[0].rm_so == groups[0].rm_eo;
        if (!empty || groups[0].rm_so != previous_end) {
            for (size_t i = 0; i < count; i++) printf(" %d %d", (int)groups[i].rm_so, (int)groups[i].rm_eo);
            printf(" ;");
        }
        previous_end = groups[0].rm_eo;
        start = empty ? next_character(text, previous_end) : previous_end;
    }
    free(groups);
}

static void answer(char **words) {
    const Text pattern = decode(words[PATTERN]), text = decode(words[TEXT]);
    if (memchr(pattern.bytes, '\0', (size_t)pattern.length)) {
        printf("skip regcomp takes no NUL");
        return;
    }
    const char *flags = words[FLAGS];
    setlocale(LC_ALL, strstr(flags, "bytes") ? "C" : "C.UTF-8");
    regex_t regex;
    const int code = regcomp(&regex, pattern.bytes,
        flag(words[DIALECT], "ere", REG_EXTENDED) | flag(flags, "icase", REG_ICASE) | flag(flags, "newline", REG_NEWLINE));
    if (code != 0) {
        print_error(code, &regex);
        return;
    }
    const int edges = flag(flags, "notbol", REG_NOTBOL) | flag(flags, "noteol", REG_NOTEOL);
    const long asked = strtol(words[START], NULL, 10);
    const regoff_t start = asked > text.length ? text.length + 1 : (regoff_t)asked;
    regmatch_t whole;
    if (strcmp(words[OP], "find") != 0)
        print_matches(&regex, text, start, edges, strstr(words[OP], "replace") ? regex.re_nsub + 1 : 1);
    else if (search(&regex, text, start, edges, 1, &whole))
        printf("span %d %d", (int)whole.rm_so, (int)whole.rm_eo);
    else
        printf("none");
    regfree(&regex);
}

int main(void) {
    if (!setlocale(LC_ALL, "C.UTF-8")) {
        fprintf(stderr, "the C.UTF-8 locale is missing\n");
        return 1;
    }
    char *line = NULL;
    size_t capacity = 0;
    for (puts("ready"); fflush(stdout) == 0 && getline(&line, &capacity, stdin) > 0; puts("")) {
        char *words[WORDS];
        for (int i = 0; i < WORDS; i++) words[i] = strtok(i == 0 ? line : NULL, " \n");
        answer(words);
    }
    return 0;
}
