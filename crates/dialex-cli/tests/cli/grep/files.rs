//! Several files, directories and files of patterns.

use std::fs::File;

use super::{dialex_grep, directory_of, run, text};

const FILES: [(&str, &str); 8] = [
    ("sub/globs", "*.c \r\n\n"),
    ("one.c", "a\nb\n"),
    ("two.h", "b\n"),
    ("sub/three.c", "ab\n"),
    ("empty", ""),
    ("sub/patterns", "x\n^a\n"),
    ("sub/broken", "x\n\\(\n"),
    ("sub/windows", "x\r\n"),
];

/// The sorted lines of standard output, standard error, and the exit code.
fn grep(args: &str) -> (String, String, i32) {
    let directory = directory_of(&FILES);
    let mut command = dialex_grep();
    let output = command
        .current_dir(&directory)
        .args(args.split(' '))
        .output()
        .unwrap();
    let printed = text(&output.stdout);
    let mut lines: Vec<_> = printed.lines().collect();
    lines.sort();
    (
        lines.join(" "),
        text(&output.stderr),
        output.status.code().unwrap(),
    )
}

#[test]
fn names() {
    let cases = [
        ("a one.c two.h", "one.c:a"),
        ("-h a one.c two.h", "a"),
        ("-hH a one.c", "one.c:a"),
        ("-c a one.c two.h", "one.c:1 two.h:0"),
        ("-lc a one.c two.h", "one.c"),
        ("-L a one.c two.h", "two.h"),
        ("-r b$", "one.c:b sub/three.c:ab two.h:b"),
        ("-r ab .", "./sub/three.c:ab"),
        ("-r b one.c", "b"),
        ("-rl b --include=*.c --exclude-dir=sub", "one.c"),
        ("-rl b --exclude=*.c", "two.h"),
        ("-rl b --exclude=*.c --include=o*", "one.c two.h"),
        ("-rl b --include=*.c --exclude=o*", "sub/three.c"),
        ("-rl b --include=[!o]*.[[:alpha:]]", "sub/three.c two.h"),
        ("-rl b --exclude=*.{c,h}", "one.c sub/three.c two.h"),
        ("-rl b --exclude-from=sub/globs", "two.h"),
        ("-d skip b sub one.c", "one.c:b"),
        ("-d skip -r -d emacs ab", "sub/three.c:ab"),
        ("--directories=rec ab", "sub/three.c:ab"),
        ("-f sub/patterns one.c", "a"),
        ("-vf empty one.c", "a b"),
    ];
    for (args, expected) in cases {
        assert_eq!(grep(args), (expected.into(), String::new(), 0), "{args}");
    }
}

#[test]
fn an_unreadable_file_does_not_stop_the_others() {
    let complaints = "dialex: missing: No such file or directory\ndialex: sub: Is a directory\n";
    assert_eq!(
        grep("a missing sub one.c"),
        ("one.c:a".into(), complaints.into(), 2)
    );
    assert_eq!(
        grep("-s a missing one.c"),
        ("one.c:a".into(), String::new(), 2)
    );
    assert!(!grep("a \x1b[2J").1.contains('\x1b'));
}

#[test]
fn trouble_in_a_file_of_patterns_names_its_line() {
    let (_, complaint, code) = grep("-f sub/broken one.c");
    assert!(
        complaint.contains("sub/broken:2") && complaint.contains("Unmatched ("),
        "{complaint}"
    );
    assert_eq!(code, 2);
    assert!(
        grep("-f sub/windows one.c")
            .1
            .contains("sub/windows:1: the carriage return")
    );
}

#[test]
fn a_line_that_an_editor_spoiled_is_named() {
    let warning = |pattern, input| text(&run(&["-c", pattern], input).stderr);
    assert!(warning("^a", "\u{FEFF}a\n").contains("line 1 would match but for a byte-order mark"));
    assert!(warning("b$", "a\r\nb\r\n").contains("line 2 would match but for the carriage return"));
    assert_eq!(warning("^b", "\u{FEFF}a\r\nb\r\n"), "");
}

#[test]
fn the_output_is_not_searched() {
    let directory = directory_of(&FILES);
    let found = File::create(directory.path().join("found")).unwrap();
    let mut command = dialex_grep();
    let output = command
        .current_dir(&directory)
        .args(["-r", "a"])
        .stdout(found)
        .output()
        .unwrap();
    assert_eq!(
        text(&output.stderr),
        "dialex: found: input file is also the output\n"
    );
}
