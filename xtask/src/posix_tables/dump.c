/* Prints the classes and case mappings of the C.UTF-8 locale as a dialex_ir::SetTable. */
#include <gnu/libc-version.h>
#include <locale.h>
#include <stdio.h>
#include <wctype.h>

enum { LAST = 0x10FFFF };

static void print_pair(const char **separator, wint_t first, wint_t second) {
    printf(first == second ? "%s%X" : "%s%X-%X", *separator, first, second);
    *separator = " ";
}

static void print_class(const char *name) {
    const wctype_t class = wctype(name);
    const char *separator = "\t";
    printf("%s", name);
    for (wint_t code = 0; code <= LAST; code++) {
        if (!iswctype(code, class)) continue;
        const wint_t first = code;
        while (code < LAST && iswctype(code + 1, class)) code++;
        print_pair(&separator, first, code);
    }
    printf("\n");
}

static void print_mapping(const char *name) {
    const wctrans_t mapping = wctrans(name);
    const char *separator = "\t";
    printf("%s", name);
    for (wint_t code = 0; code <= LAST; code++)
        if (towctrans(code, mapping) != code) print_pair(&separator, code, towctrans(code, mapping));
    printf("\n");
}

/* The frontend derives three large classes from the others, and folds case in one step. */
static int follows_the_frontends_rules(wint_t code) {
    return !iswalnum(code) == !(iswalpha(code) || iswdigit(code))
        && !iswgraph(code) == !(iswprint(code) && !iswspace(code))
        && !iswpunct(code) == !(iswgraph(code) && !iswalnum(code))
        && towupper(towupper(code)) == towupper(code)
        && !iswalpha(code) == !iswalpha(towupper(code));
}

int main(void) {
    if (!setlocale(LC_ALL, "C.UTF-8")) {
        fprintf(stderr, "the C.UTF-8 locale is missing\n");
        return 1;
    }
    for (wint_t code = 0; code <= LAST; code++) {
        if (!follows_the_frontends_rules(code)) {
            fprintf(stderr, "U+%04X breaks a rule that the frontend relies on\n", code);
            return 1;
        }
    }
    printf("# C.UTF-8 in glibc %s, written by `cargo xtask posix-tables`.\n", gnu_get_libc_version());
    const char *classes[] = {"alpha", "blank", "cntrl", "digit", "lower", "print", "space", "upper", "xdigit"};
    for (size_t i = 0; i < sizeof classes / sizeof *classes; i++) print_class(classes[i]);
    print_mapping("toupper");
    print_mapping("tolower");
    return 0;
}
