//! The commands as an interpreter calls them. Expected values are those of `tclsh` 8.6.13, except
//! where a test says that it follows Tcl 9.

use dialex::tcl::{Commands, Error, Outcome};

/// The result and the variables, or the message and the error code.
fn shown(outcome: Result<Outcome, Error>) -> String {
    match outcome {
        Ok(outcome) => outcome
            .variables()
            .iter()
            .fold(outcome.result().to_string(), |all, (name, value)| {
                format!("{all}; {name}={value}")
            }),
        Err(error) => format!("{error} | {}", error.error_code()),
    }
}

fn regexp(words: &[&str]) -> String {
    shown(Commands::new().regexp(words))
}

fn regsub(words: &[&str]) -> String {
    shown(Commands::new().regsub(words))
}

#[test]
fn variables_hold_the_last_match() {
    assert_eq!(
        regexp(&["-all", "(a)|b", "ab", "x", "y", "z"]),
        "2; x=b; y=; z="
    );
    assert_eq!(
        regexp(&["-indices", "a", "éab", "x", "y"]),
        "1; x=1 1; y=-1 -1"
    );
    assert_eq!(regexp(&["z", "ab", "x"]), "0");
    assert_eq!(
        regsub(&["-all", "-start", "1", "a", "aaa", "c", "v"]),
        "2; v=acc"
    );
    assert_eq!(regsub(&["z", "aaa", "c", "v"]), "0; v=aaa");
}

#[test]
fn the_two_commands_count_empty_matches_differently() {
    assert_eq!(
        regexp(&["-all", "-inline", "-indices", "a*", "baac"]),
        "{0 -1} {1 2} {3 2}"
    );
    assert_eq!(regsub(&["-all", "a*", "baac", "-", "v"]), "4; v=-b--c-");
}

#[test]
fn the_empty_pattern_stops_early_only_with_a_plain_template() {
    assert_eq!(regsub(&["-all", "", "abc", "-"]), "-a-b-c");
    assert_eq!(regsub(&["-all", "", "", "-"]), "");
    assert_eq!(regsub(&["-all", "", "abc", "&-"]), "-a-b-c-");
    assert_eq!(regsub(&["-all", "(?:)", "abc", "-"]), "-a-b-c-");
}

#[test]
fn start_takes_every_index_form() {
    for (index, place) in [
        ("-1", 0),
        (" 1 ", 1),
        ("0x2", 2),
        ("0b11", 3),
        ("010", 8),
        ("end", 4),
        ("e", 4),
        ("end-1", 3),
        ("end--1", 5),
        ("3-1", 2),
        ("-1+3", 2),
        ("4294967295", 0),
    ] {
        let found = regexp(&["-start", index, "-inline", "-indices", "", "àbcd"]);
        assert_eq!(found, format!("{{{place} {}}}", place - 1), "{index}");
    }
}

#[test]
fn start_hides_the_text_before_it_but_for_a_newline() {
    assert_eq!(regexp(&["-start", "1", "^a", "aa"]), "0");
    assert_eq!(regexp(&["-start", "1", "^a", "\na"]), "1");
    assert_eq!(regexp(&["-start", "1", r"\A\ma", "aa"]), "1");
    assert_eq!(regexp(&["-start", "5", "^", "a\n"]), "0");
    assert_eq!(regsub(&["-start", "5", "$", "aa", "-"]), "aa");
}

#[test]
fn lists_are_quoted_as_tcl_quotes_them() {
    let string = "#a,#b,a b,a{,{a},a\\,\",a\",a],a{b},a\t{,a\\\nb";
    assert_eq!(
        regexp(&["-all", "-inline", "[^,]+", string]),
        r#"{#a} #b {a b} a\{ {{a}} a\\ {"} a\" a\] a{b} a\t\{ a\\\nb"#
    );
    assert_eq!(regexp(&["-inline", ".*", "#{"]), r"\#\{");
}

#[test]
fn about_names_the_properties() {
    for (exp, expected) in [
        ("a", "0 {}"),
        ("a^", "0 REG_UIMPOSSIBLE"),
        ("$^", "0 REG_UEMPTYMATCH"),
        (r"\m\M", "0 {REG_UNONPOSIX REG_ULOCALE REG_UIMPOSSIBLE}"),
        ("(?!)", "0 {REG_ULOOKAHEAD REG_UNONPOSIX REG_UUNSPEC}"),
        (r"(a*)\1", "1 {REG_UBACKREF REG_UNONPOSIX REG_UEMPTYMATCH}"),
        (
            r"((a)){0}\2",
            "2 {REG_UBACKREF REG_UBOUNDS REG_UNONPOSIX REG_UIMPOSSIBLE}",
        ),
        (
            r"((a)){0}\2*",
            "2 {REG_UBACKREF REG_UBOUNDS REG_UNONPOSIX REG_UEMPTYMATCH}",
        ),
        (
            r"(?=((a)))c|\1",
            "1 {REG_UBACKREF REG_ULOOKAHEAD REG_UNONPOSIX}",
        ),
        (
            r"(?=((a$b)))\1",
            "1 {REG_UBACKREF REG_ULOOKAHEAD REG_UNONPOSIX REG_UIMPOSSIBLE}",
        ),
        ("a*?", "0 {REG_UNONPOSIX REG_UEMPTYMATCH REG_USHORTEST}"),
        (r"[\0-z]", "0 {REG_UBBS REG_UNONPOSIX REG_UUNPORT}"),
    ] {
        assert_eq!(regexp(&["-about", exp]), expected, "{exp}");
    }
}

#[test]
fn a_bad_range_is_reported_before_a_name_that_never_ends() {
    for (exp, code) in [
        ("[b-[:b", "REG_ERANGE"),
        ("[b-a[.b", "REG_ERANGE"),
        ("[b-[.b", "REG_EBRACK"),
    ] {
        assert!(regexp(&[exp, ""]).contains(code), "{exp}");
    }
}

#[test]
fn misuse_gets_tcls_message_and_code() {
    let bad_index = "must be integer?[+-]integer? or end?[+-]integer?";
    assert_eq!(
        regexp(&["-start", "08", "a", "b"]),
        format!(
            "bad index \"08\": {bad_index} (looks like invalid octal number) | TCL VALUE INDEX"
        )
    );
    assert_eq!(
        regexp(&["-inline", "a", "b", "c"]),
        "regexp match variables not allowed when using -inline | TCL OPERATION REGEXP MIX_VAR_INLINE"
    );
    assert_eq!(
        regsub(&["-al", "a", "b", "c"]),
        "bad option \"-al\": must be -all, -nocase, -expanded, -line, -linestop, -lineanchor, \
         -start, or -- | TCL LOOKUP INDEX option -al"
    );
    assert_eq!(
        regsub(&["-start"]),
        "wrong # args: should be \"regsub ?-option ...? exp string subSpec ?varName?\" | TCL WRONGARGS"
    );
}

#[test]
fn a_limit_is_an_error_with_a_code() {
    let error = Commands::new()
        .regexp(&[&"(".repeat(1000), ""])
        .unwrap_err();
    assert!(
        error
            .error_code()
            .to_string()
            .starts_with("REGEXP REG_ETOOBIG")
    );
}

#[test]
fn kept_patterns_do_not_keep_their_switches() {
    let mut commands = Commands::new();
    for _ in 0..2 {
        assert_eq!(shown(commands.regexp(&["-all", "-nocase", "a", "aA"])), "2");
        assert_eq!(shown(commands.regexp(&["-nocase", "a", "aA"])), "1");
        assert_eq!(shown(commands.regexp(&["-all", "a", "aA"])), "1");
    }
}

#[test]
fn a_character_above_the_first_plane_is_one_as_in_tcl_9() {
    assert_eq!(
        regexp(&["-inline", "-indices", r"\U1F600(.)", "😀😀😀"]),
        "{0 1} {1 1}"
    );
    assert_eq!(regexp(&["-nocase", r"^𐐀\w$", "𐐨𠀀"]), "1");
}

#[test]
fn command_is_evaluated_for_each_match_as_in_tcl_9() {
    let mut commands = Commands::new();
    let words = ["-all", "-command", r"(\d)|x", "1x", "list"];
    let outcome =
        commands.regsub_evaluating(&words, |prefix, groups| Ok(format!("{prefix}{groups:?}")));
    assert_eq!(shown(outcome), r#"list["1", "1"]list["x", ""]"#);

    let failing =
        |_: &str, _: &[&str]| Err::<_, Box<dyn std::error::Error>>("no such command".into());
    let error = commands.regsub_evaluating(&words, failing).unwrap_err();
    assert_eq!(error.to_string(), "no such command");
}
