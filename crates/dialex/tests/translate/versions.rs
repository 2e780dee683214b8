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
