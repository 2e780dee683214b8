//! Checks the presets of `dialex::posix` against the installed grep, sed, expr and find.
//!
//! `DIALEX_SEED` and `DIALEX_CASES` vary the run.

use std::fs;
use std::process::{Command, Output};

use dialex::posix::{ExecFlags, Options, Preset, REG_BASIC, REG_EXTENDED, Regex, regexec};
use fastrand::Rng;

use crate::families::setting;

/// The operators of every notation, in ASCII, which all the tools read alike.
const TOKENS: &str = r"a a a b b 1 , . * * + ? { } ( ) | ^ $ \+ \? \{ \} \( \) \| \. \* \\ \- \w \' {1} {,2}
    \{1\} \{2,\} {2,1} (a) \(a\) \(b*\)\1 [ ] - [ab] [^a] [b-a] []a] [:a:] [[:alpha:]] [[.a.]] [\n] \t
    \x61 \x2a \d098";
const TEXTS: &str =
    r"a b aa ab ba aab bb *a a* +a a+ ?a a? {1} a{1} {1}a a{ a} (a) a) a|b ^a a$ a. 1, n t a] a\";

/// A tool's refusal, or for each text what it shows of the match.
type Verdict = Result<Vec<Option<String>>, String>;

fn texts() -> impl Iterator<Item = &'static str> {
    TEXTS.split(' ')
}

fn run(program: &str, args: &[&str], directory: &tempfile::TempDir) -> Output {
    let mut command = Command::new(program);
    command
        .args(args)
        .current_dir(directory)
        .env("LC_ALL", "C.UTF-8");
    command.output().expect(program)
}

/// The lines that a tool printed, unless it refused the pattern.
fn lines(output: &Output) -> Result<Vec<String>, String> {
    let complaint = String::from_utf8_lossy(&output.stderr);
    match complaint.lines().find(|line| !line.contains("warning")) {
        Some(refusal) => Err(refusal.to_owned()),
        None => Ok(String::from_utf8_lossy(&output.stdout)
            .lines()
            .map(str::to_owned)
            .collect()),
    }
}

fn listed(output: &Output) -> Verdict {
    let lines = lines(output)?;
    Ok(texts()
        .map(|text| lines.iter().find(|line| *line == text).cloned())
        .collect())
}

fn ask(preset: Preset, extended: bool, pattern: &str, directory: &tempfile::TempDir) -> Verdict {
    let run = |program, args: &[&str]| run(program, args, directory);
    match preset {
        Preset::Grep => listed(&run(
            "grep",
            &[if extended { "-E" } else { "-G" }, "-e", pattern, "texts"],
        )),
        Preset::Sed | Preset::SedPosix => {
            let script = format!("s\u{1}{pattern}\u{1}<&>\u{1}");
            let syntax = if extended { "-E" } else { "-s" };
            let mode = if preset == Preset::SedPosix {
                "--posix"
            } else {
                "-s"
            };
            let lines = lines(&run(
                "sed",
                &["--sandbox", mode, syntax, "-e", &script, "texts"],
            ))?;
            Ok(lines
                .into_iter()
                .map(|line| line.contains('<').then_some(line))
                .collect())
        }
        Preset::Expr => {
            let value = |text| Ok(lines(&run("expr", &["+", text, ":", "+", pattern]))?.pop());
            texts().step_by(EXPR_STEP).map(value).collect()
        }
        _ => {
            let mut args: Vec<&str> = texts().filter(|text| !text.starts_with('(')).collect();
            args.extend(["-regex", pattern]);
            listed(&run("find", &args))
        }
    }
}

/// expr takes a process for each text, so it gets fewer.
const EXPR_STEP: usize = 3;

/// What the tool would show of the match of `regex` in `text`.
fn imitate(preset: Preset, regex: &Regex, text: &str) -> Option<String> {
    let mut pmatch = [None, None];
    regexec(regex, text, &mut pmatch, ExecFlags::empty()).unwrap();
    let [whole, group] = pmatch;
    match preset {
        Preset::Expr if regex.re_nsub() > 0 => Some(text[group.unwrap_or_default()].to_owned()),
        Preset::Expr => Some(whole.unwrap_or_default().len().to_string()),
        Preset::Sed | Preset::SedPosix => whole.map(|found| {
            format!(
                "{}<{}>{}",
                &text[..found.start],
                &text[found.clone()],
                &text[found.end..]
            )
        }),
        Preset::Find if text.starts_with('(') => None,
        _ => whole.map(|_| text.to_owned()),
    }
}

fn compare(preset: Preset, extended: bool) {
    let mut rng = Rng::with_seed(setting("DIALEX_SEED", 1));
    let directory = tempfile::tempdir().unwrap();
    fs::write(directory.path().join("texts"), TEXTS.replace(' ', "\n")).unwrap();
    for text in texts() {
        fs::write(directory.path().join(text), "").unwrap();
    }
    let tokens: Vec<_> = TOKENS.split_whitespace().collect();
    let step = if preset == Preset::Expr { EXPR_STEP } else { 1 };
    let mut disagreements = 0;
    for _ in 0..setting("DIALEX_CASES", 300) {
        let pattern: String = (0..rng.usize(1..6))
            .map(|_| *rng.choice(&tokens).unwrap())
            .collect();
        let cflags = if extended { REG_EXTENDED } else { REG_BASIC };
        let ours = Options::new().preset(preset).regcomp(&pattern, cflags);
        let ours = ours.map(|regex| {
            texts()
                .step_by(step)
                .map(|text| imitate(preset, &regex, text))
                .collect::<Vec<_>>()
        });
        let theirs = ask(preset, extended, &pattern, &directory);
        let agree = match (&ours, &theirs) {
            (Ok(ours), Ok(theirs)) => ours == theirs,
            // sed finds the end of a bracket expression itself, before it compiles a pattern.
            (Err(ours), Err(theirs)) => {
                // After `[:a:]`, `sed --posix` thinks itself still inside, and misses later errors.
                let is_misled = preset == Preset::SedPosix && theirs.contains("not [:space:]");
                theirs.contains(&ours.to_string()) || theirs.contains("unterminated") || is_misled
            }
            _ => false,
        };
        if !agree {
            disagreements += 1;
            eprintln!("{preset:?} {cflags:?} {pattern}\n  ours {ours:?}\n  theirs {theirs:?}");
        }
    }
    assert_eq!(disagreements, 0);
}

#[test]
#[ignore = "needs GNU grep"]
fn grep() {
    compare(Preset::Grep, false);
    compare(Preset::Grep, true);
}

#[test]
#[ignore = "needs GNU sed"]
fn sed() {
    compare(Preset::Sed, false);
    compare(Preset::Sed, true);
    compare(Preset::SedPosix, false);
    compare(Preset::SedPosix, true);
}

#[test]
#[ignore = "needs GNU expr"]
fn expr() {
    compare(Preset::Expr, false);
}

#[test]
#[ignore = "needs GNU find"]
fn find() {
    compare(Preset::Find, false);
}
