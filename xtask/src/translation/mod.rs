//! `cargo xtask translation`: holds verdicts to the real tools, and prints the tables in
//! docs/translation.md.

mod court;
mod tally;
mod trial;

use anyhow::{Result, ensure};
use dialex::Dialect::{self, *};
use dialex::translate::Assume;
use dialex_conformance::{Generator, Request};

use crate::conformance::corpus::SOURCES;
use court::Court;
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

const FAMILIES: [(&str, &[Dialect]); 6] = [
    ("Racket", &[Racket, RacketPx]),
    ("Emacs", &[Emacs, EmacsRx]),
    ("POSIX", &[Bre, Ere, GnuBre, GnuEre]),
    ("Spencer", &[Spencer, TclClassic]),
    ("Tcl", &[Tcl]),
    ("Perl", &[Rust, Pcre]),
];

/// The percentage of real patterns that should keep their match.
struct Goal(&'static [Dialect], Dialect, Assume, f64);

const ANY: Assume = Assume::empty();
const GOALS: [Goal; 9] = [
    Goal(&[Emacs], Pcre, Assume::ASCII, 98.0),
    Goal(&[Emacs], Rust, Assume::ASCII, 80.0),
    Goal(&[Emacs], EmacsRx, ANY, 99.0),
    Goal(&[Racket, RacketPx], Rust, ANY, 90.0),
    Goal(&[Racket, RacketPx], Emacs, ANY, 90.0),
    Goal(&[Tcl], Rust, ANY, 80.0),
    Goal(&[GnuEre], Rust, Assume::ASCII, 90.0),
    Goal(&[GnuBre], GnuEre, ANY, 99.0),
    Goal(&[Spencer], Tcl, Assume::ASCII, 85.0),
];

/// Taken in turn. Five shares no factor with the size of a family, so every dialect gets each.
const ASSUMPTIONS: [Assume; 5] = [ANY, Assume::ASCII, ANY, Assume::all(), Assume::ONE_LINE];

pub fn run(args: Args) -> Result<()> {
    let mut court = Court::new(args.seed);
    let mut total = Tally::default();
    let mut real = Vec::new();
    if [args.goals, args.real] != [Some(0); 2] {
        for source in SOURCES {
            real.extend(source.patterns()?);
        }
        real.retain(|request| request.parse().is_ok());
    }
    let mut missed = 0;
    if args.goals != Some(0) {
        missed = goals(&real, &args, &mut court, &mut total)?;
    }
    if args.generated > 0 {
        let sources = |dialects: &[Dialect]| generate(dialects, args.generated, args.seed);
        total += pairs("Generated patterns", sources, &args, &mut court)?;
    }
    if args.real != Some(0) {
        let sources = |dialects: &[Dialect]| select(&real, dialects, args.real);
        total += pairs("Real patterns", sources, &args, &mut court)?;
    }
    println!("\n{}", total.summary());
    ensure!(total.checked > 0, "nothing was checked");
    ensure!(
        total.faults() == 0,
        "{} translations are at fault",
        total.faults()
    );
    // A sample says too little about a goal to fail on.
    ensure!(
        missed == 0 || args.goals.is_some(),
        "{missed} goals are missed"
    );
    Ok(())
}

/// Prints a row for each goal, and returns how many are missed.
fn goals(real: &[Request], args: &Args, court: &mut Court, total: &mut Tally) -> Result<usize> {
    println!("\nGoals on real patterns\n");
    println!("| from | to | assuming | goal | kept |{}", Tally::HEADINGS);
    println!("|---|---|---|--:|--:|{}", Tally::RULE);
    let mut missed = 0;
    for Goal(from, to, assume, percent) in GOALS {
        let patterns = select(real, &chosen(from, &args.from), args.goals);
        if patterns.is_empty() || chosen(&[to], &args.to).is_empty() {
            continue;
        }
        let jobs = patterns.iter().map(|source| Job { source, to, assume });
        let tally = court.try_all(&Vec::from_iter(jobs), args.misses)?;
        let assuming = if assume == ANY { "" } else { "ASCII" };
        let (from, kept) = (from[0], tally.percent_kept());
        println!("| `{from}` | `{to}` | {assuming} | {percent}% | {kept:.1}% |{tally}");
        missed += usize::from(kept < percent);
        *total += tally;
    }
    Ok(missed)
}

/// Prints a row for each ordered pair of families, whose dialects take turns.
fn pairs(
    title: &str,
    sources: impl Fn(&[Dialect]) -> Vec<Request>,
    args: &Args,
    court: &mut Court,
) -> Result<Tally> {
    println!(
        "\n{title}\n\n| from | to |{}\n|---|---|{}",
        Tally::HEADINGS,
        Tally::RULE
    );
    let mut total = Tally::default();
    for (from, dialects) in FAMILIES {
        let patterns = sources(&chosen(dialects, &args.from));
        for (to, targets) in FAMILIES {
            let targets = chosen(targets, &args.to);
            if patterns.is_empty() || targets.is_empty() {
                continue;
            }
            let turns = targets.iter().cycle().zip(ASSUMPTIONS.iter().cycle());
            let jobs = patterns.iter().zip(turns);
            let jobs = jobs.map(|(source, (&to, &assume))| Job { source, to, assume });
            let tally = court.try_all(&Vec::from_iter(jobs), false)?;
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
    let wanted = |it: &&Request| dialects.contains(&it.dialect);
    let found: Vec<_> = all.iter().filter(wanted).collect();
    let stride = most.map_or(1, |most| found.len().div_ceil(most).max(1));
    found.into_iter().step_by(stride).cloned().collect()
}
