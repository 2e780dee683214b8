//! Output means the same on every supported version of its tool, or names the version.

use dialex::Dialect::*;
use dialex::translate::{Assume, Source, Verdict, compare};

use crate::{ANY, run};

#[test]
fn a_property_is_kept_out_of_the_reach_of_a_caseless_switch() {
    let translation = run(RacketPx, r"(?i:error: )\p{Lu}", Pcre, Assume::ASCII);
    assert_eq!(translation.version_note(), None);
    for assume in [ANY, Assume::ASCII] {
        let translation = run(RacketPx, r"(?i:error: )\p{Lu}", Pcre, assume);
        assert_eq!(translation.verdict(), Verdict::Exact);
        let written = translation.pattern().unwrap();
        let [old, new] = [Pcre, Pcre10_46].map(|dialect| Source::new(dialect, written));
        let verdict = compare(old, new, Assume::ASCII).unwrap().verdict();
        assert_eq!(verdict, Verdict::Exact, "{written}");
    }
}

#[test]
fn a_class_that_follows_unicode_names_the_version() {
    let versions = |pattern, to| {
        run(RacketPx, pattern, to, ANY)
            .version_note()
            .map(String::from)
    };
    assert_eq!(versions("[a-z]+", Pcre), None);
    assert!(versions(r"\p{L}", Pcre).unwrap().contains("PCRE2 10.42"));
    let of_source = versions(r"\p{L}", Pcre10_46).unwrap();
    assert!(of_source.contains("for Racket 8.7;"), "{of_source}");
}

#[test]
fn a_source_that_a_newer_version_reads_otherwise_is_named() {
    for (pattern, assume, cause) in [
        ("a{,2}", Assume::ASCII, "`{,2}`: this is plain text"),
        (r"(?i)\p{Lu}", Assume::ASCII, "letters of every case"),
        (r"(?i)\p{Lu}", ANY, "letters of every case"),
        ("(*UCP)[[:xdigit:]]", ANY, "fullwidth"),
        (r"\p{Han}", ANY, "rare characters"),
    ] {
        let translation = run(Pcre, pattern, Rust, assume);
        let note = translation.version_note().unwrap_or_default();
        assert!(
            note.starts_with("the verdict is for PCRE2 10.42; "),
            "{pattern}: {note}"
        );
        assert!(note.contains(cause), "{pattern}: {note}");
    }
    let of_ascii = run(Pcre, "(*UCP)[[:xdigit:]]", Rust, Assume::ASCII);
    assert_eq!(of_ascii.version_note(), None);
    assert_eq!(run(Spencer, "^a", Rust, ANY).version_note(), None);
}

#[test]
fn a_note_names_the_version_that_the_frontend_follows() {
    let named = |from, pattern| {
        let translation = run(from, pattern, Pcre10_46, ANY);
        let note = translation.version_note().unwrap();
        note.split(';').next().unwrap().to_owned()
    };
    assert_eq!(
        named(Emacs, r"\(?:a*\)\{2,\}"),
        "the verdict is for Emacs 30"
    );
    assert_eq!(named(Postgres, r"\w"), "the verdict is for glibc 2.36");
}

#[test]
fn a_comparison_names_the_version_on_either_side() {
    let (old, escaped) = (Source::new(Pcre, "a{,2}"), Source::new(Rust, r"a\{,2\}"));
    for (left, right) in [(old, escaped), (escaped, old)] {
        let comparison = compare(left, right, ANY).unwrap();
        assert_eq!(comparison.verdict(), Verdict::Exact);
        assert!(comparison.version_note().unwrap().contains("PCRE2 10.42"));
    }
    assert_eq!(compare(escaped, escaped, ANY).unwrap().version_note(), None);
}

#[test]
fn the_newer_pcre_keeps_a_lookbehind_that_varies() {
    let long = run(JavaScript, "(?<=a{1,100})c", Pcre10_46, ANY);
    assert_eq!(
        (long.pattern(), long.verdict()),
        (Some("(?<=a{1,100})c"), Verdict::Exact)
    );
    for too_long in ["(?<=ba{1,255})c", "(?<=ba+)c"] {
        assert_eq!(
            run(JavaScript, too_long, Pcre10_46, ANY).verdict(),
            Verdict::Impossible
        );
    }
}
