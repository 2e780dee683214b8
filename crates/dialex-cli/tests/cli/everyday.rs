//! What every user meets: help, diagnostics, completions and the manual page.

use crate::dialex;

#[test]
fn every_subcommand_has_an_example_and_a_line_in_the_manual() {
    let (help, manual) = (
        dialex(&["--help"]).1,
        std::fs::read_to_string(crate::project().join("docs/cli.md")).unwrap(),
    );
    let listing = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let names: Vec<_> = listing
        .filter_map(|line| line.split_whitespace().next())
        .filter(|name| *name != "help")
        .collect();
    assert!(names.len() > 10);
    for name in names {
        let help = dialex(&[name, "--help"]).1;
        let example = help
            .split_once("Example")
            .unwrap_or_else(|| panic!("{name} has no example"))
            .1;
        assert!(example.contains(&format!("dialex {name}")), "{name}");
        assert!(manual.contains(&format!("| `{name}` |")), "{name}");
    }
}

#[test]
fn the_exit_status_of_match_tells_the_outcome() {
    let status = |pattern| dialex(&["match", "-d", "ere", pattern, "abc"]).0;
    assert_eq!(["b", "x", "("].map(status), [0, 1, 2]);
}

#[test]
fn control_characters_are_shown_as_escapes() {
    let (_, _, error) = dialex(&["match", "-d", "ere", "\x1b[2J\x07](", ""]);
    assert!(
        error.contains(r"\u{1b}[2J\u{7}](") && !error.contains(['\x1b', '\x07']),
        "{error}"
    );
    assert_eq!(
        dialex(&["match", "-d", "ere", ".*", "\x1b\"\n"]).1,
        "0: 0..3 \"\\u{1b}\\\"\\n\"\n"
    );
}

#[test]
fn a_refused_argument_is_shown_with_escapes() {
    for arguments in [
        &["a\x07"][..],
        &["match", "-d", "a\x07"],
        &["lint", "--a\x07"],
        &["match", "-d", "ere", "b", "b", "a\x07"],
    ] {
        let (status, _, error) = dialex(arguments);
        assert_eq!(status, 2);
        assert!(
            error.contains(r"a\u{7}") && !error.contains('\x07'),
            "{error}"
        );
    }
}

#[test]
fn a_fault_in_a_long_pattern_is_shown_with_its_surroundings_only() {
    let pattern = format!("{0}\\d{0}", "é".repeat(5000));
    let (_, _, error) = dialex(&["match", "-d", "ere", &pattern, ""]);
    assert!(error.contains(r"é\dé") && error.len() < 500, "{error}");
}

#[test]
fn completions_and_the_manual_page_name_the_subcommands() {
    assert!(dialex(&["completions", "bash"]).1.contains("racket-px"));
    assert!(dialex(&["man"]).1.contains(r"dialex\-translate"));
    assert_eq!(
        dialex(&["--version"]).1,
        format!("dialex {}\n", env!("CARGO_PKG_VERSION"))
    );
}
