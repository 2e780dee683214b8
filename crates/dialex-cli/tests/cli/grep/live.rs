//! Compares with the installed GNU grep, on seeded combinations of options, patterns and files.
//!
//! `DIALEX_SEED` and `DIALEX_CASES` vary the run.

use std::process::{Command, Output};

use fastrand::Rng;

use super::{directory_of, input, text};
use crate::DIALEX;

/// Every option in `grep --help` that does not choose the syntax or end the command, in each of its
/// spellings. A comma parts the words of one option.
const OPTIONS: &str = "-i -i -y --ignore-case --no-ignore-case -v -v --invert-match -w -w \
    --word-regexp -x --line-regexp -z -z -z --null-data -s --no-messages -m0 -m1 -m,2 \
    --max-count=1 --max,-1 -b --byte-offset --byte -n -n --line-number --line-buffered -H \
    --with-filename -h --no-filename --label=in --label,-in -o -o --only-matching -q --quiet --silent \
    --binary-files=binary --binary-files=text --binary-files,without-match -a --text -I \
    -dread -d,skip -d,recurse -drec --directories=skip --directories,recurse --di=read \
    -Dread -D,skip --devices=skip --devices,read -r -r --recursive -R --dereference-recursive \
    --include=*e --include,t?? --include=[!o]* --include={one,two} --exclude=t* --exclude,*o* \
    --exclude=[[:lower:]][a-i]* --exclude=sub/* --exclude=\\o*[e --exclude-from=globs \
    --exclude-dir=sub --exclude-dir,d*/ -L --files-without-match -l --files-with-matches -c --count \
    -T -T --initial-tab -Z --null -B1 -B,3 --before-context=1 -A0 -A1 -A2 --after-context,1 -C1 \
    --context=2 -1 -0 -02 -1n2 -in1 --group-separator== --group-separator= --group-separator,-- \
    --no-group-separator --color=always --color=always --colour=always --color --color=never \
    --color=auto -U --binary -e= -e== --regexp=-b -fpatterns --file,patterns -fmany -fmany";
const WORDS: [&str; 14] = [
    "a", "b", "ab", "ba", "A", "aa", " ", " ", "-", "_", "é", "É", "*", "\r",
];
const BASIC: &str = r"a a b ab A é . .* a* b\+ a\? ^ $ \| \< \> \b \w \W \s [ab] [^a] [[:upper:]] - \(a\|b\) \(.\)\1 a\{2\}";
const EXTENDED: &str = r"a a b ab A é . .* a* b+ a? ^ $ | \< \> \b \w \W \s [ab] [^a] [[:upper:]] - (a|b) (ab|a)+ a{2}";
const FIXED: &str = r"a b ab A é . * - \ ^";
/// Under `grep -P`, the JIT of PCRE2 10.42 wrongly keeps a bare `\W` from matching `é`.
const PERL: &str = r"a a b ab A é . .* a* b+? a? ^ $ | \b \w [\W] \s \n \z [ab] [^a] - (a|ab) (?<=a)b (?!a). (?m)^ a{2}";
const OPERANDS: [&str; 14] = [
    "sub//",
    "sub/three",
    "null",
    "./one",
    "one",
    "one",
    "two",
    "two",
    "big",
    "-",
    "sub",
    "binary",
    "latin",
    "missing",
];
const COLORS: [&str; 6] = [
    "",
    "",
    "sl=1:cx=2:mc=4:fn=",
    "rv:ne:sl=1:mt=7",
    "ms:ln=1:x=2:se=a:bn=3",
    "ms=4:mc=5",
];

fn pick<'a>(rng: &mut Rng, choices: &'a str) -> &'a str {
    rng.choice(choices.split_whitespace().collect::<Vec<_>>())
        .unwrap()
}

fn lines(rng: &mut Rng, count: usize, rare: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    for _ in 0..count {
        for _ in 0..rng.usize(..5) {
            let word = rng.choice(WORDS).unwrap().as_bytes();
            bytes.extend(if rng.u8(..8) == 0 { rare } else { word });
        }
        bytes.push(b'\n');
    }
    if rng.u8(..4) == 0 {
        bytes.pop();
    }
    bytes
}

fn arguments(rng: &mut Rng) -> Vec<String> {
    let syntaxes = [
        ("-G --basic-regexp", BASIC),
        ("-E --extended-regexp", EXTENDED),
        ("-F --fixed-strings", FIXED),
        ("-P --perl-regexp", PERL),
    ];
    let (syntax, pieces) = rng.choice(syntaxes).unwrap();
    let mut args = vec![pick(rng, syntax).to_owned()];
    for _ in 0..rng.usize(..7) {
        let option = pick(rng, OPTIONS);
        // grep takes one pattern for -P.
        if pieces == PERL
            && ["-e", "--regexp", "-f", "--file,"]
                .iter()
                .any(|name| option.starts_with(name))
        {
            continue;
        }
        let words = if option.contains('{') { 1 } else { 2 };
        args.extend(option.splitn(words, ',').map(str::to_owned));
    }
    // Against its manual, grep 3.8 selects no line if -v comes with the count -1.
    if args
        .iter()
        .any(|arg| arg == "-v" || arg == "--invert-match")
    {
        for at in 1..args.len() {
            if args[at - 1..=at] == ["--max", "-1"] {
                args[at] = "9".to_owned();
            }
        }
    }
    let patterns = if pieces == PERL {
        1
    } else {
        rng.choice([1, 1, 1, 2, 3]).unwrap()
    };
    for _ in 0..patterns {
        let length = rng.choice([0, 1, 1, 1, 2, 2, 2, 3, 3, 4]).unwrap();
        args.extend([
            "-e".to_owned(),
            (0..length).map(|_| pick(rng, pieces)).collect(),
        ]);
    }
    args.extend((0..rng.usize(..4)).map(|_| rng.choice(OPERANDS).unwrap().to_owned()));
    args
}

/// The exit status with which `timeout` reports that it has stopped its command.
const TIMED_OUT: Option<i32> = Some(124);

/// GNU grep never ends on a few of these cases.
fn with_time_limit(program: &[&str]) -> Command {
    let mut command = Command::new("timeout");
    command
        .arg("10")
        .args(program)
        .env_remove("POSIXLY_CORRECT");
    command
}

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().expect(name))
}

/// All that a user sees of a run, but for the program's name and the layout of a syntax error.
fn visible(output: Output) -> (Option<i32>, Vec<u8>, Vec<String>) {
    let complaints = text(&output.stderr);
    let about_files = complaints
        .lines()
        .filter_map(|line| Some(line.split_once(": ")?.1));
    let about_files = about_files.filter(|complaint| {
        complaint.contains("GREP_COLOR")
            || (complaint.contains(": ") && !complaint.contains("warning: "))
    });
    (
        output.status.code(),
        output.stdout,
        about_files.map(str::to_owned).collect(),
    )
}

#[test]
#[ignore = "needs GNU grep"]
fn agrees_with_gnu_grep() {
    let mut rng = Rng::with_seed(setting("DIALEX_SEED", 1));
    let cases = setting("DIALEX_CASES", 500);
    let (mut disagreements, mut unanswered) = (0, 0);
    // Enough patterns to be searched for as a set.
    let many = String::from_iter((0..70).map(|number| format!("word{number}.\n"))) + "aab*\n";
    for _ in 0..cases {
        let padding = format!("{}\n", "0".repeat(2000)).repeat(16).into_bytes();
        let big = (0..4).flat_map(|_| [lines(&mut rng, 5, b""), padding.clone()].concat());
        let files = [
            ("big", big.collect()),
            ("one", lines(&mut rng, 12, b"")),
            ("two", lines(&mut rng, 3, b"")),
            ("sub/three", lines(&mut rng, 4, b"")),
            ("sub/deep/four", lines(&mut rng, 2, b"")),
            ("globs", b"tw? \n\n*ry\r\n".into()),
            ("patterns", b"ba\n_\n".into()),
            ("many", many.clone().into()),
            ("binary", lines(&mut rng, 6, b"\0")),
            ("latin", lines(&mut rng, 6, b"\xA7")),
        ];
        let directory = directory_of(&files);
        #[cfg(unix)]
        for (target, link) in [
            ("/dev/null", "null"),
            ("../two", "sub/link"),
            ("..", "sub/deep/up"),
        ] {
            std::os::unix::fs::symlink(target, directory.path().join(link)).unwrap();
        }
        let args = arguments(&mut rng);
        let environment = [
            ("LC_ALL", rng.choice(["C", "C.UTF-8", "C.UTF-8"]).unwrap()),
            ("GREP_COLOR", rng.choice(["", "", "1;32", "red"]).unwrap()),
            ("GREP_COLORS", rng.choice(COLORS).unwrap()),
        ];
        let [ours, theirs] = [&[DIALEX, "grep"][..], &["grep"]].map(|program| {
            let output = with_time_limit(program)
                .args(&args)
                .envs(environment)
                .current_dir(&directory)
                .stdin(input(&files[1].1))
                .output();
            visible(output.expect("timeout is installed"))
        });
        if theirs.0 == TIMED_OUT && ours.0 != TIMED_OUT {
            unanswered += 1;
            eprintln!("GNU grep did not end, with {environment:?}: {args:?}");
        } else if ours != theirs || ours.0 == TIMED_OUT {
            disagreements += 1;
            let kept = directory.keep();
            eprintln!("in {}, with {environment:?}: {args:?}", kept.display());
        }
    }
    eprintln!("{cases} cases: {disagreements} disagree, {unanswered} unanswered by GNU grep");
    assert_eq!(disagreements, 0);
    assert!(unanswered * 100 <= cases);
}

#[test]
#[ignore = "needs GNU grep"]
fn every_option_of_gnu_grep_is_compared() {
    let help = Command::new("grep")
        .arg("--help")
        .env("LC_ALL", "C")
        .output()
        .unwrap();
    let help = text(&help.stdout);
    let option_lines = help
        .lines()
        .map(str::trim_start)
        .filter(|line| line.starts_with('-'));
    let names = option_lines.flat_map(|line| line.split("  ").next().unwrap().split(", "));
    let compared = format!(
        "{OPTIONS} -G --basic-regexp -E --extended-regexp -F --fixed-strings -P --perl-regexp"
    );
    for name in names.map(|name| name.split(['=', '[']).next().unwrap()) {
        let is_compared = compared.split(' ').any(|option| option.starts_with(name));
        assert!(
            is_compared || ["-NUM", "-V", "--version", "--help"].contains(&name),
            "{name}"
        );
    }
}
