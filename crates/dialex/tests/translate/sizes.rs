//! Exact output says "this class, less these few" where the target can.

use dialex::Dialect::*;
use dialex::translate::Verdict;

use crate::{ANY, run};

#[test]
fn large_classes_are_built_from_properties() {
    for (from, pattern, to, most) in [
        (Tcl, r"^\s*(\w+)\s*=", Rust, 1000),
        (
            GnuEre,
            r"^\w{3} [ :0-9]{11} [._[:alnum:]-]+ sshd",
            Rust,
            1500,
        ),
        (Emacs, r"[[:alpha:]]+", Pcre, 1000),
    ] {
        let translation = run(from, pattern, to, ANY);
        assert_eq!(translation.verdict(), Verdict::Exact, "{pattern}");
        let written = translation.pattern().unwrap();
        assert!(written.len() <= most, "{pattern} became {written}");
    }
}

#[test]
fn a_class_that_must_be_listed_is_listed_once_for_a_run() {
    let length = |pattern| run(Rust, pattern, Ere, ANY).pattern().unwrap().len();
    assert_eq!(length(r"\d\d"), length(r"\d") + "{2}".len());
}
