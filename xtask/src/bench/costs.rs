//! What is measured beside the searches: compiling, growth, threads, `grep` and size.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, ensure};
use dialex::translate::{Assume, Source, Verdict, translate};
use dialex::{Dialect, Flags, Regex, RegexBuilder};

use super::engines::best_of;
use super::searches::geometric_mean;
use super::texts::{Corpus, Texts};
use super::workloads::Workload;
use crate::conformance::corpus::SOURCES;
use crate::project;

pub fn table(workloads: &[Workload], texts: &Texts, folder: &Path) -> anyhow::Result<String> {
    let mut rows = vec![
        compiling()?,
        threads(texts)?,
        grep(workloads, texts, folder)?,
        size(folder)?,
    ];
    rows.extend(growth()?);
    let rows: Vec<_> = rows
        .iter()
        .map(|(what, figure)| format!("| {what} | {figure} |\n"))
        .collect();
    Ok(format!(
        "| Measure | Result |\n| --- | --- |\n{}",
        rows.concat()
    ))
}

type Measure = anyhow::Result<(String, String)>;

/// Real patterns that translate to the `regex` crate's syntax, so that both compile the same thing.
fn compiling() -> Measure {
    const FROM_EACH_SOURCE: usize = 200;
    const TEXT: &str = "(defun frob-2 (x) \"Return X.\" ; see RFC 822";
    let mut pairs = Vec::new();
    for source in SOURCES {
        let patterns = source.patterns()?;
        for request in patterns
            .iter()
            .step_by(patterns.len().div_ceil(FROM_EACH_SOURCE))
        {
            let flags = request.flags.of_pattern();
            let source = Source::new(request.dialect, &request.pattern).flags(flags);
            let Ok(theirs) = translate(source, Dialect::Rust, Assume::ASCII) else {
                continue;
            };
            if let (Verdict::Exact | Verdict::SameMatch, Some(pattern)) =
                (theirs.verdict(), theirs.pattern())
            {
                let mut builder = regex::RegexBuilder::new(pattern);
                builder.case_insensitive(theirs.flags().contains(Flags::ICASE));
                pairs.push((
                    RegexBuilder::new(request.dialect, &request.pattern)
                        .flags(flags)
                        .clone(),
                    builder,
                ));
            }
        }
    }
    let ours = best_of(|| {
        pairs
            .iter()
            .filter(|pair| pair.0.build().is_ok_and(|re| re.find(TEXT).is_ok()))
            .count()
    });
    let theirs = best_of(|| {
        pairs
            .iter()
            .filter_map(|pair| pair.1.build().ok().map(|re| re.find(TEXT).is_some()))
            .count()
    });
    let what = format!(
        "Compile and one short search, over {} real patterns",
        pairs.len()
    );
    Ok((
        what,
        format!("{:.1} times as fast as `regex`", theirs.1 / ours.1),
    ))
}

/// Two threads with a `Regex` each show what the machine's cores can give at all.
fn threads(texts: &Texts) -> Measure {
    let compile = || Regex::new(Dialect::Ere, "([a-z]+)ing ([a-z]+)");
    let (first, second, text) = (compile()?, compile()?, texts.get(Corpus::English));
    let work = |regex: &Regex| {
        text.lines()
            .filter(|line| matches!(regex.captures(line), Ok(Some(_))))
            .count()
    };
    let in_parallel = |regexes: [&Regex; 2]| {
        std::thread::scope(|scope| {
            regexes
                .map(|regex| scope.spawn(|| work(regex)))
                .map(|thread| thread.join().ok())
        })
    };
    let mut best = [f64::INFINITY; 3];
    for _ in 0..5 {
        let times = [
            best_of(|| work(&first)).1,
            best_of(|| in_parallel([&first, &first])).1,
            best_of(|| in_parallel([&first, &second])).1,
        ];
        best = std::array::from_fn(|index| best[index].min(times[index]));
    }
    let [shared, apart] = [best[1], best[2]].map(|two| 2.0 * best[0] / two);
    let result = format!("{shared:.2} times the throughput of one; {apart:.2} with a `Regex` each");
    Ok(("Two threads on one `Regex`".into(), result))
}

fn grep(workloads: &[Workload], texts: &Texts, folder: &Path) -> Measure {
    // With this task's own features, the libraries need no second build.
    let packages = [
        "--package=dialex-cli",
        "--package=xtask",
        "--features=xtask/peers",
    ];
    project::run(project::cargo().args(["build", "--release"]).args(packages))?;
    let ours = std::env::current_exe()?.with_file_name("dialex");
    let (file, mut ratios) = (folder.join("text"), Vec::new());
    for workload in workloads {
        let syntax = match workload.dialect {
            Dialect::Bre | Dialect::GnuBre => "-G",
            Dialect::Ere | Dialect::GnuEre => "-E",
            _ => continue,
        };
        fs::write(&file, texts.get(workload.corpus))?;
        let case = if workload.flags.contains(Flags::ICASE) {
            "-ci"
        } else {
            "-c"
        };
        let time = |command: &mut Command| {
            command
                .env("LC_ALL", "C.UTF-8")
                .args([syntax, case, "-e", &workload.pattern])
                .arg(&file);
            best_of(|| command.output().map(|output| output.stdout).ok())
        };
        let (ours, theirs) = (
            time(Command::new(&ours).arg("grep")),
            time(&mut Command::new("grep")),
        );
        ensure!(
            ours.0.is_some() && ours.0 == theirs.0,
            "{}: the two greps count differently",
            workload.name
        );
        ratios.push(ours.1 / theirs.1);
    }
    let (what, worst) = (
        format!("`dialex grep -c`, over {} POSIX searches", ratios.len()),
        ratios.iter().copied().fold(0.0, f64::max),
    );
    Ok((
        what,
        format!(
            "{:.2} times GNU grep's time; {worst:.2} at worst",
            geometric_mean(ratios)
        ),
    ))
}

fn size(folder: &Path) -> Measure {
    let built_size = |dependency: &str, answer: &str| -> anyhow::Result<u64> {
        let main = format!(
            "fn main() {{ let words: Vec<String> = std::env::args().collect(); println!(\"{{:?}}\", {answer}); }}"
        );
        let package = folder.join("probe");
        project::write_package(
            &package,
            &format!("{dependency}\n[profile.release]\nstrip = true"),
            &main,
        )?;
        project::run(
            project::cargo()
                .args(["build", "--release", "--target-dir", "target"])
                .current_dir(&package),
        )?;
        Ok(fs::metadata(package.join("target/release/probe"))?.len())
    };
    let library = project::path("crates/dialex");
    let dependency = format!(
        "dialex = {{ path = {library:?}, default-features = false, features = [\"posix\"] }}"
    );
    let search = "dialex::Regex::new(dialex::Dialect::Ere, &words[1]).map(|re| re.captures(&words[2]).map(|m| m.is_some()))";
    let added = built_size(&dependency, search)? - built_size("", "words")?;
    Ok((
        "The `posix` feature alone, in a stripped release binary".into(),
        format!("adds {} kB", added / 1000),
    ))
}

/// Patterns that take backtrackers exponential or quadratic time, on a text that matches and one that does not.
fn growth() -> anyhow::Result<Vec<(String, String)>> {
    let cases = [
        (Dialect::Ere, "(x+x+)+y", "x", "y"),
        (Dialect::Emacs, r"\(?:a*b*\)+c", "a", "c"),
        (Dialect::Racket, "^(?:(?=a+b)a|a)+c", "a", "c"),
        (Dialect::Tcl, "(a+?|b)+?(a*)c", "a", "c"),
    ];
    let measure = |(dialect, pattern, filler, end): (Dialect, &str, &str, &str)| {
        let regex = Regex::new(dialect, pattern)?;
        let time = |length: usize| {
            let texts = [
                filler.repeat(length) + end,
                filler.repeat(length) + "!" + end,
            ];
            let (answered, seconds) =
                best_of(|| texts.iter().all(|text| regex.captures(text).is_ok()));
            answered.then_some(seconds).context("a search failed")
        };
        let what = format!(
            "`{}` in `{dialect}`, with groups",
            pattern.replace('|', r"\|")
        );
        Ok((
            what,
            format!(
                "{:.1} times as long on 1 MB as on 100 kB",
                time(1_000_000)? / time(100_000)?
            ),
        ))
    };
    cases.into_iter().map(measure).collect()
}
