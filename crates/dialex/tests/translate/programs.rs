//! Translation from and to grep, sed, awk and find.

use dialex::Dialect::*;
use dialex::translate::{Assume, Source, Verdict, compare};

use crate::{ANY, exact, run};

#[test]
fn a_character_beyond_ascii_is_not_written_as_a_byte() {
    exact(Pcre, r"[\xe0-\xff]", Awk, "[à-ÿ]");
    exact(Pcre, r"[^\x80-\xff]", Awk, "[^\u{80}-ÿ]");
    exact(Pcre, r"[\xe0-\xe2]", Sed, "[àáâ]");
    exact(Pcre, r"[^\x00-\x7f]", Awk, r"[^\x00-\x7f]");
}

#[test]
fn sed_gets_no_empty_pattern() {
    exact(Pcre, "(?:)", Sed, r".\{0\}");
    exact(Pcre, "", SedE, ".{0}");
    exact(Pcre, "", Grep, "");
}

#[test]
fn grep_does_without_what_needs_a_newline() {
    exact(Pcre, r"foo(\n|$)", Egrep, "foo($)");
    exact(Pcre, r"foo(?:\r?\n|$)", Grep, "foo$");
    exact(Pcre, r"[^\n]+\n?", Egrep, ".+");
    exact(Pcre, r"a(?!\nb)", Egrep, "a");
    assert_eq!(run(Pcre, r"a\nb", Grep, ANY).verdict(), Verdict::Impossible);
}

#[test]
fn a_verdict_says_that_grep_sees_one_line() {
    assert_eq!(run(Grep, "^b", Pcre, ANY).assumptions(), Assume::ONE_LINE);
    assert_eq!(run(Sed, "^b", Pcre, ANY).assumptions(), ANY);
    let [left, right] = [Pcre, Egrep].map(|dialect| Source::new(dialect, "^b"));
    let comparison = compare(left, right, Assume::ASCII).unwrap();
    assert_eq!(comparison.assumptions(), Assume::all());
}

#[test]
fn find_needs_no_anchors() {
    exact(Egrep, "^abc$", Find, "abc");
    exact(Egrep, r"^.*\.(jpe?g|png)$", Find, r".*\.\(jpe?g\|png\)");
    exact(Egrep, "(^a$|^b$)", Find, r"\(a\|b\)");
    exact(Egrep, r".+\.c$", Find, r".+\.c");
    exact(Find, r".*\.c", Egrep, r"^.*\.c$");
}

#[test]
fn a_search_and_find_are_compared_by_the_texts_that_they_match() {
    let reason = |from, pattern| {
        let translation = run(from, pattern, Find, ANY);
        assert_eq!(translation.verdict(), Verdict::Differs);
        let reason = translation.reasons().last().unwrap();
        format!("{} {reason}", translation.pattern().unwrap())
    };
    let of_line = reason(Egrep, r"\.c$");
    assert!(of_line.starts_with(r".*\.c "), "{of_line}");
    assert!(of_line.ends_with("the same texts (proved)"), "{of_line}");
    let of_text = reason(Ere, "c$");
    assert!(of_text.ends_with(r#"matches "\nc""#), "{of_text}");
}
