/* Answers requests with PCRE2. The lines are described in engine/wire.rs. */

#define _POSIX_C_SOURCE 200809L
#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { OP, DIALECT, FLAGS, START, PATTERN, TEXT, WITH, WORDS };

typedef struct {
    unsigned char *data;
    size_t length;
} Bytes;

/* A walk through the matches of one pattern in one text. */
typedef struct {
    pcre2_code *code;
    pcre2_match_data *match;
    PCRE2_SIZE *spans;
    Bytes text;
    bool utf;
    size_t offset;
    /* Whether the last match was empty, and so ended at `offset`. */
    bool after_empty;
    /* PCRE2_NO_UTF_CHECK once the first search has checked the text. */
    uint32_t checked;
    int status;
} Walk;

/* Decodes in place. */
static Bytes from_hex(char *word) {
    Bytes bytes = {(unsigned char *)word, strlen(word) / 2};
    for (size_t i = 0; i < bytes.length; i++) {
        char digits[] = {word[2 * i], word[2 * i + 1], 0};
        bytes.data[i] = (unsigned char)strtoul(digits, NULL, 16);
    }
    return bytes;
}

static void put_hex(const unsigned char *data, size_t length) {
    fputs(length ? " " : " -", stdout);
    for (size_t i = 0; i < length; i++) printf("%02x", data[i]);
}

static void put_error(int code) {
    PCRE2_UCHAR message[256];
    int length = pcre2_get_error_message(code, message, sizeof message);
    if (code > 0 || code == PCRE2_ERROR_BADREPLACEMENT || code == PCRE2_ERROR_NOSUBSTRING ||
        code == PCRE2_ERROR_REPMISSINGBRACE) {
        fputs("error syntax", stdout);
        put_hex(message, length < 0 ? 0 : (size_t)length);
    } else {
        printf("skip %s", (char *)message);
    }
}

static void put_groups(const Walk *walk) {
    for (uint32_t i = 0; i < 2 * pcre2_get_ovector_count(walk->match); i++)
        printf(" %ld", (int)i < 2 * walk->status ? (long)walk->spans[i] : -1L);
}

static void search(Walk *walk, uint32_t options) {
    walk->status = pcre2_match(walk->code, walk->text.data, walk->text.length, walk->offset,
                               options | walk->checked, walk->match, NULL);
    walk->checked = PCRE2_NO_UTF_CHECK;
}

/* Finds the next of the matches that a global pcre2_substitute replaces. */
static bool advance(Walk *walk) {
    search(walk, 0);
    if (walk->status > 0 && walk->after_empty && walk->spans[1] == walk->offset)
        search(walk, PCRE2_NOTEMPTY_ATSTART | PCRE2_ANCHORED);
    else
        walk->after_empty = false;
    if (walk->status == PCRE2_ERROR_NOMATCH && walk->after_empty &&
        walk->offset < walk->text.length) {
        do walk->offset++;
        while (walk->utf && walk->offset < walk->text.length &&
               (walk->text.data[walk->offset] & 0xC0) == 0x80);
        search(walk, 0);
    }
    if (walk->status <= 0) return false;
    walk->offset = walk->spans[1];
    walk->after_empty = walk->spans[0] == walk->spans[1];
    return true;
}

static void find(Walk walk) {
    if (advance(&walk)) {
        fputs("groups", stdout);
        put_groups(&walk);
    } else if (walk.status == PCRE2_ERROR_NOMATCH) {
        fputs("none", stdout);
    } else {
        put_error(walk.status);
    }
}

static void find_all(const char *op, Walk walk) {
    /* A trial run, so that an error does not cut an answer short. */
    Walk trial = walk;
    size_t count = 0;
    while (advance(&trial)) count++;
    if (trial.status != PCRE2_ERROR_NOMATCH) {
        put_error(trial.status);
    } else if (!strcmp(op, "count")) {
        printf("count %zu", count);
    } else if (!strcmp(op, "split")) {
        size_t gap = 0;
        fputs("parts", stdout);
        for (; advance(&walk); gap = walk.spans[1]) put_hex(walk.text.data + gap, walk.spans[0] - gap);
        put_hex(walk.text.data + gap, walk.text.length - gap);
    } else {
        fputs("matches", stdout);
        for (; advance(&walk); fputs(" ;", stdout)) put_groups(&walk);
    }
}

static int substitute(const Walk *walk, Bytes with, uint32_t options, Bytes *out) {
    options |= PCRE2_SUBSTITUTE_UNSET_EMPTY | PCRE2_SUBSTITUTE_OVERFLOW_LENGTH;
    out->data = realloc(out->data, ++out->length);
    if (!out->data) abort();
    return pcre2_substitute(walk->code, walk->text.data, walk->text.length, walk->offset, options,
                            NULL, NULL, with.data, with.length, out->data, &out->length);
}

static void replace(const Walk *walk, Bytes with, uint32_t options) {
    Bytes out = {NULL, 0};
    int status = substitute(walk, with, options, &out);
    if (status == PCRE2_ERROR_NOMEMORY) status = substitute(walk, with, options, &out);
    if (status < 0) {
        put_error(status);
    } else if (status == 0 && memchr(with.data, '$', with.length)) {
        fputs("skip PCRE2 reads a template only once something matches", stdout);
    } else {
        fputs("text", stdout);
        put_hex(out.data, out.length);
    }
    free(out.data);
}

static void answer(char **words) {
    const char *op = words[OP], *flags = words[FLAGS];
    Walk walk = {.text = from_hex(words[TEXT]), .utf = !strstr(flags, "bytes")};
    uint32_t options = (walk.utf ? PCRE2_UTF : 0) | (strstr(flags, "icase") ? PCRE2_CASELESS : 0) |
                       (strstr(flags, "lineanchor") ? PCRE2_MULTILINE : 0) |
                       (strstr(flags, "dotall") ? PCRE2_DOTALL : 0) |
                       (strstr(flags, "expanded") ? PCRE2_EXTENDED : 0);
    Bytes pattern = from_hex(words[PATTERN]);
    int error;
    PCRE2_SIZE place;
    walk.code = pcre2_compile(pattern.data, pattern.length, options, &error, &place, NULL);
    if (!walk.code) {
        put_error(error);
        return;
    }
    pcre2_pattern_info(walk.code, PCRE2_INFO_ALLOPTIONS, &options);
    walk.utf = options & PCRE2_UTF;
    walk.match = pcre2_match_data_create_from_pattern(walk.code, NULL);
    walk.spans = pcre2_get_ovector_pointer(walk.match);
    walk.offset = strtoul(words[START], NULL, 10);
    if (!strcmp(op, "find")) find(walk);
    else if (!strcmp(op, "replace")) replace(&walk, from_hex(words[WITH]), 0);
    else if (!strcmp(op, "replace_all")) replace(&walk, from_hex(words[WITH]), PCRE2_SUBSTITUTE_GLOBAL);
    else if (!strcmp(op, "find_back")) fputs("skip PCRE2 searches forwards only", stdout);
    else find_all(op, walk);
    pcre2_match_data_free(walk.match);
    pcre2_code_free(walk.code);
}

int main(void) {
    char *line = NULL;
    size_t capacity = 0;
    puts("ready");
    while (fflush(stdout), getline(&line, &capacity, stdin) > 0) {
        char *words[WORDS];
        for (int i = 0; i < WORDS; i++) words[i] = strtok(i ? NULL : line, " \n");
        answer(words);
        putchar('\n');
    }
    free(line);
    return 0;
}
