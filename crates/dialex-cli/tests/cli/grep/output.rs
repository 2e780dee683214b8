//! What is printed for one stream. The expected values are those of GNU grep 3.8.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::Stdio;

use super::{dialex_grep, grep, input, run, text};

const FRUIT: &str = "apple pie\nPineapple\n\nfig\ngrape\nplum\napple";

#[test]
fn selection() {
    let cases: [(&[&str], &str); 12] = [
        (&["apple"], "apple pie\nPineapple\napple\n"),
        (&["-v", "p"], "\nfig\n"),
        (&["-w", "apple"], "apple pie\napple\n"),
        (&["-x", "apple"], "apple\n"),
        (&["-in", "^p"], "2:Pineapple\n6:plum\n"),
        (&["-c", "^$"], "1\n"),
        (&["-vc", "-m3", "z"], "3\n"),
        (
            &["-e", "fig", "-e", r"\(p\)\1le$"],
            "Pineapple\nfig\napple\n",
        ),
        (&["-e", r"\(x\)\1", "-e", r"\(p\)\1le "], "apple pie\n"),
        (&["-F", ".\nplum"], "plum\n"),
        (&["-obE", "p|pi|pie|x*", "-m1"], "1:p\n2:p\n6:pie\n"),
        (&["e[^x]*P"], ""),
    ];
    for (args, expected) in cases {
        assert_eq!(grep(args, FRUIT), expected, "{args:?}");
    }
}

#[test]
fn a_word_may_be_a_shorter_or_later_match() {
    assert_eq!(grep(&["-ow", "a.*b"], "xab a b bc\n"), "a b\n");
    assert_eq!(grep(&["-w", "-e", "-x"], "a-x\na -x\n"), "a -x\n");
}

#[test]
fn context() {
    let expected = "1:apple pie\n2-Pineapple\n--\n4-fig\n5:grape\n6-plum\n";
    assert_eq!(grep(&["-nC1", r"pie\|grape"], FRUIT), expected);
    assert_eq!(
        grep(&["-m1", "-A1", "apple"], FRUIT),
        "apple pie\nPineapple\n"
    );
    assert_eq!(
        grep(&["-A0", "^[ag]"], FRUIT),
        "apple pie\n--\ngrape\n--\napple\n"
    );
}

#[test]
fn context_and_numbers_carry_over_from_one_read_to_the_next() {
    let numbers: String = (1..=60_000).map(|number| format!("{number}\n")).collect();
    let printed = grep(&["-n", "-B20000", "-A20000", "^30000$"], numbers);
    let line = |n| format!("{n}{}{n}\n", if n == 30_000 { ':' } else { '-' });
    assert!(printed == (10_000..=50_000).map(line).collect::<String>());
}

#[test]
fn a_line_may_be_longer_than_a_read() {
    let long = format!("a\n{}b\nc", " ".repeat(300_000));
    assert_eq!(grep(&["-nbo", "[bc]"], long), "2:300002:b\n3:300004:c\n");
}

#[test]
fn colours() {
    let expected =
        "\x1b[32m\x1b[K4\x1b[m\x1b[K\x1b[36m\x1b[K:\x1b[m\x1b[Kf\x1b[01;31m\x1b[Kig\x1b[m\x1b[K\n";
    assert_eq!(grep(&["--color=always", "-n", "ig"], FRUIT), expected);
    assert_eq!(grep(&["--color", "ig"], FRUIT), "fig\n");
}

#[test]
fn exit_codes() {
    let code = |args: &[&str]| run(args, FRUIT).status.code();
    assert_eq!(code(&["fig"]), Some(0));
    assert_eq!(code(&["kiwi"]), Some(1));
    assert_eq!(code(&["-L", "kiwi"]), Some(1));
    assert_eq!(code(&[r"\("]), Some(2));
    assert_eq!(code(&["-E", "-F", "fig"]), Some(2));
    assert_eq!(code(&[]), Some(2));
    assert_eq!(code(&["fig", "missing", "-"]), Some(2));
    assert_eq!(code(&["-q", "fig", "missing", "-"]), Some(0));
}

#[test]
fn binary_data_is_summarised() {
    let summary = "dialex: (standard input): binary file matches\n";
    for (data, printed) in [(&b"a\n\0a\n"[..], ""), (b"a\na\xFF\nab\n", "a\nab\n")] {
        let output = run(&["a"], data);
        assert_eq!(
            (&*text(&output.stdout), &*text(&output.stderr)),
            (printed, summary)
        );
    }
    assert_eq!(grep(&["-c", "a"], "a\0a\n"), "2\n");
    assert_eq!(grep(&["-a", "a"], "a\0a\n"), "a\0a\n");
    assert_eq!(run(&["-I", "a"], "a\0a\n").status.code(), Some(1));
}

#[test]
fn marks_and_carriage_returns_are_text_and_utf16_is_named() {
    let counted = run(&["-c", r"^a\|b$"], "\u{FEFF}a\r\nb\r\n");
    assert_eq!(counted.stdout, b"0\n");
    assert!(text(&run(&["ab"], b"\xFF\xFEa\0b\0").stderr).contains("UTF-16"));
}

#[test]
fn the_c_locale_reads_bytes() {
    let mut command = dialex_grep();
    command
        .env("LC_ALL", "C")
        .args(["-c", "^..$"])
        .stdin(input("é".as_bytes()));
    assert_eq!(command.output().unwrap().stdout, b"1\n");
    assert_eq!(grep(&["-c", "^..$"], "é"), "0\n");
}

#[test]
fn a_limit_on_lines_leaves_the_rest_of_the_input() {
    let mut file = input(b"a\nb\nc\n");
    let mut command = dialex_grep();
    command
        .args(["-m1", "b"])
        .stdin(file.try_clone().unwrap())
        .output()
        .unwrap();
    let mut rest = String::new();
    file.read_to_string(&mut rest).unwrap();
    assert_eq!(rest, "c\n");
}

#[test]
fn lines_are_printed_as_they_come_and_a_closed_pipe_ends_quietly() {
    let mut command = dialex_grep();
    command
        .arg("a")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    stdin.write_all(b"b\na\n").unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next();
    assert_eq!(first.unwrap().unwrap(), "a");
    while stdin.write_all(b"a\n").is_ok() {}
    assert_eq!(text(&child.wait_with_output().unwrap().stderr), "");
}
