//! Tests of `dialex::translate`.

mod conditions;
mod everyday;
mod extremes;
mod idiomatic;
mod lowering;
mod programs;
mod sizes;
mod templates;
mod verdicts;
mod versions;

use dialex::translate::{Assume, Source, Translation, Verdict, translate};
use dialex::{Dialect, Flags};

const ANY: Assume = Assume::empty();

fn run(from: Dialect, pattern: &str, to: Dialect, assume: Assume) -> Translation {
    run_with(from, pattern, Flags::empty(), to, assume)
}

fn run_with(
    from: Dialect,
    pattern: &str,
    flags: Flags,
    to: Dialect,
    assume: Assume,
) -> Translation {
    translate(Source::new(from, pattern).flags(flags), to, assume)
        .unwrap_or_else(|error| panic!("{from} {pattern}: {error}"))
}

#[track_caller]
fn exact(from: Dialect, pattern: &str, to: Dialect, expected: &str) {
    let translation = run(from, pattern, to, ANY);
    let found = (translation.pattern(), translation.verdict());
    assert_eq!(found, (Some(expected), Verdict::Exact), "{translation:?}");
}
