use std::process::Command;

use serde_json::{Value, json};

use dialex_conformance::{Dialect, Engine, References};

use crate::{DIALEX, Folder};

const RIGHT: &str = r#"{"dialect":"ere","pattern":"a|ab","text":"ab","expect":{"span":[0,2]}}"#;
const WRONG: &str =
    r#"{"id":"<&\u001b>","dialect":"emacs","pattern":"a","text":"a","expect":{"groups":null}}"#;

fn cases() -> Folder {
    let mixed = format!("{RIGHT}\n{WRONG}\n");
    Folder::with(&[
        ("right", RIGHT.as_bytes()),
        ("mixed", mixed.as_bytes()),
        ("empty", b"\n"),
        ("bad", b"\n{}"),
    ])
}

#[test]
fn the_exit_status_tells_agreement_from_disagreement_and_trouble() {
    let folder = cases();
    for (file, status, message) in [
        ("right", 0, ""),
        ("mixed", 1, ""),
        ("empty", 2, "no case could be compared"),
        ("bad", 2, "bad: line 2: `dialect` is missing"),
        ("absent", 2, "absent: "),
    ] {
        let outcome = folder.dialex(&["conform", file], b"");
        assert_eq!(outcome.status, Some(status), "{file}");
        assert!(outcome.stderr.contains(message), "{}", outcome.stderr);
    }
}

#[test]
fn reports_come_as_text_json_and_junit() {
    let report = |format| {
        cases()
            .dialex(&["conform", "mixed", "--format", format], b"")
            .text()
            .to_owned()
    };
    insta::assert_snapshot!(["text", "json", "junit"].map(report).join("\n"));
}

#[cfg(unix)]
#[test]
fn another_engine_is_checked_through_the_shell() {
    let status = |engine: &str| {
        cases()
            .dialex(
                &["conform", "right", "--engine", engine, "--timeout", "120"],
                b"",
            )
            .status
    };
    assert_eq!(status(&format!("'{DIALEX}' batch")), Some(0));
    assert_eq!(
        status(r#"while read -r line; do echo '{"groups":[[0,1]]}'; done"#),
        Some(1)
    );
    assert_eq!(status("dialex-test-no-such-program"), Some(2));
}

#[test]
fn a_missing_tool_names_its_package_and_is_no_pass() {
    let folder = cases();
    for args in [
        &["conform", "--generate", "5", "-d", "emacs"][..],
        &["conform", "--reference", "mixed"],
        &["conform", "--record", "--overwrite", "mixed"],
        &["compare", "--reference", "-d", "tcl", "a", "a"],
    ] {
        let outcome = folder.run(
            Command::new(DIALEX).args(args).env("PATH", folder.0.path()),
            b"",
        );
        assert_eq!(outcome.status, Some(2), "{args:?}");
        assert!(
            (outcome.text().to_owned() + &outcome.stderr).contains("apt-get install"),
            "{args:?}"
        );
    }
    assert_eq!(folder.read("mixed"), cases().read("mixed"));
}

#[cfg(unix)]
#[test]
fn a_programs_own_failure_is_never_recorded() {
    use std::os::unix::fs::PermissionsExt;

    const CASE: &str = r#"{"dialect":"grep","pattern":"b","text":"a"}"#;
    for (failure, message) in [
        (
            "echo 'grep: unknown option' >&2; exit 2",
            "it fails on the pattern `a`: unknown option",
        ),
        (
            "read p < pattern; [ $p = a ] && exit; echo 'grep: stack overflow' >&2; exit 2",
            "crash",
        ),
    ] {
        let grep = format!(
            "#!/bin/sh\n[ $1 = --version ] && exec echo 'grep (GNU grep) 3.8'\n{failure}\n"
        );
        let folder = Folder::with(&[("grep", grep.as_bytes()), ("cases", CASE.as_bytes())]);
        let program = folder.0.path().join("grep");
        std::fs::set_permissions(&program, PermissionsExt::from_mode(0o755)).unwrap();
        let mut record = Command::new(DIALEX);
        record.args(["conform", "--record", "cases"]);
        let outcome = folder.run(record.env("DIALEX_GREP", program), b"");
        assert!(outcome.stderr.contains(message), "{}", outcome.stderr);
        assert_eq!(
            (outcome.status, folder.read("cases")),
            (Some(2), CASE.into())
        );
    }
}

/// The reference of the `rust` dialect is the `regex` crate, which is built in.
#[test]
fn recording_fills_in_what_is_missing_and_keeps_the_rest() {
    let kept = r#"{"dialect": "rust", "pattern": "a", "text": "a", "expect": {"groups": null}}"#;
    let new = r#"{"note":"n","dialect":"rust","pattern":"b","text":"ab""#;
    let folder = Folder::with(&[("cases", format!("\u{FEFF}{new}}}\r\n\r\n{kept}").as_bytes())]);
    assert_eq!(
        folder.dialex(&["conform", "--record", "cases"], b"").status,
        Some(0)
    );
    let tool = &References::default().releases(Dialect::Rust).unwrap()[0];
    let added = format!(r#""expect":{{"groups":[[1,2]]}},"recorded_with":"{tool}""#);
    let expected = format!("\u{FEFF}{new},{added}}}\r\n\r\n{kept}");
    assert_eq!(String::from_utf8(folder.read("cases")).unwrap(), expected);

    assert_eq!(
        folder
            .dialex(&["conform", "--reference", "cases"], b"")
            .status,
        Some(1)
    );
    folder.dialex(&["conform", "--record", "--overwrite", "cases"], b"");
    assert_eq!(
        folder
            .dialex(&["conform", "--reference", "cases"], b"")
            .status,
        Some(0)
    );
}

#[cfg(unix)]
#[test]
fn a_wrong_engine_is_caught_on_generated_cases() {
    let engine = r#"while read -r line; do echo '{"groups":null}'; done"#;
    let args =
        "conform --generate 40 --seed 1 -d rust --op find --shrink-limit 3 --format json --engine";
    let args: Vec<_> = args.split(' ').chain([engine]).collect();
    let outcome = cases().dialex(&args, b"");
    assert_eq!(outcome.status, Some(1));
    let report: Value = serde_json::from_str(outcome.text()).unwrap();
    let commonest = &report["reports"][0]["disagreements"][0];
    assert_eq!(commonest["actual"], json!({"groups": null}));
    assert!(
        commonest["case"]["pattern"].as_str().unwrap().len() <= 2,
        "{commonest}"
    );
}

#[test]
fn compare_has_a_row_for_each_dialect() {
    let outcome = cases().dialex(&["compare", r"(a|ab)\d?", "ab1 (a|ab)d"], b"");
    assert_eq!(outcome.status, Some(0));
    let text = outcome.text();
    let rows: Vec<_> = text.split_inclusive('\n').collect();
    assert_eq!(rows.len(), dialex::Dialect::NAMED.len());
    // New dialects come last, and need not change the snapshot.
    insta::assert_snapshot!(rows[..13].concat());

    let args = [
        "compare",
        "--reference",
        "--format",
        "json",
        "-d",
        "rust",
        "b",
        "ab",
    ];
    let row: Value = serde_json::from_str(cases().dialex(&args, b"").text()).unwrap();
    let answer = json!({"groups": [[1, 2]]});
    assert_eq!(
        row,
        json!({"dialect": "rust", "answer": answer, "reference": answer, "agrees": true})
    );
}
