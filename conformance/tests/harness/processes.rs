//! Processes that hang, crash, babble or are missing, played by the shell.

use std::time::Duration;

use dialex_conformance::{
    Adapter, Answer, Dialect, Engine, Launch, Offsets, Probe, Reply, Request, Script, ShellCommand,
    Tool, Trouble,
};

const SHELL: Tool = Tool {
    name: "Moody",
    package: "moody-package",
    variable: "DIALEX_TEST_MOODY",
    programs: &["dialex-test-no-such-program", "sh"],
    probe: Probe::Script("echo Moody 1.0"),
};

/// Its patterns are orders: `h` to hang, `c` to crash, `f` to fail and `g` to babble.
const MOODY: Adapter = Adapter {
    tool: &SHELL,
    file: "moody.sh",
    source: "echo ready
         while read -r op dialect flags start pattern rest; do
           case $pattern in
             68) while :; do :; done ;;
             63) echo out of patience >&2; exit 3 ;;
             66) echo failed 6e6f ;;
             67) echo what? ;;
             *) echo groups 0 1 ;;
           esac
         done",
    launch: Launch::Interpreted(&[]),
    offsets: Offsets::Chars,
};

fn ask(engine: &mut dyn Engine, orders: &str) -> Vec<Reply> {
    let request = |order: char| Request::find(Dialect::Ere, order.to_string(), "é");
    engine.answer_all(&orders.chars().map(request).collect::<Vec<_>>())
}

fn kinds(replies: &[Reply]) -> String {
    let kind = |reply: &Reply| reply.as_ref().map_or_else(Trouble::kind, |_| "ok");
    replies.iter().map(kind).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_tool_is_started_again_after_a_hang_or_crash() {
    let replies = ask(&mut Script::new(&MOODY), "acahaga");
    assert_eq!(kinds(&replies), "ok crash ok hang ok garbled ok");
    assert_eq!(
        replies[1],
        Err(Trouble::Crash("exit status: 3: out of patience".into()))
    );
    assert_eq!(replies[6], Ok(Answer::Groups(Some(vec![Some((0, 2))]))));
    assert_eq!(SHELL.find().unwrap().release.to_string(), "Moody 1.0");
}

#[test]
fn an_adapters_own_failure_is_no_answer() {
    let replies = ask(&mut Script::new(&MOODY), "fa");
    assert_eq!(replies[0], Err(Trouble::Crash("no".into())));
    assert!(replies[1].is_ok());
}

#[test]
fn a_program_of_another_make_is_named_as_such() {
    let other = Tool {
        name: "Another",
        programs: &["echo"],
        probe: Probe::Banner("(GNU sed)"),
        ..SHELL
    };
    let message = other.find().unwrap_err().to_string();
    assert!(message.contains("`echo` is not Another"), "{message}");
    assert!(message.contains("DIALEX_TEST_MOODY"), "{message}");
}

#[test]
fn more_requests_than_a_pipe_holds_are_all_answered() {
    let replies = ask(&mut Script::new(&MOODY), &"a".repeat(8000));
    assert_eq!(replies.iter().flatten().count(), 8000);
}

#[test]
fn a_missing_tool_names_its_package() {
    static MISSING: Adapter = Adapter {
        tool: &Tool {
            name: "Missing",
            programs: &["dialex-test-no-such-program"],
            ..SHELL
        },
        ..MOODY
    };
    let replies = ask(&mut Script::new(&MISSING), "aa");
    assert_eq!(kinds(&replies), "unavailable unavailable");
    let message = replies[0].as_ref().unwrap_err().to_string();
    assert!(
        message.contains("apt-get install moody-package"),
        "{message}"
    );
}

#[test]
fn an_engine_that_speaks_no_json_is_given_up() {
    let mut engine = ShellCommand::new("echo usage; exit 1", Duration::from_secs(60));
    let replies = ask(&mut engine, "aaaaa");
    assert_eq!(kinds(&replies), ["unavailable"; 5].join(" "));
}

#[test]
fn an_engine_may_not_leave_out_the_groups() {
    let command = r#"while read -r line; do echo '{"matched":true}'; done"#;
    let mut engine = ShellCommand::new(command, Duration::from_secs(60));
    let message = ask(&mut engine, "a").remove(0).unwrap_err().to_string();
    assert!(message.contains("must answer with `groups`"), "{message}");
}
