//! Kinds of search on which engines are known to become many times slower.

use std::collections::BTreeSet;
use std::rc::Rc;

use dialex::Dialect::{Emacs, Ere, GnuEre, Rust, Tcl};

use super::Suite;
use crate::search::{Model, Search};
use crate::texts::{Texts, first_lines};

const TEXT_BYTES: usize = 1_000_000;

pub fn suites(texts: &Texts) -> [Suite; 2] {
    let english = first_lines(&texts.english, TEXT_BYTES);
    let searches = [
        words(&texts.english, &english),
        literals(&english),
        ambiguous(&english),
        tables(texts),
    ]
    .concat();
    [
        Suite::new("known cliffs", searches),
        Suite::new("ambiguous POSIX and Tcl groups", groups(texts)),
    ]
}

fn repeated(piece: &str, count: usize, end: &str) -> Rc<str> {
    (piece.repeat(count) + end).into()
}

fn words(dictionary: &str, text: &Rc<str>) -> Vec<Search> {
    let words = dictionary
        .split(|letter: char| !letter.is_ascii_alphabetic())
        .filter(|word| word.len() >= 6);
    let mut words = Vec::from_iter(BTreeSet::from_iter(words));
    // With the longest first, the first word that fits is also the one that POSIX wants.
    fastrand::Rng::with_seed(1).shuffle(&mut words);
    let any_of = |count: usize| {
        let mut chosen = words[..count.min(words.len())].to_vec();
        chosen.sort_by_key(|word| std::cmp::Reverse(word.len()));
        chosen.join("|")
    };
    // On these the `regex` crate falls back to its slowest engine.
    let (shorter, short) = (first_lines(text, 20_000), first_lines(text, 2000));
    vec![
        Search::new("1,000 words", text, Ere, &any_of(1000)),
        Search::new("4,000 words", text, Ere, &any_of(4000)),
        Search::new("40,000 words", text, Ere, &any_of(40_000)),
        Search::new("40,000 words, short text", &short, Rust, &any_of(40_000)),
        Search::new("4,000 words, any case", &shorter, Rust, &any_of(4000)).icase(),
        Search::new(
            "4,000 words between word edges",
            &shorter,
            Rust,
            &format!(r"\b(?:{})\b", any_of(4000)),
        ),
    ]
}

fn literals(english: &Rc<str>) -> Vec<Search> {
    let (run, alphabet) = (repeated("a", TEXT_BYTES, "b"), "ABCDEFGHIJKLMNOPQRSTUVWXYZ");
    let one_line: Rc<str> = (english.replace(['\n', '\t'], " ") + alphabet).into();
    vec![
        Search::new("plain literal", english, Rust, "Sherlock Holmes"),
        Search::new("periodic needle", &run, Rust, &repeated("a", 30, "b")),
        Search::new(
            "periodic needle, any case",
            &run,
            Rust,
            &repeated("a", 30, "b"),
        )
        .icase(),
        Search::new(
            "periodic needle and a class",
            &run,
            Rust,
            &repeated("a", 30, "[bc]"),
        ),
        Search::new(
            "periodic text",
            &repeated("ab", TEXT_BYTES / 2, ""),
            Rust,
            &repeated("ab", 15, "b[a-z]"),
        ),
        Search::new(
            "anchored at the end",
            &(english.to_string() + alphabet).into(),
            Rust,
            &format!("[ -~]*{alphabet}$"),
        ),
        Search::new(
            "anchored at the end, one long line",
            &one_line,
            Rust,
            &format!("[ -~]*{alphabet}$"),
        ),
        Search::new(
            "anchored at the end, no match",
            english,
            Rust,
            &format!("[ -~]*{alphabet}$"),
        ),
        Search::new(
            "inner literal after a long run",
            &repeated("a", TEXT_BYTES, " Holmes"),
            Rust,
            r"\w+\s+Holmes",
        ),
        Search::new("inner literal, missing", &run, Rust, r"\w+\s+Holmes"),
        Search::new(
            "literal behind a back reference",
            &repeated(".", 4096, ""),
            GnuEre,
            r"(\.+)+\1b$",
        ),
    ]
}

fn ambiguous(english: &Rc<str>) -> Vec<Search> {
    let story: Rc<str> = english
        .replace("Shak.", "Holmes")
        .replace("Milton", "Watson")
        .into();
    let bits: String = english
        .bytes()
        .take(100_000)
        .map(|byte| if byte % 3 == 0 { 'a' } else { 'b' })
        .collect();
    vec![
        Search::new(
            "nested dots",
            &format!("x={}", "x".repeat(10_000)).into(),
            Rust,
            ".*.*=.*",
        ),
        Search::new("nested dots, by line", english, Rust, ".*.*=.*"),
        Search::new(
            "lines between two words",
            &story,
            Rust,
            r"Holmes(?:\s*.+\s*){0,10}Watson",
        ),
        Search::new(
            "characters between two words",
            &story,
            Rust,
            r"Holmes.{0,25}Watson|Watson.{0,25}Holmes",
        ),
        Search::new(
            "counted runs",
            &repeated("A", 99, "B").repeat(10).into(),
            Rust,
            "(?:A+){100}|",
        )
        .counting(Model::SpanLengths),
        Search::new(
            "quadratic",
            &repeated("A", 1000, ""),
            Rust,
            ".*[^A-Z]|[A-Z]",
        ),
        Search::new("counted class", english, Rust, "[a-q][^u-z]{13}x"),
        Search::new("too many states", &bits.into(), Rust, "a[ab]{20}aaaaaa"),
        Search::new(
            "context",
            english,
            Rust,
            r"[A-Za-z]{10}\s+[\s\S]{0,100}Result[\s\S]{0,100}\s+[A-Za-z]{10}",
        ),
        Search::new("capitals", english, Rust, r"(?:[A-Z][a-z]+\s*){10,100}"),
        Search::new(
            "sentences in quotes",
            english,
            Rust,
            r#"["'][^"']{0,30}[?!.]["']"#,
        ),
    ]
}

fn tables(texts: &Texts) -> Vec<Search> {
    let (log, lisp) = (
        first_lines(&texts.log, TEXT_BYTES),
        first_lines(&texts.lisp, TEXT_BYTES),
    );
    let octet = "(?:25[0-5]|2[0-4][0-9]|[01]?[0-9][0-9]?)";
    vec![
        Search::new(
            "e-mail addresses",
            &log,
            Rust,
            r"[\w\.+-]+@[\w\.-]+\.[\w\.-]+",
        ),
        Search::new(
            "URIs",
            &lisp,
            Rust,
            r"[\w]+://[^/\s?#]+[^\s?#]+(?:\?[^\s#]*)?(?:#[^\s]*)?",
        ),
        Search::new("octets", &log, Rust, &format!(r"(?:{octet}\.){{3}}{octet}")),
        Search::new(
            "font-lock, a call a line",
            &lisp,
            Emacs,
            r"(\(def[a-z]+\) \([^ ]+\)",
        )
        .for_peers(r"\((def[a-z]+) ([^ ]+)")
        .counting(Model::LinesWithGroups),
    ]
}

fn groups(texts: &Texts) -> Vec<Search> {
    let (log, tcl) = (
        first_lines(&texts.log, TEXT_BYTES),
        first_lines(&texts.tcl, TEXT_BYTES),
    );
    let searches = [
        Search::new("path and name", &log, Ere, "^(.*/)?([^/]*)$"),
        Search::new("path and name in Tcl", &log, Tcl, "^(.*/)?([^/]*)$"),
        Search::new("keys and values", &log, Ere, "(([a-z]+)=([^ ]*) ?)+"),
        Search::new("keys and values in Tcl", &log, Tcl, "(([a-z]+)=([^ ]*) ?)+"),
        Search::new("words in a loop", &log, Ere, "([A-Za-z]+ ?)+"),
        Search::new(
            "prefixes of each other",
            &log,
            Ere,
            "(a|ap|api)(p|pi|/v1)(.*)",
        ),
        Search::new(
            "URL fields",
            &log,
            Ere,
            r"^(([^:/?#]+):)?(//([^/?#]*))?([^?#]*)(\?([^#]*))?(#(.*))?",
        ),
        Search::new("trimmed value in Tcl", &tcl, Tcl, r"^\s*(\w+)\s+(.*?)\s*$"),
        Search::new("list in Tcl", &log, Tcl, r"(\d+)(\.\d+|\.)*( .*)?"),
    ];
    searches
        .map(|search| search.counting(Model::LinesWithGroups))
        .into()
}
