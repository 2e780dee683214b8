//! `regcomp`, `regexec` and `regerror`.

use dialex::posix::*;

use crate::find;

#[test]
fn groups_follow_the_standard_and_spare_slots_are_cleared() {
    let regex = regcomp("(a|ab)(c|bcd)(d*)(x)?", REG_EXTENDED).unwrap();
    let mut pmatch = [const { Some(7..9) }; 6];
    assert_eq!(
        regexec(&regex, "abcd", &mut pmatch, ExecFlags::empty()),
        Ok(true)
    );
    assert_eq!(
        pmatch,
        [Some(0..4), Some(0..2), Some(2..3), Some(3..4), None, None]
    );
    let mut two = [None, None];
    assert_eq!(
        regexec(&regex, "abcd", &mut two, ExecFlags::empty()),
        Ok(true)
    );
    assert_eq!(two, [Some(0..4), Some(0..2)]);
}

#[test]
fn nosub_leaves_pmatch_alone() {
    let regex = regcomp(r"\(a\)\1", REG_NOSUB).unwrap();
    let mut pmatch = [Some(7..9)];
    assert_eq!(
        regexec(&regex, "baa", &mut pmatch, ExecFlags::empty()),
        Ok(true)
    );
    assert_eq!(pmatch, [Some(7..9)]);
    assert_eq!(
        regexec(&regex, "ba", &mut [], ExecFlags::empty()),
        Ok(false)
    );
}

#[test]
fn notbol_and_noteol_concern_only_the_ends() {
    let regex = regcomp("^a$", REG_NEWLINE).unwrap();
    let matches = |text, eflags| regexec(&regex, text, &mut [], eflags).unwrap();
    assert!(!matches("a\nb", REG_NOTBOL));
    assert!(!matches("b\na", REG_NOTEOL));
    assert!(matches("b\na\nb", REG_NOTBOL | REG_NOTEOL));
}

#[test]
fn startend_cuts_the_end_and_keeps_the_start_in_context() {
    let within = |pattern, range| {
        let regex = regcomp(pattern, REG_BASIC).unwrap();
        let mut pmatch = [Some(range)];
        let found = regexec(&regex, "ab\0abc", &mut pmatch, REG_STARTEND).unwrap();
        pmatch[0].take().filter(|_| found)
    };
    assert_eq!(within("ab$", 1..5), Some(3..5));
    assert_eq!(within("^b", 1..5), None);
    assert_eq!(within(r"\<b", 1..5), None);
    assert_eq!(within("c", 0..99), Some(5..6));
    assert_eq!(within("x*", 99..99), None);
}

#[test]
fn codes_and_messages_are_those_of_glibc() {
    let cases = [
        ("[", 2, "Invalid regular expression"),
        ("[[.ab.]]", 3, "Invalid collation character"),
        ("[[:ab:]]", 4, "Invalid character class name"),
        (r"a\", 5, "Trailing backslash"),
        (r"\1", 6, "Invalid back reference"),
        ("[a", 7, "Unmatched [, [^, [:, [., or [="),
        (r"\(", 8, r"Unmatched ( or \("),
        (r"\)", 8, r"Unmatched ( or \("),
        (r"a\{1", 9, r"Unmatched \{"),
        (r"a\{x\}", 10, r"Invalid content of \{\}"),
        ("[b-a]", 11, "Invalid range end"),
        ("a**", 13, "Invalid preceding regular expression"),
        (r"a\{32768\}", 15, "Regular expression too big"),
    ];
    for (pattern, number, message) in cases {
        let code = regcomp(pattern, REG_BASIC).unwrap_err().code();
        assert_eq!(
            (code as i32, regerror(code)),
            (number, message),
            "{pattern}"
        );
    }
    assert_eq!(regerror(REG_NOMATCH), "No match");
}

#[test]
fn a_limit_is_espace() {
    let error = regcomp("(".repeat(1000), REG_EXTENDED).unwrap_err();
    assert_eq!(error.code(), REG_ESPACE);
    assert!(error.to_string().contains("nesting"));
}

#[test]
fn the_locale_decides_what_a_character_is() {
    let (utf8, c) = (Options::new(), Options::new().locale(Locale::C));
    assert_eq!(find(&utf8, REG_BASIC, ".", "é"), Some(0..2));
    assert_eq!(find(&c, REG_BASIC, ".", "é"), Some(0..1));
    assert_eq!(find(&utf8, REG_ICASE, "É", "é"), Some(0..2));
    assert_eq!(find(&c, REG_ICASE, "É", "é"), None);
}

#[test]
fn declared_elements_work_in_every_kind_of_term() {
    let czech = Options::new().collation(Collation::new().with_element("ch"));
    assert_eq!(find(&czech, REG_ICASE, "[[.ch.]]", "Ch"), Some(0..2));
    assert_eq!(find(&czech, REG_BASIC, "[[=ch=]]", "ch"), Some(0..2));
    assert_eq!(find(&czech, REG_BASIC, "[[.ch.]-e]*", "chdc"), Some(0..3));
    assert_eq!(find(&czech, REG_BASIC, "[^a]", "ch"), Some(0..2));
    assert_eq!(find(&czech, REG_BASIC, "[^[.ch.]]", "ch"), Some(0..1));
}
