//! Compares with the installed GNU grep, on seeded combinations of options, patterns and files.
//!
//! `DIALEX_SEED` and `DIALEX_CASES` vary the run.

use std::process::{Command, Output};

use fastrand::Rng;

use super::{dialex_grep, directory_of, input, text};

const OPTIONS: &str = "-i -i -v -v -w -w -x -c -l -L -n -n -o -o -q -h -H -r -b -s -a -I -Z -m0 -m1 \
    -m2 -A0 -A1 -A2 -B1 -B3 -C1 --color=always --color=always --label=in --group-separator== \
    --no-group-separator --exclude=t* --include=*e";
const WORDS: [&str; 14] = [
    "a", "b", "ab", "ba", "A", "aa", " ", " ", "-", "_", "é", "É", "*", "\r",
];
const BASIC: &str = r"a a b ab A é . .* a* b\+ a\? ^ $ \| \< \> \b \w \W \s [ab] [^a] [[:upper:]] - \(a\|b\) \(.\)\1 a\{2\}";
const EXTENDED: &str = r"a a b ab A é . .* a* b+ a? ^ $ | \< \> \b \w \W \s [ab] [^a] [[:upper:]] - (a|b) (ab|a)+ a{2}";
const FIXED: &str = r"a b ab A é . * - \ ^";
const OPERANDS: [&str; 10] = [
    "one", "one", "two", "two", "big", "-", "sub", "binary", "latin", "missing",
];
const COLORS: [&str; 4] = ["", "", "sl=1:cx=2:mc=4:fn=", "rv:ne:sl=1:mt=7"];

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
    let (syntax, pieces) = rng
        .choice([("-G", BASIC), ("-E", EXTENDED), ("-F", FIXED)])
        .unwrap();
    let mut args = vec![syntax.to_owned()];
    let options = (0..rng.usize(..5)).map(|_| pick(rng, OPTIONS).to_owned());
    args.extend(options);
    for _ in 0..rng.choice([1, 1, 1, 2, 3]).unwrap() {
        let length = rng.choice([0, 1, 1, 1, 2, 2, 2, 3, 3, 4]).unwrap();
        args.extend([
            "-e".to_owned(),
            (0..length).map(|_| pick(rng, pieces)).collect(),
        ]);
    }
    args.extend((0..rng.usize(..4)).map(|_| rng.choice(OPERANDS).unwrap().to_owned()));
    args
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
    let about_files = about_files.filter(|it| it.contains(": ") && !it.contains("warning: "));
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
    let mut disagreements = 0;
    for _ in 0..setting("DIALEX_CASES", 500) {
        let padding = format!("{}\n", "0".repeat(2000)).repeat(16).into_bytes();
        let big = (0..4).flat_map(|_| [lines(&mut rng, 5, b""), padding.clone()].concat());
        let files = [
            ("big", big.collect()),
            ("one", lines(&mut rng, 12, b"")),
            ("two", lines(&mut rng, 3, b"")),
            ("sub/three", lines(&mut rng, 4, b"")),
            ("binary", lines(&mut rng, 6, b"\0")),
            ("latin", lines(&mut rng, 6, b"\xA7")),
        ];
        let directory = directory_of(&files);
        let args = arguments(&mut rng);
        let environment = [
            ("LC_ALL", rng.choice(["C", "C.UTF-8", "C.UTF-8"]).unwrap()),
            ("GREP_COLORS", rng.choice(COLORS).unwrap()),
        ];
        let [ours, theirs] = [dialex_grep(), Command::new("grep")].map(|mut command| {
            command
                .args(&args)
                .envs(environment)
                .current_dir(&directory);
            visible(
                command
                    .stdin(input(&files[1].1))
                    .output()
                    .expect("grep is installed"),
            )
        });
        if ours != theirs {
            disagreements += 1;
            let kept = directory.keep();
            eprintln!("in {}, with {environment:?}: {args:?}", kept.display());
        }
    }
    assert_eq!(disagreements, 0);
}
