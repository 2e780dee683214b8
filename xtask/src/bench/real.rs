//! A sample of the real patterns that have groups, each with its translations for the peers.

use dialex::translate::{Assume, Source, Verdict, translate};
use dialex::{Dialect, Flags, RegexBuilder};
use serde_json::json;

use crate::conformance::corpus::SOURCES;

const FROM_EACH_SOURCE: usize = 60;

/// The sample, as JSON lines.
pub fn sample() -> anyhow::Result<String> {
    let mut lines = String::new();
    for source in SOURCES {
        let mut patterns = source.patterns()?;
        fastrand::Rng::with_seed(1).shuffle(&mut patterns);
        let line = |request: &dialex_conformance::Request| {
            line(
                request.dialect,
                str::from_utf8(&request.pattern).ok()?,
                request.flags.of_pattern(),
            )
        };
        lines.extend(patterns.iter().filter_map(line).take(FROM_EACH_SOURCE));
    }
    Ok(lines)
}

fn line(dialect: Dialect, pattern: &str, flags: Flags) -> Option<String> {
    RegexBuilder::new(dialect, pattern)
        .flags(flags)
        .build()
        .ok()
        .filter(|regex| regex.captures_len() > 1)?;
    let [rust, pcre] = [Dialect::Rust, Dialect::Pcre].map(|peer| {
        let theirs = translate(
            Source::new(dialect, pattern).flags(flags),
            peer,
            Assume::ASCII,
        )
        .ok()?;
        let is_alike = matches!(theirs.verdict(), Verdict::Exact | Verdict::SameMatch);
        let case = if theirs.flags().contains(Flags::ICASE) {
            "(?i)"
        } else {
            ""
        };
        Some(format!("{case}{}", theirs.pattern().filter(|_| is_alike)?))
    });
    let line = json!({"dialect": dialect.name(), "flags": flags.bits(), "pattern": pattern, "rust": rust, "pcre": pcre});
    rust.or(pcre).map(|_| format!("{line}\n"))
}
