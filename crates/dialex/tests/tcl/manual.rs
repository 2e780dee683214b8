//! The examples in re_syntax(3tcl), regexp(3tcl) and regsub(3tcl), and in Tcl 9's regsub.

use dialex::tcl::{Switches, regexp, regsub, regsub_command};

fn inline<'t>(exp: &str, string: &'t str) -> Vec<&'t str> {
    regexp(Switches::new(), exp, string).unwrap().inline()
}

fn error_name(exp: &str) -> String {
    let code = regexp(Switches::new(), exp, "")
        .unwrap_err()
        .error_code()
        .to_string();
    code.split(' ').nth(1).unwrap().to_owned()
}

fn replace_all(exp: &str, string: &str, sub_spec: &str) -> String {
    regsub(Switches::new().all(), exp, string, sub_spec)
        .unwrap()
        .into_text()
}

#[test]
fn inline_lists_each_match_with_its_groups() {
    assert_eq!(inline(r"\w(\w)", " inlined "), ["in", "n"]);
    let all = regexp(Switches::new().all(), r"\w(\w)", " inlined ").unwrap();
    assert_eq!(all.inline(), ["in", "n", "li", "i", "ne", "e"]);
}

#[test]
fn a_word_that_starts_with_foo_but_is_not_foobar() {
    let found = regexp(
        Switches::new(),
        r"\mfoo(?!bar\M)(\w*)",
        "foobar afoot foobars",
    )
    .unwrap();
    assert_eq!(found.var(1), Some("bars"));
}

#[test]
fn the_index_of_badger() {
    for exp in [r"(?i)\mbadger\M", r"(?ib)\<badger\>"] {
        let found = regexp(Switches::new(), exp, "badgers, été, BADGER").unwrap();
        assert_eq!(found.var_indices(0), Some((14, 19)));
    }
}

#[test]
fn octal_digits_are_counted_and_words_listed() {
    let all = Switches::new().all();
    assert_eq!(regexp(all, "[0-7]", "0789 17").unwrap().count(), 4);
    assert_eq!(
        regexp(all, r"\S+", " a,b \t c\n").unwrap().inline(),
        ["a,b", "c"]
    );
}

#[test]
fn foo_becomes_bar_as_a_word() {
    for exp in [r"\mfoo\M", r"(?b)\<foo\>"] {
        assert_eq!(replace_all(exp, "foo food foo", "bar"), "bar food bar");
    }
}

#[test]
fn the_first_interesting_is_quoted() {
    let string = "InTeResting, interesting";
    let changed = regsub(
        Switches::new().nocase(),
        r"\yinteresting\y",
        string,
        r#""&""#,
    )
    .unwrap();
    assert_eq!(changed.text(), r#""InTeResting", interesting"#);
}

#[test]
fn significant_characters_become_escapes() {
    let exp = r"[][{};#\\\$ \r\t\u0080-\uffff]";
    let script = replace_all(exp, "é$a", r#"[format \\\\u%04x [scan "\\&" %c]]"#);
    assert_eq!(
        script,
        r#"[format \\u%04x [scan "\é" %c]][format \\u%04x [scan "\$" %c]]a"#
    );

    let escape = |groups: &[&str]| format!(r"\u{:04x}", groups[0].chars().next().unwrap() as u32);
    let quoted = regsub_command(Switches::new().all(), exp, "é$a", escape).unwrap();
    assert_eq!(quoted.text(), r"\u00e9\u0024a");
}

#[test]
fn the_preferred_match_wins() {
    assert_eq!(inline("bb*", "abbbc"), ["bbb"]);
    assert_eq!(
        inline("(week|wee)(night|knights)", "weeknights"),
        ["weeknights", "wee", "knights"]
    );
    assert_eq!(inline("(.*).*", "abc"), ["abc", "abc"]);
    assert_eq!(inline("ab{1,1}?c.*x.*cba", "abcxcba xcba"), ["abcxcba"]);
}

/// The manual has the group match an empty string. In `tclsh` it is unset, which only `-indices`
/// can tell, and dialex follows `tclsh`.
#[test]
fn a_starred_group_matches_nothing() {
    let found = regexp(Switches::new(), "(a*)*", "bc").unwrap();
    assert_eq!(found.inline(), ["", ""]);
    assert_eq!(found.indices(), [(0, -1), (-1, -1)]);
}

#[test]
fn a_back_reference_repeats_the_text() {
    assert_eq!(replace_all(r"([bc])\1", "bb cc bc", "-"), "- - bc");
}

#[test]
fn escapes_are_ordinary_characters() {
    assert_eq!(inline(r"\\", r"a\"), [r"\"]);
    assert_eq!(inline(r"[a\135b]+", "xa]b"), ["a]b"]);
}

#[test]
fn brackets_hold_ranges_and_shorthands() {
    assert_eq!(inline("[0-9]+", "a09"), ["09"]);
    for exp in [r"[a-c\d]+", "[a-c[:digit:]]+"] {
        assert_eq!(inline(exp, "db٣1e"), ["b٣1"]);
    }
    assert_eq!(error_name("[a-c-e]"), "REG_ERANGE");
    assert_eq!(error_name(r"[a-c\D]"), "REG_EESCAPE");
}

/// The manual says that these examples are only illustrations: Tcl's one locale has no such
/// elements or equivalences. The tests follow that note.
#[test]
fn there_are_no_multi_character_elements_or_equivalences() {
    assert_eq!(error_name("[[.ch.]]*c"), "REG_ECOLLATE");
    assert_eq!(inline("[^c]b", "chb"), ["hb"]);
    assert_eq!(inline("[[=o=]]+", "ôoô"), ["o"]);
}

#[test]
fn ignoring_case_adds_the_other_cases() {
    for (exp, expected) in [("(?i)x+", "Xx"), ("(?i)[x]+", "Xx"), ("(?i)[^x]+", "y")] {
        assert_eq!(inline(exp, "Xxy"), [expected]);
    }
}
