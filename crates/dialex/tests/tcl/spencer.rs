//! regexp(3), and the examples in its manual.

use dialex::spencer::{NSUBEXP, regcomp, regexec, regsub};

fn substituted(exp: &str, string: &str, source: &str) -> Option<String> {
    let prog = regcomp(exp).unwrap();
    let found = regexec(&prog, string).unwrap()?;
    Some(String::from_utf8(regsub(&found, source)).unwrap())
}

#[test]
fn the_earliest_choice_wins() {
    assert_eq!(substituted("(ab|a)b*c", "abc", r"&,\1").unwrap(), "abc,ab");
    assert_eq!(substituted("ab*", "xabbbby", "&").unwrap(), "abbbb");
    assert_eq!(substituted("ab*", "xabyabbbz", "&").unwrap(), "ab");
    assert_eq!(substituted("[0-9]", "x", "&"), None);
}

#[test]
fn a_backslash_quotes_in_a_template() {
    assert_eq!(
        substituted("(b)", "abc", r"\&\\1\\&\\\1\2").unwrap(),
        r"&\1\b\b"
    );
}

#[test]
fn substrings_are_bytes_and_may_be_unset() {
    let prog = regcomp("(x)?(.)").unwrap();
    let found = regexec(&prog, "é").unwrap().unwrap();
    assert_eq!((found.startp(2), found.endp(2)), (Some(0), Some(1)));
    assert_eq!(found.substring(0), Some(&b"\xC3"[..]));
    for unset in [1, 3, NSUBEXP] {
        assert_eq!(found.startp(unset), None);
    }
}

#[test]
fn a_possibly_empty_operand_is_refused() {
    assert_eq!(
        regcomp("(a?)*").unwrap_err().message(),
        "*+ operand could be empty"
    );
}
