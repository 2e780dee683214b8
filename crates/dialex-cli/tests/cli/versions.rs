//! What the commands say where a newer version of a tool reads a pattern otherwise.

use crate::{Folder, dialex};

fn stderr(args: &[&str], input: &str) -> String {
    Folder::with(&[]).dialex(args, input.as_bytes()).stderr
}

#[test]
fn equiv_names_the_version() {
    let (status, out, _) = dialex(&["equiv", "-d", "pcre", "a{,2}", "-d", "rust", r"a\{,2\}"]);
    assert_eq!(status, 0);
    assert!(
        out.starts_with("exact\nversions: the verdict is for PCRE2 10.42;"),
        "{out}"
    );
}

#[test]
fn a_narrow_difference_is_noted_on_a_text_that_meets_it() {
    for (pattern, met, unmet) in [(r"(*UCP)\w", "‿", "é"), (r"\X", "😀😀", "😀")] {
        let on = |text| stderr(&["match", "-d", "pcre", pattern], text);
        assert!(on(met).contains("pcre@10.46"), "{pattern}");
        assert_eq!(on(unmet), "", "{pattern}");
        assert!(stderr(&["lint", "-d", "pcre", pattern], "").contains("pcre@10.46"));
    }
    let on = |text| stderr(&["replace", "-d", "spencer", "^a", "b"], text);
    assert!(on("aaa").contains("spencer@4.1"));
    assert_eq!(on("aba"), "");
    assert!(stderr(&["lint", "-d", "spencer", "^a"], "").contains("spencer@4.1"));
}

#[test]
fn grep_and_compare_take_one_line() {
    let found = Folder::with(&[]).dialex(&["grep", "-P", "a{,2}"], b"a\na{,2}\n");
    assert_eq!(found.text(), "a{,2}\n");
    for note in [found.stderr, stderr(&["compare", "a{,2}", "aa"], "")] {
        assert!(
            note.contains("10.43") && note.lines().count() == 1,
            "{note}"
        );
    }
}
