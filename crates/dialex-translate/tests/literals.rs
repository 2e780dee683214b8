//! The string literals of host languages.

use dialex_ir::Flags;
use dialex_translate::literal::Host::{self, *};
use dialex_translate::literal::regexp;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

#[test]
fn literals_are_read() {
    let cases = [
        (
            Lisp,
            r#" "\\(a\\)\t\(\s\ \^a\C-b\x41\101\u00e9" "#,
            "\\(a\\)\t( \x01\x02AAé",
        ),
        (Racket, r##"#px"\\d\n\351\x41""##, "\\d\néA"),
        (Tcl, r"{\d{2}\}$x[y]}", r"\d{2}\}$x[y]"),
        (Tcl, r#""\\d\[a\]$""#, r"\d[a]$"),
        (Tcl, "{a\\\n   b}", "a b"),
        (Rust, r##"r#"\d"+"#"##, r#"\d"+"#),
        (Rust, "\"\\\\d\\u{e9}\\\n   x\"", r"\déx"),
        (C, r#""\\.\x41\?""#, r"\.A?"),
        (Shell, r#"'\d'\''x'"\$\.$"$'\t'"#, "\\d'x$\\.$\t"),
        (
            JavaScript,
            r"'\\d\d\'\x41\u00e9\uD83D\uDE00\u{e9}${'",
            r"\dd'Aé😀é${",
        ),
        (JavaScript, r"String.raw`\d\`$`", r"\d\`$"),
        (
            Python,
            r#"r'\d\''  "\d\\\x41" r"""a"b""""#,
            r#"\d\'\d\Aa"b"#,
        ),
        (Postgres, r"'\d''x'", r"\d'x"),
        (Postgres, r"E'\\d\d\n\'x''\u00e9'", "\\dd\n'x'é"),
        (Postgres, r"$re$'\d$$re$", r"'\d$"),
    ];
    for (host, literal, value) in cases {
        assert_eq!(host.read(literal).unwrap(), value.as_bytes(), "{literal}");
    }
}

#[test]
fn bad_literals_are_refused_with_a_place() {
    let cases = [
        (Lisp, r"abc", 0..1),
        (Lisp, r#""abc"#, 0..4),
        (Lisp, r#""a" b"#, 3..5),
        (Lisp, r#""\M-a""#, 1..3),
        (Racket, r#""a\d""#, 2..4),
        (Rust, r#""\u{d800}""#, 1..8),
        (Tcl, r#""[a-z]""#, 1..2),
        (Tcl, r"{a{b}", 0..5),
        (Shell, r#""$HOME""#, 1..2),
        (Shell, r"a|b", 1..3),
        (JavaScript, r"`a${b}`", 2..3),
        (JavaScript, r"'\uD83D'", 1..7),
        (Python, r"rf'{a}'", 0..3),
        (Python, r"r'a\'", 1..5),
        (Python, r"'\x4'", 1..4),
        (Postgres, r"'a''", 3..4),
    ];
    for (host, literal, span) in cases {
        assert_eq!(host.read(literal).unwrap_err().span(), span, "{literal}");
    }
}

#[test]
fn literals_are_written_as_people_write_them() {
    let cases = [
        (Lisp, "\\(a\\)\"\n", r#""\\(a\\)\"\n""#),
        (Tcl, r"\d{2}", r"{\d{2}}"),
        (Tcl, r"[}]$x", r#""\[\}\]\$x""#),
        (Rust, r"\d", r#"r"\d""#),
        (Rust, r##""#"##, r###"r##""#"##"###),
        (Rust, "\\\u{202E}", r#""\\\u{202E}""#),
        (C, "a??(", r#""a?\?(""#),
        (Shell, r"\'", r"'\'\'''"),
        (Shell, "a\n", r"$'a\n'"),
        (JavaScript, "$1\"\0", r#""$1\"\x00""#),
        (Python, r"\d'", r#"r"\d'""#),
        (Python, r#"\d""#, r#"r'\d"'"#),
        (Python, "\\", r#""\\""#),
        (Postgres, r"\d'", r"'\d'''"),
        (Postgres, "\\d\n", r"E'\\d\n'"),
    ];
    for (host, value, literal) in cases {
        assert_eq!(host.write(value), literal);
    }
    assert_eq!(Racket.write_bytes("é"), r##"#"\303\251""##);
    assert!(
        Rust.write(format!("\"{}", "#".repeat(255)))
            .starts_with('"')
    );
}

#[test]
fn regexp_literals_hold_flags() {
    let flags = Flags::ICASE | Flags::DOTALL;
    assert_eq!(regexp::read(r" /[/]\/\\p/gis "), Ok((r"[/]\/\\p", flags)));
    assert_eq!(regexp::write("[/]/\\/\n", flags), r"/[/]\/\/\n/isu");
    assert_eq!(regexp::write("", Flags::NEWLINE), "/(?:)/mu");
    for (literal, span) in [
        ("/a", 0..2),
        ("//", 0..2),
        ("/a/ii", 4..5),
        ("/a/y", 3..4),
        (r"/a\p{L}/", 2..4),
    ] {
        assert_eq!(regexp::read(literal).unwrap_err().span(), span, "{literal}");
    }
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn what_is_written_is_read_back(text in "[\\\\\"'#${}\\[\\]`?a0 \n\t\u{0}\u{7f}\u{85}é\u{2028}\u{10ffff}]{0,8}") {
        for host in Host::ALL {
            let literal = host.write(&text);
            prop_assert!(!literal.contains(char::is_control));
            prop_assert_eq!(host.read(&literal), Ok(text.clone().into_bytes()), "{}", literal);
        }
    }

    #[test]
    fn no_literal_panics(text in "[\\\\\"'#${}rbxuUNC^+07 \né-]{0,8}") {
        for host in Host::ALL {
            if let Err(error) = host.read(&text) {
                prop_assert!(text.get(error.span()).is_some());
            }
        }
    }
}
