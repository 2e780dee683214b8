//! The tables of what each call does, held to the real tools.
//!
//! Each line of a file in `calls/` is a use of one entry, with `RE` for its regexp, and tells whether
//! that matched a fixed text. The tool runs it with several patterns, and must answer as dialex does
//! with the pattern and flags that it finds in the same line.

use std::fs;
use std::path::Path;
use std::process::Command;

use dialex_port::{Language, scan_source};
use tempfile::TempDir;

const EMACS: &str = include_str!("calls/emacs.txt");
const TCL: &str = include_str!("calls/tcl.txt");
const EXPECT: &str = include_str!("calls/expect.txt");
const RACKET: &str = include_str!("calls/racket.txt");
const CMAKE: &str = include_str!("calls/cmake.txt");

#[rustfmt::skip]
const MODES: [&str; 8] = [
    "fundamental-mode", "prog-mode", "special-mode", "comint-mode", "compilation-mode",
    "tabulated-list-mode", "text-mode", "outline-mode",
];

struct Probe {
    source: String,
    pattern: &'static str,
}

fn probes(lines: &str, patterns: &[&'static str]) -> Vec<Probe> {
    let probe = |line: &str, pattern: &'static str| {
        let source = line.replace("NEWLINE", "\n");
        let whole_word = dialex::Regex::new(dialex::Dialect::Tcl, r"\mRE\M").unwrap();
        let literal = format!("{pattern:?}");
        let source = whole_word
            .replace_all(&*source, dialex::NoExpand(&*literal))
            .unwrap()
            .into();
        Probe { source, pattern }
    };
    lines
        .lines()
        .flat_map(|line| patterns.iter().map(move |pattern| probe(line, pattern)))
        .collect()
}

/// Checks that the tool's `answers`, one a line, are those that dialex expects on `text`.
fn compare(language: Language, probes: &[Probe], text: &str, answers: &str) {
    assert_eq!(answers.lines().count(), probes.len(), "{answers}");
    let mut wrong = Vec::new();
    for (probe, answer) in probes.iter().zip(answers.lines()) {
        let patterns = scan_source("probe".as_ref(), language, probe.source.as_bytes()).patterns;
        let found = patterns
            .iter()
            .find(|found| found.literal() == Some(probe.pattern.as_bytes()));
        let regex = found.map(|found| found.builder().unwrap().build_bytes().unwrap());
        let matches = regex.is_some_and(|regex| regex.is_match(text.as_bytes()).unwrap());
        if answer == "skipped" {
            eprintln!("skipped, since this version lacks it: {}", probe.source);
        } else if answer != u8::from(matches).to_string() {
            wrong.push(format!("the tool says {answer}: {}", probe.source));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

/// A scratch folder that holds `folder/ABC`.
fn scratch() -> TempDir {
    let scratch = tempfile::tempdir().unwrap();
    fs::create_dir(scratch.path().join("folder")).unwrap();
    fs::write(scratch.path().join("folder/ABC"), "ABC\n").unwrap();
    scratch
}

/// The standard output of `command`, once it is given a file that holds `script`.
fn run(folder: &Path, command: &[&str], script: &str, arguments: &[String]) -> String {
    fs::write(folder.join("script"), script).unwrap();
    let mut process = Command::new(command[0]);
    process
        .args(&command[1..])
        .arg("./script")
        .args(arguments)
        .current_dir(folder);
    let output = process
        .output()
        .unwrap_or_else(|error| panic!("{}: {error}", command[0]));
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

fn emacs_output(script: &str) -> String {
    run(
        scratch().path(),
        &["emacs", "--quick", "--batch", "--load"],
        script,
        &[],
    )
}

#[test]
fn every_entry_has_a_probe() {
    for (language, lines) in [
        (Language::EmacsLisp, [EMACS, &MODES.join("\n")].concat()),
        (Language::Tcl, [TCL, EXPECT].concat()),
        (Language::Racket, RACKET.into()),
        (Language::CMake, CMAKE.into()),
    ] {
        for entry in language.table_entries() {
            let uses = |line: &str| {
                let mut words = line.split([' ', '(', ')', '[']);
                entry
                    .split(' ')
                    .all(|wanted| wanted == "_" || words.any(|word| word == wanted))
            };
            assert!(lines.lines().any(uses), "{entry}");
        }
    }
}

#[test]
#[ignore = "needs Emacs"]
fn emacs() {
    let mut all = probes(
        EMACS,
        &["a.c", "A.c", "A.C", "a[[:upper:]]c", r"a\S-c", "x.z"],
    );
    let unfolded = all.iter().map(|probe| Probe {
        source: format!("(let ((case-fold-search nil)) {})", probe.source),
        pattern: probe.pattern,
    });
    all.extend(Vec::from_iter(unfolded));
    let calls = all
        .iter()
        .map(|probe| format!("(probe '{})\n", probe.source));
    let script = String::from(include_str!("calls/probe.el")) + &String::from_iter(calls);
    compare(Language::EmacsLisp, &all, "ABC", &emacs_output(&script));
}

#[test]
#[ignore = "needs Emacs"]
fn the_syntax_tables_of_modes() {
    const END: u32 = 0x1_0000;
    let derived = MODES.map(|parent| format!("(define-derived-mode own-mode {parent} \"\")"));
    let sources = derived
        .iter()
        .map(String::as_str)
        .chain(include_str!("calls/tables.el").split("\n\n").skip(1));
    for source in sources {
        let search = format!("{source}\n(defun own-word () (looking-at \"\\\\w\"))");
        let found = scan_source("own.el".as_ref(), Language::EmacsLisp, search.as_bytes())
            .patterns
            .pop()
            .unwrap();
        let Some(dialex_port::Table::Known(table)) = found.table else {
            panic!("no table: {source}");
        };
        let table = table.build();
        let ours = String::from_iter(
            (0..END)
                .filter_map(char::from_u32)
                .map(|character| table.char_syntax(character)),
        );
        let script = format!(
            "(mapc #'require '(cc-mode compile comint outline)) {source} (set-buffer (generate-new-buffer \"own\")) (own-mode)
             (princ (concat (mapcar #'char-syntax (append (number-sequence 0 #xD7FF) (number-sequence #xE000 (1- {END}))))))"
        );
        let theirs = emacs_output(&script);
        let difference = ours
            .chars()
            .zip(theirs.chars())
            .position(|(ours, theirs)| ours != theirs);
        assert_eq!((difference, ours.len()), (None, theirs.len()), "{source}");
    }
}

#[test]
#[ignore = "needs Tcl"]
fn tcl() {
    let all = probes(TCL, &["a.c", "A.C", "^D", "C.D", "A B C", "x"]);
    let calls = all.iter().map(|probe| format!("puts [{}]\n", probe.source));
    let script = String::from("set text ABC\\nD; set keys($text) 1\n") + &String::from_iter(calls);
    compare(
        Language::Tcl,
        &all,
        "ABC\nD",
        &run(scratch().path(), &["tclsh8.6"], &script, &[]),
    );
}

#[test]
#[ignore = "needs Expect"]
fn expect() {
    let (all, scratch) = (probes(EXPECT, &["a.c", "A.C"]), scratch());
    let files = Vec::from_iter((0..all.len()).map(|index| format!("{index}.exp")));
    for (probe, file) in all.iter().zip(&files) {
        fs::write(scratch.path().join(file), &probe.source).unwrap();
    }
    let answers = run(
        scratch.path(),
        &["expect"],
        include_str!("calls/probe.exp"),
        &files,
    );
    compare(Language::Tcl, &all, "ABC", &answers);
}

#[test]
#[ignore = "needs Racket"]
fn racket() {
    const OPENING: &str = r#"#lang racket/base
        (define (port) (open-input-string "ABC"))
        (define-syntax-rule (first-value call) (let-values ([(value _) call]) value))"#;
    let all = probes(RACKET, &["a.c", "A.C", r"\w{3}"]);
    let calls = all
        .iter()
        .map(|probe| format!("(displayln (if {} 1 0))\n", probe.source));
    let script = String::from(OPENING) + &String::from_iter(calls);
    compare(
        Language::Racket,
        &all,
        "ABC",
        &run(scratch().path(), &["racket"], &script, &[]),
    );
}

#[test]
#[ignore = "needs Racket"]
fn racket_text_bodies() {
    #[rustfmt::skip]
    const BODIES: [&str; 12] = [
        "{ a }", "{\n  a\n  }", "{a\n b\n   c}", "{\n    a  \n\n  b\n}", "{a @;x\n   b}", "{a@;{x}b}",
        "{a@\"}\"b\n c}", "{a{2}}", "|{a}@b}|", "{\n}", "{ a\n                                   b }", "{a @||\nb}",
    ];
    for body in BODIES {
        let source = format!(
            "#lang at-exp racket/base\n(write-string (object-name (regexp\n@string-append{body})) (current-output-port))"
        );
        let ours = scan_source("a.rkt".as_ref(), Language::Racket, source.as_bytes()).patterns;
        let ours = String::from_utf8_lossy(ours[0].literal().unwrap());
        // The module also prints what `write-string` returns, which is the length.
        assert_eq!(
            format!("{ours}{}\n", ours.len()),
            run(scratch().path(), &["racket"], &source, &[]),
            "{body}"
        );
    }
}

/// A line of `cmake.txt` starts with what the output of its project has if the pattern matched.
#[test]
#[ignore = "needs CMake"]
fn cmake() {
    const STEPS: &str = "cmake -S . -B build 2>&1 && cmake --install build --prefix out && ctest --test-dir build 2>&1; true";
    let all = probes(CMAKE, &["A.C", "x.zz"]);
    let answer = |probe: &Probe| {
        let ((mark, commands), scratch) = (probe.source.split_once(' ').unwrap(), scratch());
        let project = format!(
            "cmake_minimum_required(VERSION 3.20)\nproject(p NONE)\nenable_testing()\nset(items ABC)\n{commands}\n"
        );
        fs::write(scratch.path().join("CMakeLists.txt"), project).unwrap();
        format!(
            "{}\n",
            u8::from(run(scratch.path(), &["sh"], STEPS, &[]).contains(mark))
        )
    };
    compare(
        Language::CMake,
        &all,
        "ABC",
        &String::from_iter(all.iter().map(answer)),
    );
}
