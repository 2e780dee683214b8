//! `cargo xtask translation`: holds verdicts to the real tools, and prints the tables in
//! docs/figures.md.

mod checker;
mod tally;
mod trial;

use anyhow::{Result, ensure};
use dialex::Dialect::{self, *};
use dialex::translate::{Assume, Source, Style, translate_with_style};
use dialex_conformance::{Flags, Generator, Request};

use crate::conformance::corpus::SOURCES;
use checker::Checker;
use tally::Tally;
use trial::Job;

/// Translate generated and real patterns, and check each verdict in the real tools
///
/// Times are processor times, and mean something only in an optimised build: `cargo run --release -p xtask -- translation`.
#[derive(clap::Args)]
pub struct Args {
    /// Generated patterns for each ordered pair of families
    #[arg(long, default_value_t = 5000)]
    generated: usize,
    /// The most real patterns for each ordered pair of families, evenly spread [default: all]
    #[arg(long)]
    real: Option<usize>,
    /// The most real patterns for each goal [default: all]
    #[arg(long)]
    goals: Option<usize>,
    /// The most real patterns for each goal of the idiomatic style [default: all]
    #[arg(long)]
    idiomatic: Option<usize>,
    /// Only print this many idiomatic translations of real patterns, drawn at random, to be read
    #[arg(long)]
    read: Option<usize>,
    /// The seed of the patterns and texts
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Only these source dialects
    #[arg(long, value_delimiter = ',')]
    from: Vec<Dialect>,
    /// Only these target dialects
    #[arg(long, value_delimiter = ',')]
    to: Vec<Dialect>,
    /// Also list the real patterns that count against a goal
    #[arg(long)]
    misses: bool,
}

const FAMILIES: [(&str, &[Dialect]); 8] = [
    ("Racket", &[Racket, RacketPx]),
    ("Emacs", &[Emacs, EmacsRx]),
    ("POSIX", &[Bre, Ere, Ere2024, GnuBre, GnuEre]),
    ("Programs", &[Grep, Egrep, Sed, SedE, Awk, Find]),
    ("Spencer", &[Spencer, Spencer4_1, TclClassic]),
    ("Tcl", &[Tcl, Postgres]),
    ("Perl", &[Rust, Pcre, Pcre10_46]),
    ("Scripts", &[JavaScript, Python]),
];

/// The percentage of real patterns that should keep their match.
struct Goal(&'static [Dialect], Dialect, Assume, f64);

const ANY: Assume = Assume::empty();
const GOALS: [Goal; 11] = [
    Goal(&[Emacs], Pcre, Assume::ASCII, 98.0),
    Goal(&[Emacs], Rust, Assume::ASCII, 80.0),
    Goal(&[Emacs], Rust, ANY, 80.0),
    Goal(&[Emacs], EmacsRx, ANY, 99.0),
    Goal(&[Racket, RacketPx], Rust, ANY, 90.0),
    Goal(&[Racket, RacketPx], Emacs, ANY, 90.0),
    Goal(&[Tcl], Rust, ANY, 80.0),
    Goal(&[GnuEre], Rust, Assume::ASCII, 90.0),
    Goal(&[GnuEre], Rust, ANY, 90.0),
    Goal(&[GnuBre], GnuEre, ANY, 99.0),
    Goal(&[Spencer], Tcl, Assume::ASCII, 85.0),
];

/// The targets of the idiomatic style's goals, and the percentages of outputs that should be short
/// and should agree with their source.
const IDIOMATIC_TARGETS: [Dialect; 5] = [Rust, Pcre, Emacs, JavaScript, Python];
const SHORT: f64 = 99.0;
const AGREEING: f64 = 95.0;

/// Each translation between two families draws one of these styles, and one of these assumptions.
const STYLES: [Style; 3] = [Style::Exact, Style::Idiomatic, Style::Exact];
const ASSUMPTIONS: [Assume; 5] = [ANY, Assume::ASCII, ANY, Assume::all(), Assume::ONE_LINE];

pub fn run(args: Args) -> Result<()> {
    let mut checker = Checker::new(args.seed);
    let mut total = Tally::default();
    let mut real = Vec::new();
    if [args.goals, args.idiomatic, args.real] != [Some(0); 3] {
        for source in SOURCES {
            if !chosen(source.dialects, &args.from).is_empty() {
                real.extend(source.patterns()?);
            }
        }
        real.retain(|request| request.parse().is_ok());
    }
    if let Some(count) = args.read {
        return print_sample(&real, count, &args);
    }
    // A sample says too little about a goal to fail on.
    let mut missed = 0;
    if args.goals != Some(0) {
        missed +=
            goals(&real, &args, &mut checker, &mut total)? * usize::from(args.goals.is_none());
    }
    if args.idiomatic != Some(0) {
        let is_whole = args.idiomatic.is_none();
        missed += idiomatic_goals(&real, &args, &mut checker, &mut total)? * usize::from(is_whole);
    }
    if args.generated > 0 {
        let sources = |dialects: &[Dialect]| generate(dialects, args.generated, args.seed);
        total += pairs("Generated patterns", sources, &args, &mut checker)?;
    }
    if args.real != Some(0) {
        let sources = |dialects: &[Dialect]| select(&real, dialects, args.real);
        total += pairs("Real patterns", sources, &args, &mut checker)?;
    }
    println!("\n{}", total.summary());
    ensure!(total.checked > 0, "nothing was checked");
    ensure!(
        total.faults() == 0,
        "{} translations are at fault",
        total.faults()
    );
    ensure!(missed == 0, "{missed} goals are missed");
    Ok(())
}

/// Prints a row for each goal, and returns how many are missed.
fn goals(real: &[Request], args: &Args, checker: &mut Checker, total: &mut Tally) -> Result<usize> {
    println!("\nGoals on real patterns\n");
    println!(
        "| from | to | assuming | goal | kept | mean bytes |{}",
        Tally::HEADINGS
    );
    println!("|---|---|---|--:|--:|--:|{}", Tally::RULE);
    let mut missed = 0;
    for Goal(from, to, assume, percent) in GOALS {
        let patterns = select(real, &chosen(from, &args.from), args.goals);
        if patterns.is_empty() || chosen(&[to], &args.to).is_empty() {
            continue;
        }
        let jobs = patterns.iter().map(|source| Job {
            source,
            to,
            assume,
            style: Style::Exact,
        });
        let tally = checker.try_all(&Vec::from_iter(jobs), args.misses)?;
        let assuming = if assume == ANY { "" } else { "ASCII" };
        let (from, kept) = (from[0], tally.percent_kept());
        println!(
            "| `{from}` | `{to}` | {assuming} | {percent}% | {kept:.1}% | {} |{tally}",
            tally.mean_bytes()
        );
        missed += usize::from(kept < percent);
        *total += tally;
    }
    Ok(missed)
}

/// Prints a row for each dialect of the real patterns and each target, and returns how many miss.
fn idiomatic_goals(
    real: &[Request],
    args: &Args,
    checker: &mut Checker,
    total: &mut Tally,
) -> Result<usize> {
    println!("\nThe idiomatic style on real patterns\n");
    println!(
        "| from | to | short | agreeing | with rare characters |{}",
        Tally::HEADINGS
    );
    println!("|---|---|--:|--:|--:|{}", Tally::RULE);
    let mut missed = 0;
    for &from in SOURCES.iter().flat_map(|source| source.dialects) {
        let patterns = select(real, &chosen(&[from], &args.from), args.idiomatic);
        for to in chosen(&IDIOMATIC_TARGETS, &args.to) {
            if patterns.is_empty() || to == from {
                continue;
            }
            let (assume, style) = (ANY, Style::Idiomatic);
            let jobs = patterns.iter().map(|source| Job {
                source,
                to,
                assume,
                style,
            });
            let tally = checker.try_all(&Vec::from_iter(jobs), args.misses)?;
            let (short, [agreeing, always]) = (tally.percent_short(), tally.percent_agreeing());
            println!("| `{from}` | `{to}` | {short:.1}% | {agreeing:.1}% | {always:.1}% |{tally}");
            missed += usize::from(short < SHORT || agreeing < AGREEING);
            *total += tally;
        }
    }
    Ok(missed)
}

/// Prints `count` real patterns, each over its idiomatic translation.
fn print_sample(real: &[Request], count: usize, args: &Args) -> Result<()> {
    let mut random = fastrand::Rng::with_seed(args.seed);
    let patterns = select(real, &chosen(Dialect::NAMED, &args.from), None);
    let targets = if args.to.is_empty() {
        &IDIOMATIC_TARGETS[..]
    } else {
        &args.to
    };
    for request in random.choose_multiple(patterns.iter(), count) {
        let (from, flags) = (request.dialect, request.flags.of_pattern());
        let others: Vec<_> = targets.iter().copied().filter(|&to| to != from).collect();
        let to = random.choice(others).unwrap_or(from);
        let source = Source::new(from, &request.pattern).flags(flags);
        let translation = translate_with_style(source, to, ANY, Style::Idiomatic)?;
        let output = translation.pattern_bytes().unwrap_or_default();
        let names = |flags| Flags::from(flags).names().join(" ");
        println!(
            "{from:10} {}  {}",
            String::from_utf8_lossy(&request.pattern),
            names(flags)
        );
        println!(
            "{to:10} {}  {} ({})\n",
            String::from_utf8_lossy(output),
            names(translation.flags()),
            translation.verdict()
        );
    }
    Ok(())
}

/// Prints a row for each ordered pair of families, with targets drawn from the second.
fn pairs(
    title: &str,
    sources: impl Fn(&[Dialect]) -> Vec<Request>,
    args: &Args,
    checker: &mut Checker,
) -> Result<Tally> {
    println!(
        "\n{title}\n\n| from | to |{}\n|---|---|{}",
        Tally::HEADINGS,
        Tally::RULE
    );
    let (mut total, mut random) = (Tally::default(), fastrand::Rng::with_seed(args.seed));
    for (from, dialects) in FAMILIES {
        let patterns = sources(&chosen(dialects, &args.from));
        for (to, targets) in FAMILIES {
            let targets = chosen(targets, &args.to);
            if patterns.is_empty() || targets.is_empty() {
                continue;
            }
            let jobs = patterns.iter().map(|source| Job {
                source,
                to: targets[random.usize(..targets.len())],
                assume: ASSUMPTIONS[random.usize(..ASSUMPTIONS.len())],
                style: STYLES[random.usize(..STYLES.len())],
            });
            let tally = checker.try_all(&Vec::from_iter(jobs), false)?;
            println!("| {from} | {to} |{tally}");
            total += tally;
        }
    }
    Ok(total)
}

fn chosen(dialects: &[Dialect], only: &[Dialect]) -> Vec<Dialect> {
    let wanted = |dialect: &Dialect| only.is_empty() || only.contains(dialect);
    dialects.iter().copied().filter(wanted).collect()
}

/// `count` valid patterns, shared among `dialects`.
fn generate(dialects: &[Dialect], count: usize, seed: u64) -> Vec<Request> {
    let of_dialect = |&dialect: &Dialect| {
        let mut generator = Generator::new(dialect, seed);
        let requests = std::iter::repeat_with(move || generator.well_formed());
        let valid = requests.filter(|request| request.parse().is_ok());
        valid.take(count.div_ceil(dialects.len()))
    };
    dialects.iter().flat_map(of_dialect).take(count).collect()
}

/// The patterns of `dialects` among `all`, thinned out to at most `most`.
fn select(all: &[Request], dialects: &[Dialect], most: Option<usize>) -> Vec<Request> {
    let wanted = |request: &&Request| dialects.contains(&request.dialect);
    let found: Vec<_> = all.iter().filter(wanted).collect();
    let stride = most.map_or(1, |most| found.len().div_ceil(most).max(1));
    found.into_iter().step_by(stride).cloned().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_dialect_is_in_one_family() {
        let mut listed = FAMILIES.map(|(_, dialects)| dialects).concat();
        listed.sort();
        assert_eq!(listed, Dialect::NAMED);
    }
}
