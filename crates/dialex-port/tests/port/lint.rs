//! Warnings in sources: their places, comments that silence them, and repairs.

use dialex_port::Language::{self, CMake, EmacsLisp, Racket, Tcl};
use dialex_port::{Linted, Selection, lint_source};

fn linted(language: Language, source: impl Into<Vec<u8>>, selection: &Selection) -> Linted {
    lint_source("source".as_ref(), language, source.into(), selection)
}

/// Each warning's rule, with the source that it points at.
fn warnings(language: Language, source: &str, selection: &Selection) -> String {
    let diagnostics = linted(language, source, selection).diagnostics;
    let shown = diagnostics.iter().map(|diagnostic| {
        format!(
            "{} {}",
            diagnostic.warning.rule,
            &source[diagnostic.span.clone()]
        )
    });
    Vec::from_iter(shown).join(", ")
}

fn fixed(language: Language, source: impl Into<Vec<u8>>) -> Option<Vec<u8>> {
    let selection = Selection::default();
    linted(language, source, &selection)
        .fix(&selection)
        .unwrap()
        .map(|fixed| fixed.new)
}

#[test]
fn a_bug_is_shown_at_its_place() {
    #[rustfmt::skip]
    let cases = [
        (EmacsLisp, r#"(looking-at (concat "é\t\x41\ " name "\.el"))"#, r"eaten-backslash \."),
        (EmacsLisp, r#"(looking-at "\bword")"#, r"eaten-backslash \b"),
        (EmacsLisp, r#"(looking-at "a\s-+b")"#, r"eaten-backslash \s"),
        (EmacsLisp, r#"(looking-at "[\s\t]\(a\)")"#, ""),
        (EmacsLisp, r#"(looking-at (format "%s\\d" x))"#, r"foreign-escape \\d"),
        (EmacsLisp, r#"(looking-at "\\(a")"#, r"invalid-pattern \\("),
        (EmacsLisp, r#"(defvar a-re "\\(a")"#, ""),
        (EmacsLisp, r#"(directory-files d nil (rx ".el" eol))"#, "file-name eol"),
        (EmacsLisp, r#"(rx (any ?a "+-/"))"#, "suspect-range +-/"),
        (EmacsLisp, r#"(rx (any "[a-z]") "[0-9]+")"#, "regexp-in-rx [a-z], regexp-in-rx 0-9]"),
        (EmacsLisp, r#"(rx (regexp "\\d") (+ (| "a" "b")))"#, r"foreign-escape \\d"),
        (EmacsLisp, r#"(rx (** 2 "a"))"#, "invalid-pattern (** 2 \"a\")"),
        (EmacsLisp, r#"(skip-syntax-forward "a-z")"#, "skip-set a"),
        (EmacsLisp, r#"(skip-chars-forward "^\\s-")"#, r"skip-set \\s"),
        (EmacsLisp, r#"(looking-at "a\\s+b\\s-\\s.")"#, r"foreign-escape \\s+"),
        (EmacsLisp, r#"(looking-at "\\p{L}\\x41")"#, r"foreign-escape \\p, foreign-escape \\x"),
        (EmacsLisp, r#"(looking-at "=\([0-9]+\)")"#, r"eaten-backslash \(, eaten-backslash \)"),
        (EmacsLisp, r#"(looking-at "f\(.*\) \[a-z\]")"#, ""),
        (EmacsLisp, r#"(looking-at "\[done\]")"#, r"eaten-backslash \[, eaten-backslash \]"),
        (EmacsLisp, r#"(looking-at "^*Help*$") (looking-at "*a\\*")"#, "stray-operator *"),
        (EmacsLisp, r#"(defvar a-re "[:blank:]") (looking-at (concat "[" a-re "]"))"#, ""),
        (EmacsLisp, r#"(defvar a-re "[:blank:]") (looking-at a-re)"#, "misplaced-class [:blank:]"),
        (EmacsLisp, r#"(looking-at "c++-mode")"#, "stray-operator ++"),
        (EmacsLisp, r#"(looking-at "[[:alpha]]")"#, "misplaced-class [[:alpha]"),
        (EmacsLisp, r#"(rx (any "^a-z") (any "^_") "^foo$")"#, "regexp-in-rx ^a-z, regexp-in-rx ^"),
        (EmacsLisp, r#"(use-package a :mode ("\\.a$" . a-mode) :bind ("C-$" . b))"#, "file-name $"),
        (EmacsLisp, r#"(defconst a "^bc") (looking-at (concat "^b\\|" a))"#, ""),
        (Tcl, r#"expect -re "\(yes/no\)""#, r"eaten-backslash \(, eaten-backslash \)"),
        (Tcl, r#"expect -re "\$ $""#, r"stray-operator \$"),
        (CMake, r#"if(x MATCHES "\(ok go\)" OR x MATCHES \(abc\))"#, r"eaten-backslash \(, eaten-backslash \)"),
        (Tcl, r#"regexp "^$name\s+\[a-z\]" $line"#, r"eaten-backslash \s"),
        (Tcl, "regexp {^$name} $line", "stray-operator $"),
        (Racket, r#"(regexp-match (format "~a\\d" x) y)"#, r"foreign-escape \\d"),
        (CMake, r#"if(x MATCHES "${name}\.h")"#, r"eaten-backslash \."),
        (CMake, r#"string(REGEX REPLACE "^(.*)$" "" a b)"#, "empty-match ^(.*)$"),
        (CMake, r#"string(REGEX MATCH "(?:a)" a b)"#, "invalid-pattern ?"),
    ];
    for (language, source, expected) in cases {
        assert_eq!(
            warnings(language, source, &Selection::default()),
            expected,
            "{source}"
        );
    }
}

#[test]
fn a_fault_in_a_constant_is_shown_once_unless_pedantic() {
    let source = r#"(defconst a "\\d") (looking-at a) (looking-at (concat a "+"))"#;
    assert_eq!(
        warnings(EmacsLisp, source, &Selection::default()),
        r"foreign-escape \\d"
    );
    let pedantic = Selection {
        pedantic: true,
        ..Selection::default()
    };
    assert_eq!(
        warnings(EmacsLisp, source, &pedantic),
        r#"foreign-escape \\d, foreign-escape a, foreign-escape (concat a "+")"#
    );
    assert_eq!(fixed(EmacsLisp, source), None);
}

#[test]
fn a_comment_silences_one_rule_on_one_line() {
    let source = r#"(looking-at "\\d\.") ; dialex: allow(foreign-escape)
;; dialex: allow(skip-set, eaten-backslash)
(looking-at "a\.")
(looking-at "\\n") (f "dialex: allow(foreign-escape)")"#;
    assert_eq!(
        warnings(EmacsLisp, source, &Selection::default()),
        r"eaten-backslash \., foreign-escape \\n"
    );
}

#[test]
fn a_repair_is_spelled_as_its_literal_needs() {
    #[rustfmt::skip]
    let cases = [
        (EmacsLisp, r#"(directory-files d nil "^a.\el{2,}\.b$")"#, r#"(directory-files d nil "\\`a.\el\\{2,\\}\\.b\\'")"#),
        (EmacsLisp, r#"(looking-at "(?:a|b)\\d")"#, r#"(looking-at "\\(?:a\\|b\\)[0-9]")"#),
        (EmacsLisp, r#"(skip-chars-forward "[ \t]+")"#, r#"(skip-chars-forward " \t")"#),
        (Tcl, r#"regexp "\d[:alpha:]" $x; regexp {\ba[A-z]} $x"#, r#"regexp "\\d[:alpha:]" $x; regexp {\ya[A-Za-z]} $x"#),
        (EmacsLisp, r#"(looking-at "\\s*\[ok go\]")"#, r#"(looking-at "\\s-*\\[ok go\\]")"#),
        (Racket, r#"#px"\ba" #rx"\\d""#, r#"#px"\\ba" #rx"[0-9]""#),
        (CMake, r"if(x MATCHES a\.b)", r"if(x MATCHES a\\.b)"),
    ];
    for (language, source, expected) in cases {
        assert_eq!(
            String::from_utf8(fixed(language, source).unwrap()).unwrap(),
            expected
        );
    }
}

#[test]
fn a_repair_keeps_the_encoding_and_the_line_endings() {
    let [old, new] =
        [r"\.", r"\\."].map(|dot| format!(";; é\r\n;; \n(looking-at \"é\r\n{dot}\")\r\n"));
    let encodings: [fn(&str) -> Vec<u8>; 4] = [
        |text| text.into(),
        |text| format!("\u{FEFF}{text}").into(),
        |text| text.chars().map(|character| character as u8).collect(),
        |text| {
            format!("\u{FEFF}{text}")
                .encode_utf16()
                .flat_map(u16::to_be_bytes)
                .collect()
        },
    ];
    for encode in encodings {
        assert_eq!(fixed(EmacsLisp, encode(&old)), Some(encode(&new)));
    }
}

#[test]
fn a_file_that_was_not_read_whole_is_not_repaired() {
    let selection = Selection::default();
    for source in [
        &b"(looking-at \"a\\.\") ; \xC3\xA9\xFF"[..],
        b"(looking-at \"a\\.\"))",
    ] {
        assert!(
            linted(EmacsLisp, source, &selection)
                .fix(&selection)
                .is_err()
        );
    }
}
