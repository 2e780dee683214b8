//! The example's port of `splitx` gives tcllib's lists, and so tests loops over `-start`.

#[path = "../../examples/splitx/port.rs"]
mod port;

use std::fmt::Write as _;
use std::process::Command;

use dialex::IndexedStr;
use dialex::tcl::{Index, Regexp, Switches};
use fastrand::Rng;

#[test]
fn lists_are_those_recorded_from_tcllib() {
    let cases: [(&str, &str, &[&str]); 5] = [
        (" é ", " +", &["", "é", ""]),
        ("a,b;c", "(,)|(;)", &["a", ",", "b", "c"]),
        ("aab", "^a", &["", "ab"]),
        ("ab cd", r"\M", &["ab", " cd", ""]),
        ("éb", "", &["é", "b"]),
    ];
    for (string, regexp, expected) in cases {
        assert_eq!(port::splitx(string, regexp).unwrap(), expected);
    }
    assert!(port::splitx("ab", "x*").is_err());
}

#[test]
fn an_index_changes_no_answer() {
    let text = "é€ a\nb ".repeat(20);
    let indexed = IndexedStr::new(&text);
    let regexp = Regexp::new(Switches::new().all(), r"(a)|^b|$").unwrap();
    for start in (0..150)
        .map(Index::from)
        .chain([Index::end(-3), Index::end(2)])
    {
        let regexp = regexp.start(start);
        let found = regexp.regexp_indexed(&indexed).unwrap();
        assert_eq!(found.indices(), regexp.regexp(&text).unwrap().indices());
        for (range, part) in found.ranges().into_iter().zip(found.inline()) {
            assert_eq!(
                range.and_then(|range| indexed.get(range)).unwrap_or(""),
                part
            );
        }
    }
}

/// `DIALEX_CASES` and `DIALEX_SEED` vary the run.
#[test]
#[ignore = "needs tclsh and tcllib"]
fn generated_lists_are_those_of_live_tcllib() {
    const PIECES: [&str; 14] = [
        "a", "é", ",", " +", r"\s*", "(,)", "(b)?", "|", "[^a]", "^", "$", r"\M", r"\n", "(a|b)+?",
    ];
    let setting =
        |name, default| std::env::var(name).map_or(default, |value| value.parse().unwrap());
    let mut rng = Rng::with_seed(setting("DIALEX_SEED", 1));
    let mut script =
        String::from("package require textutil::split\nfconfigure stdout -encoding utf-8\n");
    script += "proc try_split {s r} {if {[catch {textutil::split::splitx $s $r} l]} {puts error} else {puts [string map {\\n N} [llength $l]:[join $l /]]}}\n";
    let mut ours = Vec::new();
    for _ in 0..setting("DIALEX_CASES", 2000) {
        let regexp: String = (0..rng.usize(..4))
            .map(|_| PIECES[rng.usize(..PIECES.len())])
            .collect();
        let string: String = (0..rng.usize(..12))
            .map(|_| ['a', 'b', 'é', '中', ',', ' ', '\n'][rng.usize(..7)])
            .collect();
        let matches_nothing = Regexp::new(Switches::new(), &regexp)
            .unwrap()
            .regexp("")
            .unwrap()
            .is_match();
        let outcome = match port::splitx(&string, &regexp) {
            Ok(list) => format!("{}:{}", list.len(), list.join("/").replace('\n', "N")),
            Err(_) if matches_nothing => "error".into(),
            // tcllib would never end.
            Err(_) => continue,
        };
        writeln!(script, "try_split {{{string}}} {{{regexp}}}").unwrap();
        ours.push((string, regexp, outcome));
    }
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, script).unwrap();
    let output = Command::new("tclsh")
        .args(["-encoding", "utf-8"])
        .arg(file.path())
        .output()
        .unwrap();
    let theirs = String::from_utf8(output.stdout).unwrap();
    assert_eq!(
        theirs.lines().count(),
        ours.len(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    for ((string, regexp, ours), theirs) in ours.iter().zip(theirs.lines()) {
        assert_eq!(ours, theirs, "{string:?} {regexp:?}");
    }
    println!("{} lists agree", ours.len());
}
