//! Patterns at the edge of the limits.

use dialex::Dialect::*;
use dialex::translate::Verdict;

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
fn unrolling_has_an_end() {
    for to in [Spencer, Racket] {
        let translation = run(Emacs, r"\(?:\(?:a\{900\}b\)\{900\}c\)\{900\}", to, ANY);
        assert_eq!(translation.verdict(), Verdict::Impossible);
        assert!(
            translation.reasons()[0]
                .message()
                .contains("writing this out")
        );
    }
}

#[test]
fn a_large_class_is_not_written_without_end() {
    let translation = run(Emacs, r"[[:alpha:]]\{50000\}", Racket, ANY);
    assert_eq!(translation.verdict(), Verdict::Impossible);
    assert!(translation.reasons()[0].message().contains("too large"));
}
