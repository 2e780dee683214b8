//! `-d`: each line is a whole text to a pattern of any dialect.

use super::grep;

#[test]
fn each_line_is_a_text_of_its_own() {
    let cases = [
        ("emacs", r"\`b\'", "2:b\n"),
        ("emacs", r"^\b$", "3:\n"),
        ("emacs", r"^\B", ""),
        ("emacs", r"b\s-+b", ""),
        ("racket", "(?<!.)b(?!.)", "2:b\n"),
        ("racket", "b.b", ""),
        ("tcl", r"\A-\Z", "4:-\n"),
        ("spencer", "^a[^x]*$", "1:ab\n"),
        ("pcre", r"(a)?(?(1)b|-)\z", "1:ab\n4:-\n"),
    ];
    for (dialect, pattern, expected) in cases {
        let printed = grep(&["-nd", dialect, "-e", pattern], "ab\nb\n\n-\n");
        assert_eq!(printed, expected, "{dialect} {pattern}");
    }
}

#[test]
fn the_dialect_chooses_the_part_that_is_printed() {
    assert_eq!(grep(&["-od", "ere", "a|ab"], "ab\n"), "ab\n");
    assert_eq!(grep(&["-od", "racket", "a|ab"], "ab\n"), "a\n");
    assert_eq!(grep(&["-od", "tcl", "(a+?)b*"], "aab\n"), "a\na\n");
}
