//! `dialex explain` and `dialex lint`.

use crate::dialex;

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
        text.contains("b.el:2:13: `\\d`") && !text.contains('\u{1B}'),
        "{text}"
    );
    let json: serde_json::Value =
        serde_json::from_str(&dialex(&["lint", "--format", "json", path]).1).unwrap();
    assert_eq!(
        (&json["line"], &json["rule"]),
        (&2.into(), &"foreign-escape".into())
    );
}
