//! What is worked out in Emacs Lisp: values, the file's own functions, and syntax tables.

use dialex::translate::{Assume, Style};
use dialex::{Dialect, Flags};
use dialex_port::{
    Findings, Language, Selection, Table, assess, find_patterns, lint_files, scan_source,
    source_files,
};
use insta::assert_snapshot;

use crate::listing;

fn scanned(source: &str) -> Findings {
    scan_source("own.el".as_ref(), Language::EmacsLisp, source.as_bytes())
}

/// The table and the translation of each pattern, for ASCII texts.
fn tables(findings: &Findings) -> Vec<String> {
    let outcomes = assess(
        &findings.patterns,
        Dialect::Rust,
        Assume::ASCII,
        Style::Exact,
        |_| {},
    );
    let line = |(found, outcome): (&dialex_port::Found, &dialex_port::Outcome)| {
        let table = match found.table.as_ref().unwrap() {
            Table::Known(table) => &table.name,
            Table::Standard => "standard",
            Table::Unknown(_) => "unknown",
        };
        let port = dialex::Regex::new(
            Dialect::Rust,
            outcome.translation().unwrap().pattern().unwrap(),
        )
        .unwrap();
        format!(
            "{table} {} {}",
            outcome.verdict(),
            port.find("a_b-c").unwrap().unwrap().as_str()
        )
    };
    findings.patterns.iter().zip(&outcomes).map(line).collect()
}

#[test]
fn values_are_followed_through_variables_and_functions() {
    let source = r#"(defvar own-words '("if" "do"))
(defvar own-changed "a")
(defun own-word (word) (concat "^" word))
(defun own-f (name)
  (setq own-changed "b")
  (let ((end "$") (grown "a"))
    (setq grown (concat grown name))
    (looking-at (concat (mapconcat #'own-word own-words "\\|") end))
    (looking-at (concat own-changed grown))
    (looking-at (format "<%s>" name))
    (lambda (end) (looking-at end))))"#;
    let findings = scanned(source);
    assert_snapshot!(listing(&findings), @r#"
    8:17 emacs ICASE? "^if\\|^do$"
    9:17 emacs ICASE? run time: (concat own-changed grown)
    10:17 emacs ICASE? run time: (format "<%s>" name)
    11:31 emacs ICASE? run time: end
    "#);
    assert_eq!(findings.patterns[0].initial_values, ["own-words"]);
    assert_eq!(findings.patterns[2].outline().unwrap(), "<⟨name⟩>");
}

#[test]
fn a_parameter_is_followed_through_several_functions() {
    let source = r#"(defun own-a () (own-b 1 "Aa") (own-c "b") (own-d "not one"))
(defun own-b (n what) (let ((case-fold-search t)) (own-c what)))
(defun own-c (thing) (let ((same thing)) (how-many same)))
(defun own-d (text) (insert text))"#;
    assert_snapshot!(listing(&scanned(source)), @r#"
    1:26 emacs "Aa"
    1:39 emacs ICASE? "b"
    2:58 emacs ICASE run time: what
    3:52 emacs ICASE? run time: same
    "#);
}

#[test]
fn loops_and_keyword_arguments_give_patterns() {
    let source = r#"(dolist (item '("a" "b")) (looking-at item))
(dolist (item '("c")) (setq item (other item)) (looking-at item))
(other :regexp "d+" :name "e+")"#;
    assert_snapshot!(listing(&scanned(source)), @r#"
    1:17 emacs ICASE? "a"
    1:21 emacs ICASE? "b"
    2:60 emacs ICASE? run time: item
    3:16 emacs ICASE? "d+"
    "#);
}

#[test]
fn functions_and_constants_may_be_in_other_files_of_the_folder() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("other")).unwrap();
    let user = r#"(own-outer "a\.") (looking-at own-joined)"#;
    let middle = r#"(defun own-outer (x) (own-inner 1 x))
(defconst own-joined (concat "^" (regexp-opt own-words)))"#;
    let base = r#"(defvar own-words '("if"))
(defun own-inner (n x) (let (case-fold-search) (looking-at x)))"#;
    for (name, source) in [
        ("a.el", user),
        ("b.el", middle),
        ("c.el", base),
        ("other/a.el", user),
    ] {
        std::fs::write(folder.path().join(name), source).unwrap();
    }
    let patterns = find_patterns(&[folder.path()]).patterns;
    let of = |name: &str| {
        let in_file = patterns
            .iter()
            .filter(|found| found.file == folder.path().join(name));
        Vec::from_iter(in_file.map(|found| (found.literal(), found.flags)))
    };
    assert_eq!(
        of("a.el"),
        [
            (Some(&b"a."[..]), Flags::empty()),
            (Some(br"^\(?:if\)"), Flags::ICASE)
        ]
    );
    assert_eq!(of("other/a.el"), [(None, Flags::ICASE)]);

    let selection = Selection::default();
    let linted = lint_files(&source_files(&[folder.path()]), &selection, || {});
    let fixed = linted[0].fix(&selection).unwrap().unwrap();
    assert_eq!(fixed.new, user.replace('\\', r"\\").as_bytes());
}

#[test]
fn code_that_would_not_end_is_unknown() {
    let source = r#"(defun own-loop (x) (own-loop (own-loop x)))
(looking-at (own-loop "a"))
(looking-at (concat (let ((n 0)) (while (> 1 n) (setq n (- n 1))) "a")))"#;
    let findings = scanned(source);
    assert!(
        findings
            .patterns
            .iter()
            .all(|found| found.literal().is_none())
            && findings.patterns.len() == 2
    );
}

const TABLE: &str = r#"(defvar own-mode-syntax-table
  (let ((table (make-syntax-table))) (modify-syntax-entry ?_ "w" table) table))"#;

#[test]
fn a_pattern_gets_the_table_that_is_in_force() {
    let source = r#"
(defvar own-keywords '(("\\w+" . bold)))
(define-derived-mode own-mode prog-mode ""
  (setq font-lock-defaults '(own-keywords nil nil (("-" . "w")))))
(define-derived-mode own-log-mode other-mode "")
(defun own-f ()
  (looking-at "\\w+")
  (with-temp-buffer (looking-at "\\w+"))
  (with-syntax-table (other-table) (looking-at "\\w+")))
(defun own-log-f () (looking-at "\\w+"))"#;
    assert_eq!(
        tables(&scanned(&[TABLE, source].concat())),
        [
            "own-mode's font-lock exact a_b-c",
            "own-mode exact a_b",
            "a temporary buffer exact a",
            "unknown differs a",
            "unknown differs a"
        ]
    );
    assert_eq!(
        tables(&scanned(r#"(looking-at "\\w+")"#)),
        ["standard exact a"]
    );
}

#[test]
fn a_change_that_may_or_may_not_be_made_leaves_the_table_unknown() {
    for change in [
        r#"(when (other-p) (modify-syntax-entry ?- "w"))"#,
        "(other-fill own-mode-syntax-table)",
        r#"(modify-syntax-entry other "w")"#,
    ] {
        let source = format!(
            r#"{TABLE} (define-derived-mode own-mode nil "" {change}) (looking-at "\\w+")"#
        );
        assert_eq!(tables(&scanned(&source)), ["unknown differs a"], "{change}");
    }
}

#[test]
fn a_mode_and_its_table_may_be_in_other_files() {
    let folder = tempfile::tempdir().unwrap();
    let mode = r#"(define-derived-mode own-mode prog-mode "")"#;
    for (name, source) in [
        ("a.el", TABLE),
        ("b.el", mode),
        ("c.el", r#"(defun own-f () (looking-at "\\w+"))"#),
    ] {
        std::fs::write(folder.path().join(name), source).unwrap();
    }
    assert_eq!(
        tables(&find_patterns(&[folder.path()])),
        ["own-mode exact a_b"]
    );
}
