//! What is measured beside the searches: sets, threads, growth, the step limit and `grep`.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, ensure};
use dialex::{Dialect, Flags, IndexedStr, Regex, RegexSetBuilder, emacs};

use crate::report::Measure;
use crate::search::Search;
use crate::texts::Texts;
use crate::timing::{geometric_mean, ratio};

/// The sets of those real `searches` that are font-lock's, and of those that are logcheck's.
pub fn sets(searches: &[Search]) -> anyhow::Result<Vec<Measure>> {
    [
        (Dialect::Emacs, Flags::ICASE),
        (Dialect::GnuEre, Flags::empty()),
    ]
    .into_iter()
    .map(|(dialect, flags)| {
        let alike = searches
            .iter()
            .filter(|search| (search.dialect, search.flags) == (dialect, flags));
        let text = &alike
            .clone()
            .next()
            .context("there are no real patterns")?
            .text;
        let (ours, theirs): (Vec<_>, Vec<_>) = alike
            .filter_map(|search| Some((&search.pattern, search.rust.as_ref()?)))
            .unzip();
        let ours = RegexSetBuilder::new(dialect, ours).flags(flags).build()?;
        let theirs = regex::RegexSetBuilder::new(theirs)
            .size_limit(1 << 30)
            .build()?;
        let our_count = || {
            text.lines()
                .flat_map(|line| ours.matches(line))
                .flatten()
                .count()
        };
        let their_count = || text.lines().flat_map(|line| theirs.matches(line)).count();
        ensure!(
            our_count() == their_count(),
            "the two {dialect} sets count differently"
        );
        let what = format!(
            "A `RegexSet` of {} real `{dialect}` patterns, to `regex`'s",
            ours.len()
        );
        Ok((what, format!("{:.2}", ratio(our_count, their_count))))
    })
    .collect()
}

pub fn threads(texts: &Texts) -> anyhow::Result<Measure> {
    let compile = || Regex::new(Dialect::Ere, "([a-z]+)ing ([a-z]+)");
    let (first, second, text) = (compile()?, compile()?, &*texts.english);
    let count = |regex: &Regex| {
        text.lines()
            .filter(|line| matches!(regex.captures(line), Ok(Some(_))))
            .count()
    };
    let in_parallel = |regexes: [&Regex; 2]| {
        std::thread::scope(|scope| {
            regexes
                .map(|regex| scope.spawn(|| count(regex)))
                .map(|thread| thread.join().ok())
        })
    };
    let sharing = ratio(
        || in_parallel([&first, &first]),
        || in_parallel([&first, &second]),
    );
    Ok((
        "Two threads on one `Regex`, to one each".into(),
        format!("{sharing:.2}"),
    ))
}

/// Work that is exponential or quadratic in other engines.
pub fn growth() -> anyhow::Result<Vec<Measure>> {
    let cases = [
        (Dialect::Ere, "(x+x+)+y", "x", "y"),
        (Dialect::Emacs, r"\(?:a*b*\)+c", "a", "c"),
        (Dialect::Racket, "^(?:(?=a+b)a|a)+c", "a", "c"),
        (Dialect::RacketPx, "(?<=(?:a|aa){1,40}b)c", "a", "cabc"),
        (Dialect::Tcl, "(a+?|b)+?(a*)c", "a", "c"),
    ];
    let mut worst = 0.0f64;
    for (dialect, pattern, filler, end) in cases {
        let regex = Regex::new(dialect, pattern)?;
        let [long, short] = [1_000_000, 100_000]
            .map(|length| ["", "!"].map(|spoiler| filler.repeat(length) + spoiler + end));
        let answers = |texts: &[String]| texts.iter().all(|text| regex.captures(text).is_ok());
        ensure!(answers(&long), "{pattern} passed a limit");
        worst = worst.max(ratio(|| answers(&long), || answers(&short)));
    }
    let (long, short, context) = (
        "é,".repeat(400_000),
        "é,".repeat(40_000),
        emacs::Context::new(),
    );
    let parts = |text: &str| {
        let (text, mut start) = (IndexedStr::new(text), 0);
        while let Ok(Some(found)) = context.string_match(",", &text, Some(start)) {
            start = found.end();
        }
        start
    };
    ensure!(parts(&long) == 800_000, "the loop ended early");
    Ok(vec![
        (
            "Ten times the text, worst of five exponential patterns".into(),
            format!("{worst:.0}"),
        ),
        (
            "Ten times the text, `string-match` from each start".into(),
            format!("{:.0}", ratio(|| parts(&long), || parts(&short))),
        ),
    ])
}

pub fn step_limit() -> anyhow::Result<Measure> {
    let regex = Regex::new(Dialect::GnuBre, r"\(a*\)*\(a*\)*\1\2-\1\2[bc]")?;
    let (text, began) = (
        format!("{}-{}b", "a".repeat(3000), "a".repeat(3001)),
        Instant::now(),
    );
    ensure!(
        regex.find(&text).is_err(),
        "the search is no longer hopeless"
    );
    let seconds = began.elapsed().as_secs_f64();
    Ok((
        "A hopeless search with back references, to the step limit".into(),
        format!("{seconds:.1} s"),
    ))
}

/// The command at `dialex` beside GNU grep, on those of `searches` that are POSIX's.
pub fn grep(dialex: &Path, searches: &[Search], folder: &Path) -> anyhow::Result<Measure> {
    let (text, patterns, mut ratios) = (folder.join("text"), folder.join("patterns"), Vec::new());
    for search in searches {
        let is_word_list = search
            .pattern
            .bytes()
            .all(|byte| byte.is_ascii_alphabetic() || byte == b'|');
        let (syntax, lines) = match search.dialect {
            Dialect::Ere if is_word_list => ("-F", search.pattern.replace('|', "\n")),
            Dialect::Bre | Dialect::GnuBre => ("-G", search.pattern.clone()),
            Dialect::Ere | Dialect::GnuEre => ("-E", search.pattern.clone()),
            _ => continue,
        };
        fs::write(&text, &*search.text)?;
        fs::write(&patterns, lines)?;
        let case = if search.flags.contains(Flags::ICASE) {
            "-ci"
        } else {
            "-c"
        };
        let count = |command: &mut Command| {
            let command = command.env("LC_ALL", "C.UTF-8").args([syntax, case, "-f"]);
            command
                .args([&patterns, &text])
                .output()
                .map(|output| output.stdout)
                .ok()
        };
        let (ours, theirs) = (
            || count(Command::new(dialex).arg("grep")),
            || count(&mut Command::new("grep")),
        );
        ensure!(
            ours().is_some() && ours() == theirs(),
            "{}: the two greps count differently",
            search.name
        );
        let ratio = ratio(ours, theirs);
        eprintln!("grep, {}: {ratio:.2}", search.name);
        ratios.push(ratio);
    }
    let what = format!("`dialex grep -c` on {} searches, to GNU grep", ratios.len());
    let worst = ratios.iter().copied().fold(0.0, f64::max);
    Ok((
        what,
        format!("{:.2}; {worst:.1} at worst", geometric_mean(ratios)),
    ))
}
