//! Patterns at the edge of the limits.

use dialex::Dialect::*;
use dialex::ErrorKind;
use dialex::translate::{Source, Verdict, translate};

use crate::{ANY, run};

#[test]
fn the_deepest_pattern_fits_a_small_stack() {
    let pattern = format!(r"{}x{}", r"\(a\|b".repeat(240), r"\)?".repeat(240));
    let all = move || {
        for to in [Racket, Pcre] {
            assert_eq!(
                run(Emacs, &pattern, to, ANY).verdict(),
                Verdict::Exact,
                "{to}"
            );
        }
    };
    let thread = std::thread::Builder::new().stack_size(2 << 20).spawn(all);
    thread.unwrap().join().unwrap();
}

#[test]
fn a_translation_that_is_too_large_is_a_limit_error() {
    let deep =
        |opening: &str, core: &str| format!("{}{core}{}", opening.repeat(240), ")*".repeat(240));
    for (pattern, to) in [
        ("(((a{1000}){1000}){1000}){1000}".to_owned(), Spencer),
        ("([[:alpha:]]{30000}){2}".to_owned(), Racket),
        (deep("(a?b?", "c?"), Racket),
        (deep("(a|", &"b".repeat(20_000)), Pcre),
    ] {
        let error = translate(Source::new(GnuEre, &pattern), to, ANY).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
        assert!(error.message().contains("size of a translation"), "{error}");
    }
}

#[test]
fn classes_that_the_target_has_no_room_for_come_close() {
    let translation = run(Tcl, &"[[:alpha:]]-".repeat(300), Pcre, ANY);
    assert_eq!(translation.verdict(), Verdict::Differs);
    assert_eq!(translation.pattern(), Some(&*"[[:alpha:]]-".repeat(300)));
}

#[test]
fn a_long_list_of_words_is_proved() {
    let words: Vec<_> = (1..3000)
        .map(|number| format!("w{:x}", number * 7))
        .collect();
    let pattern = format!("({});", words.join("|"));
    assert_eq!(run(Ere, &pattern, Rust, ANY).verdict(), Verdict::Exact);
    assert_eq!(
        run(Ere, &words.join("|"), Rust, ANY).verdict(),
        Verdict::Exact
    );
}
