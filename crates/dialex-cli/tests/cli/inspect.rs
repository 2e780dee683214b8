//! `dialex explain` and `dialex lint`.

use crate::{Folder, dialex};

#[test]
fn explain_has_three_forms() {
    let explain =
        |options: &[&str]| dialex(&[&["explain", "-d", "ere"], options, &["ab+"]].concat()).1;
    assert!(explain(&[]).starts_with("in turn\n├─ \"a\"\n"));
    assert!(explain(&["--program"]).contains("\nprefilter: "));
    assert!(explain(&["--svg"]).starts_with("<svg"));
}

#[test]
fn lint_exits_by_what_it_finds() {
    for (pattern, status) in [("[0-9]", 0), (r"\d", 1), (r"\(", 2)] {
        assert_eq!(
            dialex(&["lint", "-d", "emacs", pattern]).0,
            status,
            "{pattern}"
        );
    }
    let (status, _, errors) = dialex(&["lint", r"\d"]);
    assert!(status == 2 && errors.contains("give -d"), "{errors}");
}

#[test]
fn lint_reads_sources_and_outlives_a_bad_one() {
    let folder = tempfile::tempdir().unwrap();
    let source = "\u{FEFF}(defconst x-re \"a\\\\|ab\")\r\n(looking-at \"A\\\\|a\u{1B}\\\\d\")";
    std::fs::write(folder.path().join("b.el"), source).unwrap();
    std::fs::write(folder.path().join("a.el.gz"), "not gzip").unwrap();
    let path = folder.path().to_str().unwrap();

    let (status, text, errors) = dialex(&["lint", path]);
    assert!(status == 2 && errors.contains("a.el.gz"), "{errors}");
    assert!(
        text.contains("b.el:2:20: `\\d`") && !text.contains('\u{1B}'),
        "{text}"
    );
    let json: serde_json::Value =
        serde_json::from_str(&dialex(&["lint", "--format", "json", path]).1).unwrap();
    assert_eq!(
        (&json["line"], &json["rule"]),
        (&2.into(), &"foreign-escape".into())
    );
}

#[test]
fn json_has_the_line_of_the_pattern_and_that_of_the_fault() {
    let folder = Folder::with(&[("a.el", b"\n(looking-at \"a\nb\\\\d\")")]);
    let (_, text) = lint(&folder, "--format json a.el");
    let json: serde_json::Value = serde_json::from_str(&text).unwrap();
    let place = ["line", "fault_line", "column"].map(|key| json[key].as_u64().unwrap());
    assert_eq!(place, [2, 3, 2]);
}

const SLIPS: &[u8] = b"(looking-at \"a\\.el\")\r\n(looking-at \"[;;]\\\\(:?x\\\\)\")";

fn lint(folder: &Folder, arguments: &str) -> (Option<i32>, String) {
    let args: Vec<_> = ["lint"].into_iter().chain(arguments.split(' ')).collect();
    let outcome = folder.dialex(&args, b"");
    (outcome.status, outcome.text().into())
}

#[test]
fn rules_are_chosen_by_name() {
    let folder = Folder::with(&[("a,b.el", SLIPS)]);
    let titles = |options: &str| {
        let (status, text) = lint(&folder, &format!("--format github {options} ."));
        (
            status,
            Vec::from_iter(
                text.lines()
                    .map(|line| line.split("::").nth(1).unwrap().to_owned()),
            ),
        )
    };
    assert_eq!(
        titles("--allow eaten-backslash,mistyped-group"),
        (Some(0), vec![])
    );
    assert_eq!(
        titles("-A mistyped-group --deny duplicate-member").1,
        [
            "warning file=a%2Cb.el,line=1,col=15,endColumn=17,title=eaten-backslash",
            "error file=a%2Cb.el,line=2,col=16,endColumn=17,title=duplicate-member"
        ]
    );
    assert_eq!(titles("--pedantic").1.len(), 3);
    assert_eq!(titles("--allow no-such-rule").0, Some(2));
}

#[test]
fn sarif_is_whole_even_if_a_file_is_not() {
    let (status, text) = lint(
        &Folder::with(&[("a b.el", SLIPS)]),
        "--format sarif . missing.el",
    );
    let log: serde_json::Value = serde_json::from_str(&text).unwrap();
    let (run, result) = (&log["runs"][0], &log["runs"][0]["results"][0]);
    let rule = &run["tool"]["driver"]["rules"][result["ruleIndex"].as_u64().unwrap() as usize];
    assert_eq!((status, &rule["id"]), (Some(2), &result["ruleId"]));
    assert_eq!(
        result["locations"][0]["physicalLocation"].to_string(),
        r#"{"artifactLocation":{"uri":"a%20b.el"},"region":{"startLine":1,"startColumn":15,"endLine":1,"endColumn":17}}"#
    );
}

#[test]
fn fix_rewrites_and_diff_only_shows() {
    let folder = Folder::with(&[("a.el", SLIPS)]);
    let (status, diff) = lint(&folder, "--fix --diff a.el");
    assert_eq!((status, folder.read("a.el")), (Some(1), SLIPS.into()));
    assert!(diff.starts_with("--- a.el\n+++ a.el\n@@ -1,2 +1,2 @@\n-(looking-at \"a\\.el\")\r\n+(looking-at \"a\\\\.el\")\r\n "), "{diff}");

    let (status, text) = lint(&folder, "--fix a.el ./a.el");
    assert!(
        status == Some(1)
            && text.contains("[mistyped-group]")
            && !text.contains("[eaten-backslash]"),
        "{text}"
    );
    assert_eq!(
        folder.read("a.el"),
        [&SLIPS[..14], b"\\", &SLIPS[14..]].concat()
    );
}
