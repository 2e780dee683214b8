//! The options that scripts rely on. Each expected output is GNU grep 3.8's.

use super::{dialex_grep, grep, input, run, text};

#[test]
fn the_command_line_is_read_as_getopt_reads_it() {
    let cases: [(&[&str], &str); 9] = [
        (&["-e="], "a=\n==\n"),
        (&["-e=="], "==\n"),
        (&["-ce", "-x"], "1\n"),
        (&["-1", "b"], "==\nb\n-x\n"),
        (&["-3n0", "b"], "3:b\n"),
        (&["-yU", "B"], "b\n"),
        (&["--byte", "b"], "6:b\n"),
        (&["--label", "-n", "-H", "b"], "-n:b\n"),
        (&["-A", "99999999999999999999", "-m", " 1", "b"], "b\n-x\n"),
    ];
    for (args, expected) in cases {
        assert_eq!(grep(args, "a=\n==\nb\n-x\n"), expected, "{args:?}");
    }
    for args in [
        &["-e"][..],
        &["-A", "-1", "a"],
        &["--no", "a"],
        &["-d", "re", "a"],
        &["-k", "a"],
        &["-n-", "a"],
    ] {
        assert_eq!(run(args, "a\n").status.code(), Some(2), "{args:?}");
    }
    assert!(grep(&["-V"], "").starts_with("dialex grep "));
}

#[test]
fn lines_may_end_in_nul() {
    let cases: [(&[&str], &str); 8] = [
        (&["a.b"], "a\nb\0"),
        (&["-c", "^b"], "0\n"),
        (&["-o", ".$"], "b\0\n\0e\0"),
        (&["-nA0", "[ae]"], "1:a\nb\0--\n3:e\0"),
        (&["-cP", "a.b|d$"], "0\n"),
        (&["-P", r"d\Z"], "c\nd\n\0"),
        (&["-oP", r"(?m)^b|c\nd"], "b\0c\nd\0"),
        (&["-d", "emacs", "^d$"], "c\nd\n\0"),
    ];
    for (args, expected) in cases {
        assert_eq!(
            grep(&[&["-z"], args].concat(), "a\nb\0c\nd\n\0e"),
            expected,
            "{args:?}"
        );
    }
}

#[test]
fn tabs_line_up_by_the_size_of_the_file() {
    assert_eq!(
        grep(&["-Tnb", ""], "abcdefg\n\n"),
        " 1: 0:\tabcdefg\n 2: 8:\n"
    );
    assert_eq!(grep(&["-T", "a"], "a\n"), "a\n");
}

#[test]
fn the_environment_chooses_the_locale_and_the_colour() {
    let cases = [
        (("LC_ALL", "C"), "-P ^..$", "é\nÈ\n"),
        (("LC_ALL", "C.UTF-8"), "[[=e=]]", "e\n"),
        (("LC_ALL", "en_US.UTF-8"), "[[=e=]]", "é\ne\nÈ\n"),
        (
            ("GREP_COLOR", "4"),
            "--color=always f",
            "\x1B[4m\x1B[Kf\x1B[m\x1B[K\n",
        ),
    ];
    for ((name, value), args, expected) in cases {
        let mut command = dialex_grep();
        command.env(name, value).args(args.split(' '));
        let output = command
            .stdin(input("é\ne\nÈ\nf\n".as_bytes()))
            .output()
            .unwrap();
        assert_eq!(text(&output.stdout), expected, "{name}={value} {args}");
    }
}
