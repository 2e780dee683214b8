//! Everyday patterns, whose translations should read as a person would write them.

use std::fmt::Write;

use dialex::Dialect::{self, *};
use dialex::Flags;
use dialex::translate::Assume;

use crate::{ANY, run_with};

const ASCII: Assume = Assume::ASCII;
const LINE: Assume = Assume::ONE_LINE;
const BOTH: Assume = Assume::all();

fn show(from: Dialect, flags: Flags, cases: &[(&str, Dialect, Assume)]) -> String {
    let mut out = String::new();
    for &(pattern, to, assume) in cases {
        let translation = run_with(from, pattern, flags, to, assume);
        let mut notes = vec![translation.verdict().to_string()];
        notes.extend(
            assume
                .iter_names()
                .map(|(name, _)| format!("assuming {name}")),
        );
        notes.extend((translation.flags().iter_names()).map(|(name, _)| format!("flag {name}")));
        let map = translation.group_map();
        if !map.iter().copied().eq(0..map.len()) {
            notes.push(format!("groups {map:?}"));
        }
        if let Some(witness) = translation.witness() {
            notes.push(format!("on \"{}\"", witness.text().escape_ascii()));
        }
        let written = translation.pattern().unwrap_or("");
        let written = match to {
            EmacsRx => written.replace('\n', &format!("\n{:12}", "")),
            _ => visible(written),
        };
        let (pattern, notes) = (visible(pattern), notes.join(", "));
        writeln!(
            out,
            "{from:11} {pattern}\n{to:11} {written}\n{:11} {notes}\n",
            ""
        )
        .unwrap();
    }
    out
}

/// `text`, with each raw control character as its picture.
fn visible(text: &str) -> String {
    let picture = |c| match c {
        '\0'..' ' => char::from_u32(0x2400 + u32::from(c)).unwrap(),
        _ => c,
    };
    text.chars().map(picture).collect()
}

#[test]
fn from_emacs() {
    let defun = r"^(def\(?:un\|macro\)\s-+\(\(?:\sw\|\s_\)+\)";
    let date = r"\`\([0-9]\{4\}\)-\([0-9][0-9]\)-\([0-9][0-9]\)\'";
    let string = r#""\(?:[^"\]\|\\.\)*""#;
    let cases = [
        (r"[0-9]+", Pcre, ANY),
        (date, Rust, ANY),
        (date, Ere, ANY),
        (date, EmacsRx, ANY),
        (defun, Pcre, ASCII),
        (defun, EmacsRx, ANY),
        (string, Rust, ANY),
        (string, EmacsRx, ANY),
        ("^[ \t]*#.*$", Rust, ANY),
        ("^[ \t]*#.*$", Tcl, ANY),
        ("^[ \t]*#.*$", Spencer, BOTH),
        (r"\<TODO\>", Pcre, ASCII),
        (r"\<TODO\>", Rust, ASCII),
        (r"\.\(?:el\|elc\)\'", RacketPx, ANY),
        (r"[[:alpha:]_][[:alnum:]_]*", Pcre, ASCII),
        (r"\(?2:a+\)\(?1:b+\)", Rust, ANY),
        (
            r"/\*\(?:.\|
\)*?\*/",
            Rust,
            ANY,
        ),
    ];
    insta::assert_snapshot!(show(Emacs, Flags::empty(), &cases));
}

#[test]
fn from_emacs_ignoring_case() {
    let header = r"^Content-Type: *\([a-z]+\)";
    let cases = [
        (header, Pcre, ASCII),
        (header, RacketPx, ASCII),
        (header, GnuEre, BOTH),
        (r"\.jpe?g\'", Spencer, ANY),
    ];
    insta::assert_snapshot!(show(Emacs, Flags::ICASE, &cases));
}

#[test]
fn from_rx() {
    let form = r#"(seq bos (group (+ digit)) (opt "." (group (** 1 3 digit))) eos)"#;
    let cases = [(form, Emacs, ANY), (form, Pcre, ANY)];
    insta::assert_snapshot!(show(EmacsRx, Flags::empty(), &cases));
}

#[test]
fn from_racket() {
    let address = r"^(\w+)@(\w+)\.(?:com|org)$";
    let cases = [
        (address, Rust, ANY),
        (address, Emacs, ANY),
        (address, Racket, ANY),
        (r"\bfoo\b", Rust, ANY),
        (r"(?i:hello),\s+world", Pcre, ASCII),
        (r"(?<=\$)\d+", Pcre, ANY),
        (r"(?<=\$)\d+", Rust, ANY),
    ];
    insta::assert_snapshot!(show(RacketPx, Flags::empty(), &cases));
}

#[test]
fn from_posix() {
    let extended = [
        (r"a|ab", Rust, ANY),
        (r"<|<=|<<|<<=", Pcre, ANY),
        (r"^[[:space:]]*([[:alpha:]_]+)=(.*)$", Rust, BOTH),
        (r"([0-9]{1,3}\.){3}[0-9]{1,3}", Spencer, ANY),
        (r"colou?r|gr(a|e)y", GnuBre, ANY),
        (r"\<(if|else)\>", Tcl, ASCII),
        (r"-?[0-9]+(\.[0-9]+)?", Bre, ANY),
    ];
    let basic = [
        (r"\([a-z]\+\) \1", GnuEre, ANY),
        (r"^f(x) = \(.*\)$", GnuEre, ANY),
        (r"s\{2,\}\|t+", Emacs, ANY),
    ];
    let none = Flags::empty();
    insta::assert_snapshot!(show(GnuEre, none, &extended) + &show(GnuBre, none, &basic));
}

#[test]
fn from_tcl_and_spencer() {
    let tcl = [
        (r"^\s*(\S+)\s+(.*)$", Rust, ANY),
        (r"\m\d+\M", Rust, ASCII),
        (r"<(.*?)>", Ere, ANY),
        (r"(?i)^0x[0-9a-f]+$", Pcre, ANY),
    ];
    let spencer = [
        (r"^([0-9]+)\.([0-9]+)", Tcl, ANY),
        (r"lib([^/]+)\.(so|a)$", Tcl, ASCII),
        (r"^-[DU](.*)", Rust, BOTH),
    ];
    let none = Flags::empty();
    insta::assert_snapshot!(show(Tcl, none, &tcl) + &show(Spencer, none, &spencer));
}

#[test]
fn from_perl() {
    let url = r"^(?<scheme>https?)://(?<host>[^/:]+)(?::(\d+))?";
    let cases = [
        (url, Rust, ANY),
        (url, Emacs, ANY),
        (url, EmacsRx, ANY),
        (url, Ere, ANY),
        (r"^#[0-9a-f]{6}$", Rust, ANY),
        (r"^#[0-9a-f]{6}$", Rust, LINE),
        (r"\b(\w+) \1\b", RacketPx, ANY),
        (r#""[^"]*+""#, Tcl, ANY),
    ];
    insta::assert_snapshot!(show(Pcre, Flags::empty(), &cases));
}
