use dialex_port::{Language, scan_file, scan_source};
use insta::assert_snapshot;

use crate::{listing, sources};

fn scanned(language: Language, source: &str) -> String {
    listing(&scan_source("source".as_ref(), language, source.as_bytes()))
}

#[test]
fn emacs_lisp() {
    assert_snapshot!(listing(&scan_file(&sources().join("sample.el"))));
}

#[test]
fn tcl() {
    assert_snapshot!(listing(&scan_file(&sources().join("sample.tcl"))));
}

#[test]
fn racket() {
    assert_snapshot!(listing(&scan_file(&sources().join("sample.rkt"))));
}

#[test]
fn cmake() {
    assert_snapshot!(listing(&scan_file(&sources().join("CMakeLists.txt"))));
}

#[test]
fn a_scribble_document_is_text_but_for_its_forms() {
    let source = "#lang scribble/manual\nA \" and #rx\"prose\".\n@item{Use @racket[#px\"a\"] \".}";
    assert_eq!(scanned(Language::Racket, source), r#"3:19 racket-px "a""#);
}

#[test]
fn a_2d_table_is_searched_for_literals() {
    let source = "#2dmatch\n╔═══╦════════╗\n║ (f ║ #rx\"a\" ║\n║ x) ║ [ ║\n╚═══╩════════╝";
    assert_eq!(scanned(Language::Racket, source), r#"3:8 racket "a""#);
}

#[test]
fn a_constant_that_cannot_be_given_is_listed() {
    let source = r#"(looking-at "\x200000") (looking-at "\N{DIGIT ONE}")"#;
    assert_snapshot!(scanned(Language::EmacsLisp, source), @r"
    1:13 emacs ICASE? unreadable: it has a character beyond Unicode
    1:37 emacs ICASE? unreadable: it gives a character by its Unicode name
    ");
}

#[test]
fn a_fault_is_placed_and_the_rest_is_read() {
    let lisp = "(looking-at \"a\"))\n(looking-at \"b\")\n(defun f (";
    assert_snapshot!(scanned(Language::EmacsLisp, lisp), @r#"
    1:13 emacs ICASE? "a"
    2:13 emacs ICASE? "b"
    problem at Some(1): Invalid read syntax: ")"
    problem at Some(3): End of file during parsing
    "#);
    assert_snapshot!(scanned(Language::Racket, "(f \"\\d\")\n(g #rx\"b\")"), @r#"
    2:4 racket "b"
    problem at Some(1): unknown escape sequence `\d` in a string
    "#);
    assert_snapshot!(scanned(Language::Tcl, "proc f {} {\nputs \"a\n}\nregexp b $x"), @r#"
    4:8 tcl "b"
    problem at Some(2): this quote is never closed
    "#);
    assert_snapshot!(scanned(Language::CMake, "if(x MATCHES a)\nif(x MATCHES \"b)"), @r#"
    1:14 spencer "a"
    problem at Some(2): this quote is never closed
    "#);
}

#[test]
fn deep_nesting_is_a_problem_and_no_crash() {
    for (language, opening, closing) in [
        (Language::EmacsLisp, "(looking-at (concat ", "))"),
        (
            Language::EmacsLisp,
            "(defvar a-font-lock-keywords `(,",
            "))",
        ),
        (Language::Racket, "(regexp (string-append ", "))"),
        (Language::Racket, "#;'", " x"),
        (Language::Tcl, "[regexp \"", "\"]"),
        (Language::Tcl, "if 1 {", "}"),
    ] {
        let nested = |depth| format!("{}x{}", opening.repeat(depth), closing.repeat(depth));
        assert!(
            !scanned(language, &nested(60)).contains("nesting"),
            "{opening}"
        );
        assert!(
            scanned(language, &nested(2000)).contains("nesting"),
            "{opening}"
        );
    }
}

#[test]
fn a_racket_label_may_stand_before_any_datum() {
    let listing = scanned(Language::Racket, r#"'(#0=#t #1=#(#rx"a") #2=#px"b" #1#)"#);
    assert_eq!(listing, "1:14 racket \"a\"\n1:25 racket-px \"b\"");
}

#[test]
fn a_macro_around_rx_is_expanded() {
    let source = "(defmacro my-rx (&rest forms) `(rx-let ((n digit)) (rx ,@forms)))\n(my-rx (+ n))";
    let listing = scanned(Language::EmacsLisp, source);
    assert!(
        listing.ends_with(r#"2:1 emacs ICASE? "[[:digit:]]+""#),
        "{listing}"
    );
}

#[test]
fn a_source_may_end_anywhere() {
    for (language, pieces) in [
        (Language::EmacsLisp, r#"(rx ) ? \ " # #1 ' . é"#),
        (Language::Racket, r#"#px #rx # #\ #; #<< #1= #2d @ | { " é"#),
        (Language::Tcl, r#"regexp { } {*} [ $ $a( \ " é"#),
        (Language::CMake, r#"if( [= [ # ${ \ " é"#),
    ] {
        let first_line = if language == Language::Racket {
            "#lang at-exp racket"
        } else {
            ""
        };
        let pieces: Vec<_> = pieces.split(' ').collect();
        let pairs = pieces
            .iter()
            .flat_map(|a| pieces.iter().map(move |b| [*a, b].concat()));
        for source in pairs.flat_map(|pair| pieces.iter().map(move |last| pair.clone() + last)) {
            let source = format!("{first_line}\n{source}");
            let findings = scan_source("source".as_ref(), language, source.as_bytes());
            assert!(
                findings
                    .problems
                    .iter()
                    .all(|problem| problem.line == Some(2)),
                "{source}"
            );
        }
    }
}
