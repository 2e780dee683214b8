//! Replacement templates.

use dialex::Dialect::{self, *};
use dialex::{Error, ErrorKind, Regex};

use crate::{ANY, run};

fn template(from: Dialect, pattern: &str, with: &str, to: Dialect) -> Result<String, Error> {
    let written = run(from, pattern, to, ANY).template(with)?;
    Ok(String::from_utf8(written).unwrap())
}

#[test]
fn every_dialect_replaces_alike() {
    // The match is the whole text, as `find` has no other sort.
    let (pattern, with, text) = (r"(?:ab)+([0-9])", r"$0: ${1}1x & \ $$", "abab7");
    for &to in Dialect::NAMED {
        let translation = run(Rust, pattern, to, ANY);
        let regex = Regex::new(to, translation.pattern().unwrap()).unwrap();
        let with = template(Rust, pattern, with, to).unwrap();
        let replaced = regex.replace(text, with.as_str()).unwrap();
        assert_eq!(replaced, r"abab7: 71x & \ $", "{to}: {with}");
    }
}

#[test]
fn a_group_is_delimited_only_where_it_must_be() {
    assert_eq!(template(Ere, "(a)", r"\1-\1x", Rust).unwrap(), "$1-${1}x");
    assert_eq!(
        template(Ere, "(a)", r"\1x\10", Racket).unwrap(),
        r"\1x\1\$0"
    );
}

#[test]
fn what_the_target_lacks_is_an_error() {
    let kind = |result: Result<_, Error>| result.unwrap_err().kind();
    assert_eq!(template(GnuEre, "a", r"\U&", GnuBre).unwrap(), r"\U&");
    assert_eq!(
        kind(template(GnuEre, "a", r"\U&", Rust)),
        ErrorKind::Unsupported
    );
    let groups = "(a)".repeat(10);
    assert_eq!(
        kind(template(Rust, &groups, "$10", Tcl)),
        ErrorKind::Unsupported
    );
    assert_eq!(
        kind(template(Rust, &groups, "$1", Spencer)),
        ErrorKind::Unsupported
    );
    assert_eq!(kind(template(GnuEre, "a", r"\1", Rust)), ErrorKind::Syntax);
}

#[test]
fn every_dialect_that_searches_replaces_within_a_text() {
    assert_eq!(Dialect::ALL.len() + 1, Dialect::NAMED.len());
    for &to in Dialect::ALL {
        let regex = Regex::new(to, run(Rust, "b", to, ANY).pattern().unwrap()).unwrap();
        assert_eq!(regex.replace("abc", "-").unwrap(), "a-c", "{to}");
    }
}
