//! Tcl 8.0's commands, and the examples in its regexp(n).

use dialex::SearchError;
use dialex::tcl::{Commands, Switches, regexp, regsub};

#[test]
fn the_first_match_wins_and_then_the_longest() {
    let inline = |exp, string| regexp(Switches::classic(), exp, string).unwrap().inline();
    assert_eq!(inline("(a*)b*", "aabaaabb"), ["aab", "aa"]);
    assert_eq!(inline("(ab|a)(b*)c", "abc"), ["abc", "ab", ""]);
    assert_eq!(inline("a|ab", "ab"), ["a"]);
    assert_eq!(inline("[0-9]+", "x42"), ["42"]);
}

#[test]
fn regsub_goes_on_in_the_same_text() {
    let changed =
        |exp, string| regsub(Switches::classic().all().nocase(), exp, string, "<&>").unwrap();
    assert_eq!(changed("^", "xxx").text(), "<>xxx");
    assert_eq!(changed("x+", "aXxb").text(), "a<Xx>b");
}

#[test]
fn indices_count_bytes() {
    let found = regexp(Switches::classic(), "b", "éb").unwrap();
    assert_eq!(found.indices(), [(2, 2)]);
    let error = regexp(Switches::classic(), ".", "é").unwrap_err();
    assert_eq!(error.search_error(), Some(SearchError::SplitsCharacter));
}

#[test]
fn the_commands_have_their_old_switches_and_messages() {
    let mut commands = Commands::classic();
    let outcome = commands
        .regsub(&["-all", "--", "-", "a-b-", "+", "v"])
        .unwrap();
    assert_eq!(outcome.result().to_string(), "2");
    assert_eq!(outcome.variables(), [("v".into(), "a+b+".into())]);
    for (error, message) in [
        (
            commands.regexp(&["-all", "a", "b"]),
            "bad switch \"-all\": must be -indices, -nocase, or --",
        ),
        (
            commands.regexp(&["a(", "b"]),
            "couldn't compile regular expression pattern: unmatched ()",
        ),
        (
            commands.regsub(&["-x", "b", "c"]),
            "wrong # args: should be \"regsub ?switches? exp string subSpec varName\"",
        ),
    ] {
        assert_eq!(error.unwrap_err().to_string(), message);
    }
}
