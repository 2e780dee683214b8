/* Times dialex_regexec beside the C library's regexec, on each line of standard input.
 * `make bench TEXT=file` runs it. A time is the least processor time of three runs. */

#include <dialex.h>
#include <locale.h>
#include <regex.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { RUNS = 3, MOST_GROUPS = 4, COMPILES = 200 };

static const struct {
    const char *name, *pattern;
    int cflags;
    size_t groups;
} searches[] = {
    {"literal", "Sherlock Holmes", 0, 0},
    {"ignoring case", "sherlock holmes", REG_ICASE, 0},
    {"alternatives", "Sherlock|Watson|Irene|Lestrade|Moriarty", 0, 1},
    {"classes", "[[:alpha:]]{12,}", 0, 1},
    {"anchored", "^[A-Z].*[?!]$", 0, 0},
    {"groups", "([A-Za-z]+) ([A-Za-z]+)", 0, 3},
    {"ambiguous groups", "(.*) (a|an|and)(.*)", 0, 4},
    {"back reference", "\\<([a-z]+) \\1\\>", 0, 2},
};

static char **lines;
static size_t line_count;

static void read_lines(void) {
    size_t capacity = 0, size;
    char *line = NULL;
    for (ssize_t length; (length = getline(&line, &size, stdin)) > 0; line = NULL) {
        if (line[length - 1] == '\n') line[length - 1] = '\0';
        if (line_count == capacity) {
            capacity = 2 * capacity + 1;
            if (!(lines = realloc(lines, capacity * sizeof *lines))) abort();
        }
        lines[line_count++] = line;
    }
}

struct timing {
    double compile, search;
    size_t matching_lines;
};

static void keep_least(double *least, clock_t began) {
    double seconds = (double)(clock() - began) / CLOCKS_PER_SEC;
    if (*least == 0 || seconds < *least) *least = seconds;
}

/* Defines time_PREFIXsearch, for the functions and types with that prefix. */
#define DEFINE_TIMER(prefix)                                                                       \
    static void time_##prefix##search(size_t which, struct timing *timing) {                       \
        prefix##regex_t re;                                                                        \
        prefix##regmatch_t groups[MOST_GROUPS];                                                    \
        clock_t began = clock();                                                                   \
        for (int i = 0; i < COMPILES; i++) {                                                       \
            if (i > 0) prefix##regfree(&re);                                                       \
            int cflags = REG_EXTENDED | searches[which].cflags;                                    \
            if (prefix##regcomp(&re, searches[which].pattern, cflags)) abort();                    \
        }                                                                                          \
        keep_least(&timing->compile, began);                                                       \
        began = clock();                                                                           \
        timing->matching_lines = 0;                                                                \
        for (size_t i = 0; i < line_count; i++) {                                                  \
            int code = prefix##regexec(&re, lines[i], searches[which].groups, groups, 0);          \
            timing->matching_lines += code == 0;                                                   \
        }                                                                                          \
        keep_least(&timing->search, began);                                                        \
        prefix##regfree(&re);                                                                      \
    }

DEFINE_TIMER()
DEFINE_TIMER(dialex_)

int main(void) {
    read_lines();
    printf("%zu lines in the locale %s; dialex's time over libc's\n", line_count,
           setlocale(LC_ALL, ""));
    printf("%-18s %8s %8s %10s\n", "", "regexec", "regcomp", "lines");
    for (size_t which = 0; which < sizeof searches / sizeof *searches; which++) {
        struct timing theirs = {0}, ours = {0};
        for (int run = 0; run < RUNS; run++) {
            time_search(which, &theirs);
            time_dialex_search(which, &ours);
        }
        printf("%-18s %8.3f %8.2f %10zu\n", searches[which].name, ours.search / theirs.search,
               ours.compile / theirs.compile, ours.matching_lines);
        if (ours.matching_lines != theirs.matching_lines) {
            printf("libc matches %zu lines\n", theirs.matching_lines);
            return 1;
        }
    }
    return 0;
}
